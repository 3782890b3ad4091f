//! Chaining the result's edges into loops, and giving them their vertices.
//!
//! Half-edge 2e runs forward along edge e, and 2e + 1 back.

use super::classify::{BoundaryEdge, Sheet, Side};
use super::points::Points;
use super::scene::Scene;
use crate::{Coedge, Fault, FaultKind, Loop, Solid, Source, VertexId};
use smallvec::SmallVec;
use std::f64::consts::TAU;
use std::sync::Arc;
use steelkern_kernel::numeric::lerp;
use steelkern_kernel::{Curve, Frame, Point3, Surface};

/// Vertices, edges and loops, not yet faces.
pub(super) struct Wires {
    pub solid: Solid,
    pub loops: Vec<(Sheet, (usize, Source), Loop)>,
}

struct Graph<'s, 'a> {
    scene: &'s Scene<'a>,
    points: &'s Points,
    edges: Vec<BoundaryEdge<'s>>,
    next: Vec<usize>,
    previous: Vec<usize>,
    /// Edges that have become part of a neighbour.
    absorbed: Vec<bool>,
}

pub(super) fn link<'s>(
    scene: &'s Scene,
    points: &'s Points,
    edges: Vec<BoundaryEdge<'s>>,
) -> Result<Wires, Fault> {
    let count = edges.len();
    let unlinked = vec![usize::MAX; 2 * count];
    let mut graph = Graph {
        scene,
        points,
        edges,
        next: unlinked.clone(),
        previous: unlinked,
        absorbed: vec![false; count],
    };
    graph.chain()?;
    // Where more edges meet, every one keeps the point, so that coincident edges stay alike.
    let mut degrees = vec![0_u32; points.positions.len()];
    graph.edges.iter().flat_map(|edge| edge.ends).for_each(|point| degrees[point] += 1);
    for half in 0..2 * count {
        while !graph.absorbed[half / 2] && degrees[graph.start(half ^ 1)] == 2 && graph.absorb_next(half) {}
    }
    Ok(graph.into_wires())
}

impl Graph<'_, '_> {
    fn side(&self, half: usize) -> Side {
        self.edges[half / 2].sides[half % 2]
    }

    fn start(&self, half: usize) -> usize {
        self.edges[half / 2].ends[half % 2]
    }

    fn join(&mut self, half: usize, next: usize) {
        (self.next[half], self.previous[next]) = (next, half);
    }

    fn chain(&mut self) -> Result<(), Fault> {
        // For each point the first half-edge that leaves it, and for each of those the next.
        let (mut first, mut later) = (vec![None; self.points.positions.len()], vec![None; self.next.len()]);
        for half in (0..self.next.len()).rev() {
            later[half] = first[self.start(half)].replace(half);
        }
        for half in 0..self.next.len() {
            let (end, sheet) = (self.start(half ^ 1), self.side(half).sheet);
            let leaving = std::iter::successors(first[end], |&other| later[other]);
            let choices: SmallVec<[usize; 4]> =
                leaving.filter(|&other| self.side(other).sheet == sheet).collect();
            let next = match choices[..] {
                [] => None,
                [only] => Some(only),
                _ => self.sharpest_left(half, choices.iter().copied()),
            };
            match next {
                Some(next) if self.previous[next] == usize::MAX => self.join(half, next),
                _ => return Err(self.open_at(end)),
            }
        }
        Ok(())
    }

    /// Blames the latest body at a point, since tools come after what they cut.
    fn open_at(&self, point: usize) -> Fault {
        let sides = self.edges.iter().filter(|edge| edge.ends.contains(&point)).flat_map(|edge| edge.sides);
        let source = sides.map(|side| side.source).max().unwrap_or_default().1;
        Fault::new(FaultKind::Open, self.points.positions[point], source)
    }

    /// The point of a half-edge that is `distance` from its start.
    fn along(&self, half: usize, distance: f64) -> Point3 {
        const NEWTON_STEPS: usize = 6;
        let edge = &self.edges[half / 2];
        let (t, sign) = (edge.range[half % 2], if half.is_multiple_of(2) { 1.0 } else { -1.0 });
        let (start, mut advance) = (edge.curve.point(t), 0.0);
        // Exactly that far: curves that touch closely differ by less than a stretch of either turns.
        for _ in 0..NEWTON_STEPS {
            let (point, velocity) = edge.curve.evaluate(t + sign * advance);
            advance += (distance - (point - start).norm()) / velocity.norm();
            advance = advance.min(edge.range[1] - edge.range[0]);
        }
        edge.curve.point(t + sign * advance)
    }

    /// Of the half-edges leaving where `arriving` ends, the one that bounds the same corner of the
    /// face. Directions are taken some way along each, which also orders tangent ones.
    fn sharpest_left(&self, arriving: usize, choices: impl Iterator<Item = usize> + Clone) -> Option<usize> {
        let (back, sheet) = (arriving ^ 1, self.side(arriving).sheet);
        let corner = self.points.positions[self.start(back)];
        let chord = |half: usize| (self.points.positions[self.start(half ^ 1)] - corner).norm();
        let distance = choices.clone().chain([back]).map(chord).fold(f64::MAX, f64::min) / 4.0;
        let normal = match self.scene.surface(sheet.class) {
            // A cone has no normal at its apex, but can be seen along its axis anywhere.
            Surface::Cone { frame, .. } => -frame.z,
            surface => surface.normal(corner),
        };
        let view = Frame::about(corner, if sheet.reversed { -normal } else { normal });
        let heading = |half: usize| {
            let local = view.local_point(self.along(half, distance));
            local.y.atan2(local.x)
        };
        let clockwise = |half: usize| {
            // An edge of its own that runs straight back belongs to the corner on the other side.
            let doubles_back = (self.along(half, distance) - self.along(back, distance)).norm() == 0.0;
            if doubles_back { TAU } else { (heading(back) - heading(half)).rem_euclid(TAU) }
        };
        choices.map(|half| (clockwise(half), half)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    }

    /// Lengthens a half-edge over the next, if nothing else meets them and they share a curve.
    fn absorb_next(&mut self, half: usize) -> bool {
        let next = self.next[half];
        if self.next[next ^ 1] != half ^ 1 || next / 2 == half / 2 || self.start(next ^ 1) == self.start(half)
        {
            return false;
        }
        let Some(reached) = self.parameter_beyond(half, next) else { return false };
        let (far_end, end) = (self.start(next ^ 1), 1 - half % 2);
        for (own, other) in [(half, next), (half ^ 1, next ^ 1)] {
            let source = self.side(own).source.min(self.side(other).source);
            self.edges[own / 2].sides[own % 2].source = source;
        }
        (self.edges[half / 2].range[end], self.edges[half / 2].ends[end]) = (reached, far_end);
        let (after, before) = (self.next[next], self.previous[next ^ 1]);
        self.join(half, if after == next ^ 1 { half ^ 1 } else { after });
        if before != next {
            self.join(before, half ^ 1);
        }
        self.absorbed[next / 2] = true;
        true
    }

    /// The parameter on the curve of `half` at which `next` ends, if it carries on along that curve.
    fn parameter_beyond(&self, half: usize, next: usize) -> Option<f64> {
        let (edge, other) = (&self.edges[half / 2], &self.edges[next / 2]);
        let (from, sign) = (edge.range[1 - half % 2], if half.is_multiple_of(2) { 1.0 } else { -1.0 });
        match (edge.curve, other.curve) {
            (Curve::Spline(a), Curve::Spline(b)) => {
                (Arc::ptr_eq(a, b) && other.range[next % 2] == from).then_some(other.range[1 - next % 2])
            }
            (a, b) if std::mem::discriminant(a) == std::mem::discriminant(b) => {
                let beyond = |point: Point3| {
                    let t = a.parameter(point, [from, from + sign * TAU]);
                    ((a.point(t) - point).norm() <= 2.0 * self.scene.tolerance && (t - from) * sign > 0.0)
                        .then_some(t)
                };
                let middle = beyond(b.point(lerp(other.range, 0.5)))?;
                beyond(self.points.positions[self.start(next ^ 1)]).filter(|end| (end - middle) * sign > 0.0)
            }
            _ => None,
        }
    }

    /// Each fan of edges round a point gets a vertex of its own.
    fn into_wires(self) -> Wires {
        let mut solid = Solid::default();
        let live = || (0..self.next.len()).filter(|half| !self.absorbed[half / 2]);
        let mut vertices: Vec<Option<VertexId>> = vec![None; self.next.len()];
        let mut coedges: Vec<Option<Coedge>> = vec![None; self.next.len()];
        solid.edges.reserve(self.edges.len());
        solid.vertices.reserve(self.edges.len());
        for half in live() {
            if vertices[half].is_none() {
                let (vertex, mut spoke) = (solid.add_vertex(self.points.positions[self.start(half)]), half);
                while vertices[spoke].replace(vertex).is_none() {
                    spoke = self.next[spoke ^ 1];
                }
            }
            if let (1, Some(start), Some(end)) = (half % 2, vertices[half ^ 1], vertices[half]) {
                let edge = &self.edges[half / 2];
                let forward = solid.add_edge((edge.curve.clone(), edge.range), [start, end]);
                (coedges[half ^ 1], coedges[half]) = (Some(forward), Some(forward.flipped()));
            }
        }
        let mut loops = Vec::with_capacity(self.edges.len() / 2);
        for first in live() {
            let (mut chain, mut half, mut source) = (Loop::default(), first, self.side(first).source);
            while let Some(coedge) = coedges[half].take() {
                chain.0.push(coedge);
                source = source.min(self.side(half).source);
                half = self.next[half];
            }
            if !chain.0.is_empty() {
                loops.push((self.side(first).sheet, source, chain));
            }
        }
        Wires { solid, loops }
    }
}
