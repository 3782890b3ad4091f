//! Which points lie on which faces, so that those on an edge or a section are found with no search.

use super::points::Points;
use super::scene::Scene;
use crate::BoxIndex;
use std::cell::OnceCell;
use steelkern_kernel::tolerance::MAX_GAP;
use steelkern_kernel::{Bounds, Surface};

/// A longer list is slower to walk than space is to search.
const LONGEST_LIST: usize = 96;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Entry {
    point: u32,
    /// The entry before it in its face's list.
    earlier: u32,
}

#[derive(Clone, Copy)]
struct List {
    latest: u32,
    length: u32,
}

/// For each face, the points that are in its box and may be on its surface. It lets in too many, never too few.
pub(super) struct PointsOnFaces {
    lists: Vec<List>,
    entries: Vec<Entry>,
    /// For each point, the [`bit`] of each face whose list it is in.
    face_bits: Vec<u64>,
    boxes: OnceCell<BoxIndex>,
}

/// A face's bit in a mask. Several faces may share one.
fn bit(face: usize) -> u64 {
    1 << (face % u64::BITS as usize)
}

impl PointsOnFaces {
    pub fn new(scene: &Scene) -> Self {
        Self {
            lists: vec![List { latest: NONE, length: 0 }; scene.faces.len()],
            entries: Vec::with_capacity(24 * scene.faces.len()),
            face_bits: Vec::with_capacity(6 * scene.faces.len()),
            boxes: OnceCell::new(),
        }
    }

    /// Takes in the points that have been added since it last did.
    pub fn update(&mut self, scene: &Scene, points: &Points) {
        /// Far more than the gaps between a point, its edge and that edge's face add up to.
        const GAPS: f64 = 10.0;
        let reach = GAPS * scene.bodies.iter().map(|body| body.solid().allowed_gap()).fold(MAX_GAP, f64::max);
        for (point, &position) in points.positions.iter().enumerate().skip(self.face_bits.len()) {
            let mut bits = 0;
            scene.index.overlapping(&Bounds::at(position), |face| {
                let surface = scene.surface(face);
                // The distance from a patch would take a search.
                if matches!(surface, Surface::Patch(_)) || surface.signed_distance(position).abs() <= reach {
                    let list = &mut self.lists[face];
                    self.entries.push(Entry { point: point as u32, earlier: list.latest });
                    *list = List { latest: self.entries.len() as u32 - 1, length: list.length + 1 };
                    bits |= bit(face);
                }
            });
            self.face_bits.push(bits);
        }
        self.boxes.take();
    }

    /// Calls `visit` with each point in `region` that may be on both `faces`. The scene may have left them out.
    #[inline]
    pub fn on_both(
        &self,
        (scene, points): (&Scene, &Points),
        faces: [usize; 2],
        region: &Bounds,
        mut visit: impl FnMut(usize),
    ) {
        let listed = |own: usize| if scene.is_left_out(faces[own]) { faces[1 - own] } else { faces[own] };
        let (a, b) = (listed(0), listed(1));
        let (shorter, other) = if self.lists[a].length <= self.lists[b].length { (a, b) } else { (b, a) };
        if self.lists[shorter].length as usize > LONGEST_LIST || scene.is_left_out(shorter) {
            return self.within(points, region, &mut visit);
        }
        let mut place = self.lists[shorter].latest;
        while let Some(&Entry { point, earlier }) = self.entries.get(place as usize) {
            let point = point as usize;
            if self.face_bits[point] & bit(other) != 0 && region.contains(points.positions[point]) {
                visit(point);
            }
            place = earlier;
        }
    }

    /// Calls `visit` with each point in `region`.
    pub fn within(&self, points: &Points, region: &Bounds, visit: &mut dyn FnMut(usize)) {
        let known = &points.positions[..self.face_bits.len()];
        let index = || BoxIndex::new(known.iter().map(|&point| Bounds::at(point)).collect());
        self.boxes.get_or_init(index).overlapping(region, visit);
    }
}
