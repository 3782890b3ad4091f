//! The points at which edges may end. Points within tolerance of each other are one.

use crate::BoxIndex;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use steelkern_kernel::{Bounds, Point3};

/// The side of a grid cell, and the farthest that [`Points::near`] looks. It is no round number,
/// so that few points lie on a cell's wall.
pub(super) const CELL: f64 = 0.271_828;

const NONE: u32 = u32::MAX;

pub(super) struct Points {
    pub positions: Vec<Point3>,
    tolerance: f64,
    /// The latest point in each cell, and for each point the one before it in its cell.
    latest: FxHashMap<[i32; 3], u32>,
    earlier: Vec<u32>,
}

fn cell(point: Point3) -> [i32; 3] {
    // Shifted so that the cast, which rounds toward zero, rounds every coordinate down.
    const SHIFT: f64 = 1e8 + 0.5;
    [point.x, point.y, point.z].map(|c| (c * CELL.recip() + SHIFT) as i32)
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

    /// The points within `radius` of `point`; `radius` is at most [`CELL`].
    pub fn near(&self, point: Point3, radius: f64) -> SmallVec<[usize; 4]> {
        let around = Bounds::at(point).inflated(radius.min(CELL));
        let (low, high, mut found) = (cell(around.min), cell(around.max), SmallVec::new());
        for x in low[0]..=high[0] {
            for y in low[1]..=high[1] {
                for z in low[2]..=high[2] {
                    let mut id = self.latest.get(&[x, y, z]).copied().unwrap_or(NONE);
                    while id != NONE {
                        if (self.positions[id as usize] - point).norm_squared() <= radius * radius {
                            found.push(id as usize);
                        }
                        id = self.earlier[id as usize];
                    }
                }
            }
        }
        found
    }

    /// The point that `point` is, added if it is new.
    pub fn intern(&mut self, point: Point3) -> usize {
        self.near(point, 2.0 * self.tolerance).into_iter().min().unwrap_or_else(|| {
            self.earlier.push(self.latest.insert(cell(point), self.positions.len() as u32).unwrap_or(NONE));
            self.positions.push(point);
            self.positions.len() - 1
        })
    }

    /// A search structure over the points there are now.
    pub fn index(&self) -> BoxIndex {
        BoxIndex::new(self.positions.iter().map(|&point| Bounds::at(point)).collect())
    }
}
