//! The points at which edges may end. Points within tolerance of each other are one.

use super::tolerance::SAME_POINT;
use rustc_hash::FxHashMap;
use steelkern_kernel::{Bounds, Point3};

/// The side of a grid cell, and the farthest that [`Points::visit`] looks. It is no round number,
/// so that few points lie on a cell's wall.
pub(super) const CELL: f64 = 0.271_828;

const NONE: u32 = u32::MAX;

pub(super) struct Points {
    pub positions: Vec<Point3>,
    tolerance: f64,
    /// The latest point in each cell, and for each point the one before it in its cell.
    latest: FxHashMap<u64, u32>,
    earlier: Vec<u32>,
}

fn cell(point: Point3) -> [i32; 3] {
    /// Adding this leaves a number, rounded to a whole one, in the lowest bits: far quicker than a cast.
    const ROUNDER: f64 = (3_u64 << 51) as f64;
    [point.x, point.y, point.z].map(|c| (c * CELL.recip() + ROUNDER).to_bits() as i32)
}

/// A cell's key in the map. Cells that are half a kilometre apart may share one.
fn key([x, y, z]: [i32; 3]) -> u64 {
    (x as u64) << 42 ^ (y as u64) << 21 ^ z as u64
}

impl Points {
    pub fn new(tolerance: f64, capacity: usize) -> Self {
        let latest = FxHashMap::with_capacity_and_hasher(capacity, Default::default());
        Self {
            positions: Vec::with_capacity(capacity),
            tolerance,
            latest,
            earlier: Vec::with_capacity(capacity),
        }
    }

    /// Calls `found` with each point within `radius` of `point`; `radius` is at most [`CELL`].
    #[inline]
    pub fn visit(&self, point: Point3, radius: f64, mut found: impl FnMut(usize)) {
        let around = Bounds::at(point).inflated(radius.min(CELL));
        let (low, high) = (cell(around.min), cell(around.max));
        let mut visit_cell = |cell: [i32; 3]| {
            let mut id = self.latest.get(&key(cell)).copied().unwrap_or(NONE);
            while id != NONE {
                if (self.positions[id as usize] - point).norm_squared() <= radius * radius {
                    found(id as usize);
                }
                id = self.earlier[id as usize];
            }
        };
        if low == high {
            return visit_cell(low);
        }
        for x in low[0]..=high[0] {
            for y in low[1]..=high[1] {
                (low[2]..=high[2]).for_each(|z| visit_cell([x, y, z]));
            }
        }
    }

    /// The point that `point` is, if it is known.
    pub fn find(&self, point: Point3) -> Option<usize> {
        let mut first = None;
        self.visit(point, SAME_POINT * self.tolerance, |id| {
            first = Some(first.map_or(id, |other: usize| other.min(id)))
        });
        first
    }

    /// The point that `point` is, added if it is new.
    pub fn intern(&mut self, point: Point3) -> usize {
        self.find(point).unwrap_or_else(|| {
            self.earlier
                .push(self.latest.insert(key(cell(point)), self.positions.len() as u32).unwrap_or(NONE));
            self.positions.push(point);
            self.positions.len() - 1
        })
    }
}
