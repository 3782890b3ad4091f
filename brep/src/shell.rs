//! The connected parts of a solid's boundary.

use crate::{FaceId, Solid};
use rustc_hash::FxHashMap;

/// A closed, connected set of faces.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shell {
    /// Its faces, in the solid's order.
    pub faces: Vec<FaceId>,
}

/// Disjoint sets of the numbers below some count.
#[derive(Debug)]
pub(crate) struct DisjointSets(Vec<u32>);

impl DisjointSets {
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// The least member of the set that holds `member`.
    #[inline]
    pub fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] as usize != member {
            self.0[member] = self.0[self.0[member] as usize];
            member = self.0[member] as usize;
        }
        member
    }

    #[inline]
    pub fn join(&mut self, a: usize, b: usize) {
        if self.0[a] != self.0[b] {
            let (a, b) = (self.find(a), self.find(b));
            self.0[a.max(b)] = a.min(b) as u32;
        }
    }
}

impl Solid {
    /// Its faces by shell, given those on the two `sides` of each edge.
    pub(crate) fn connected_faces(&self, sides: &[[FaceId; 2]]) -> DisjointSets {
        let mut sets = DisjointSets::new(self.faces.len());
        for [a, b] in sides {
            sets.join(a.index(), b.index());
        }
        sets
    }

    /// Its shells: one for each piece, and one for each closed cavity.
    pub fn shells(&self) -> Vec<Shell> {
        let mut sets = self.connected_faces(&self.edge_faces());
        let (mut shells, mut place) = (Vec::<Shell>::new(), vec![0; self.faces.len()]);
        for face in self.face_ids() {
            let first = sets.find(face.index());
            if first == face.index() {
                place[first] = shells.len();
                shells
                    .push(Shell { faces: Vec::with_capacity(if first == 0 { self.faces.len() } else { 0 }) });
            }
            shells[place[first]].faces.push(face);
        }
        shells
    }

    /// The solid that some of its own shells bound.
    #[must_use]
    pub fn with_shells<'a>(&self, shells: impl IntoIterator<Item = &'a Shell>) -> Self {
        self.with_faces(shells.into_iter().flat_map(|shell| &shell.faces).copied())
    }

    /// Some of its faces with their edges and vertices, whether or not they close.
    pub(crate) fn with_faces(&self, faces: impl IntoIterator<Item = FaceId>) -> Self {
        let mut kept = Self { gap: self.gap, ..Self::default() };
        let (mut vertices, mut edges, mut surfaces) =
            (FxHashMap::default(), FxHashMap::default(), FxHashMap::default());
        for mut face in faces.into_iter().filter_map(|id| self.faces.get(id.index())).cloned() {
            face.surface =
                *surfaces.entry(face.surface).or_insert_with(|| kept.add_surface(self[face.surface].clone()));
            for coedge in face.loops.iter_mut().flat_map(|chain| &mut chain.0) {
                let edge = &self[coedge.edge];
                coedge.edge = *edges.entry(coedge.edge).or_insert_with(|| {
                    let ends = edge
                        .ends
                        .map(|end| *vertices.entry(end).or_insert_with(|| kept.add_vertex(self[end])));
                    kept.add_edge((edge.curve.clone(), edge.range), ends).edge
                });
            }
            kept.faces.push(face);
        }
        kept
    }

    /// The volume inside one of its shells; negative for a cavity.
    pub fn shell_volume(&self, shell: &Shell) -> f64 {
        let corner = shell.faces.iter().flat_map(|&face| self[face].coedges()).next();
        corner.map_or(0.0, |coedge| {
            self.integrate_faces(shell.faces.iter().copied(), self[self.ends(coedge)[0]]).volume
        })
    }
}
