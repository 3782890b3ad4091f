//! The straight candidate edges that lie in each face.
//!
//! Steel is cut flush, so several faces often share a plane. Many sections would then repeat an edge
//! or an earlier section, which already knows of both faces.

use super::candidates::{CandidateEdge, Origin};
use super::points::Points;
use super::scene::Scene;
use smallvec::SmallVec;
use steelkern_kernel::Curve;

/// A longer list costs more to walk than a repeated section does.
const LONGEST_LIST: usize = 64;

/// For each face, places in the list of candidates.
pub(super) struct KnownLines(Vec<SmallVec<[u32; 16]>>);

impl KnownLines {
    pub fn new(scene: &Scene) -> Self {
        Self(vec![SmallVec::new(); scene.faces.len()])
    }

    /// Adds a candidate that has met its faces, if it is straight and lies in any but its own.
    pub fn add(&mut self, place: usize, candidate: &CandidateEdge) {
        if let (Curve::Line { .. }, Origin::Edge(own) | Origin::Section(own)) =
            (&*candidate.curve, candidate.origin)
            && !candidate.within.is_empty()
        {
            own.into_iter().for_each(|face| self.0[face].push(place as u32));
            candidate.within.iter().for_each(|&face| self.0[face as usize].push(place as u32));
        }
    }

    /// Those that lie in both of two faces.
    pub fn in_both(&self, faces: [usize; 2]) -> SharedLines {
        let (mut first, mut second) = (&self.0[faces[0]][..], &self.0[faces[1]][..]);
        let mut shared = SmallVec::new();
        if first.len() + second.len() <= 2 * LONGEST_LIST {
            // Both lists rise.
            while let ([a, after_a @ ..], [b, after_b @ ..]) = (first, second) {
                if a == b {
                    shared.push(*a);
                }
                (first, second) = if a <= b { (after_a, second) } else { (first, after_b) };
            }
        }
        SharedLines(shared)
    }
}

/// The known lines in two faces.
pub(super) struct SharedLines(SmallVec<[u32; 8]>);

impl SharedLines {
    /// Whether one of them will be cut at all of some `stops`, and so has every fragment between them.
    pub fn pass_through(
        &self,
        stops: &[usize],
        scene: &Scene,
        points: &Points,
        candidates: &[CandidateEdge],
    ) -> bool {
        self.0.iter().map(|&place| &candidates[place as usize]).any(|line| {
            let is_on_line =
                |id: &usize| line.ends.contains(id) || line.stop_at(points.positions[*id], scene).is_some();
            stops.iter().all(is_on_line)
        })
    }
}
