//! Chaining the result's edges into loops, and giving them their vertices.
//!
//! Half-edge 2e runs forward along edge e, and 2e + 1 back.

use super::classify::{AdjacentFace, Attribution, BoundaryEdge, OrientedSurface};
use super::points::Points;
use super::scene::Scene;
use super::tolerance::SAME_POINT;
use crate::{Coedge, Fault, FaultKind, Loop, Solid, VertexId};
use std::f64::consts::TAU;
use std::sync::Arc;
use steelkern_kernel::numeric::lerp;
use steelkern_kernel::{Curve, Frame, Point3, Surface};

/// Vertices, edges and loops, not yet faces.
pub(super) struct Wires {
    pub solid: Solid,
    pub loops: Vec<(OrientedSurface, Attribution, Loop)>,
}

/// The half-edge that runs the other way along the same edge.
fn twin(half: usize) -> usize {
    half ^ 1
}

/// The edge that a half-edge runs along.
fn edge_of(half: usize) -> usize {
    half / 2
}

/// Which end of its edge a half-edge starts from.
fn first_end(half: usize) -> usize {
    half % 2
}

/// Which end of its edge a half-edge runs to.
fn last_end(half: usize) -> usize {
    1 - half % 2
}

/// 1 if its edge's parameter rises along a half-edge, and −1 if it falls.
fn sense(half: usize) -> f64 {
    if first_end(half) == 0 { 1.0 } else { -1.0 }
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
        while !graph.absorbed[edge_of(half)]
            && degrees[graph.start(twin(half))] == 2
            && graph.absorb_next(half)
        {}
    }
    Ok(graph.into_wires())
}

impl Graph<'_, '_> {
    fn side(&self, half: usize) -> AdjacentFace {
        self.edges[edge_of(half)].sides[first_end(half)]
    }

    fn start(&self, half: usize) -> usize {
        self.edges[edge_of(half)].ends[first_end(half)]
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
            let (end, oriented) = (self.start(twin(half)), self.side(half).oriented);
            let leaving = std::iter::successors(first[end], |&other| later[other]);
            let choices = leaving.filter(|&other| self.side(other).oriented == oriented);
            let mut found = choices.clone();
            let next = match (found.next(), found.next()) {
                (Some(_), Some(_)) => self.sharpest_left(half, choices),
                (only, _) => only,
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
        let source = sides.map(|side| side.attribution).max().unwrap_or_default().source;
        Fault::new(FaultKind::Open, self.points.positions[point], source)
    }

    /// The point of a half-edge that is `distance` from its start.
    fn along(&self, half: usize, distance: f64) -> Point3 {
        const NEWTON_STEPS: usize = 6;
        let edge = &self.edges[edge_of(half)];
        let (t, sign) = (edge.range[first_end(half)], sense(half));
        if matches!(edge.curve, Curve::Line { .. }) {
            return edge.curve.point(t + sign * distance.min(edge.range[1] - edge.range[0]));
        }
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
        let (back, oriented) = (twin(arriving), self.side(arriving).oriented);
        let corner = self.points.positions[self.start(back)];
        let chord = |half: usize| (self.points.positions[self.start(twin(half))] - corner).norm();
        let distance = choices.clone().chain([back]).map(chord).fold(f64::MAX, f64::min) / 4.0;
        let normal = match self.scene.surface(oriented.class) {
            // A cone has no normal at its apex, but can be seen along its axis anywhere.
            Surface::Cone { frame, .. } => -frame.z,
            surface => surface.normal(corner),
        };
        let view = Frame::about(corner, if oriented.reversed { -normal } else { normal });
        let heading = |point: Point3| {
            let local = view.local_point(point);
            local.y.atan2(local.x)
        };
        let behind = self.along(back, distance);
        let heading_back = heading(behind);
        let clockwise = |half: usize| {
            let ahead = self.along(half, distance);
            // An edge of its own that runs straight back belongs to the corner on the other side.
            if ahead == behind { TAU } else { (heading_back - heading(ahead)).rem_euclid(TAU) }
        };
        choices.map(|half| (clockwise(half), half)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    }

    /// Lengthens a half-edge over the next, if nothing else meets them and they share a curve.
    fn absorb_next(&mut self, half: usize) -> bool {
        let next = self.next[half];
        if self.next[twin(next)] != twin(half)
            || edge_of(next) == edge_of(half)
            || self.start(twin(next)) == self.start(half)
        {
            return false;
        }
        let Some(reached) = self.parameter_beyond(half, next) else { return false };
        let (far_end, end) = (self.start(twin(next)), last_end(half));
        for (own, other) in [(half, next), (twin(half), twin(next))] {
            let attribution = self.side(own).attribution.min(self.side(other).attribution);
            self.edges[edge_of(own)].sides[first_end(own)].attribution = attribution;
        }
        (self.edges[edge_of(half)].range[end], self.edges[edge_of(half)].ends[end]) = (reached, far_end);
        let (after, before) = (self.next[next], self.previous[twin(next)]);
        self.join(half, if after == twin(next) { twin(half) } else { after });
        if before != next {
            self.join(before, twin(half));
        }
        self.absorbed[edge_of(next)] = true;
        true
    }

    /// The parameter on the curve of `half` at which `next` ends, if it carries on along that curve.
    fn parameter_beyond(&self, half: usize, next: usize) -> Option<f64> {
        let (edge, other) = (&self.edges[edge_of(half)], &self.edges[edge_of(next)]);
        let (from, sign) = (edge.range[last_end(half)], sense(half));
        match (edge.curve, other.curve) {
            (Curve::Spline(a), Curve::Spline(b)) => (Arc::ptr_eq(a, b)
                && other.range[first_end(next)] == from)
                .then_some(other.range[last_end(next)]),
            (a, b) if std::mem::discriminant(a) == std::mem::discriminant(b) => {
                let beyond = |point: Point3| {
                    let t = a.parameter(point, [from, from + sign * TAU]);
                    ((a.point(t) - point).norm() <= SAME_POINT * self.scene.tolerance
                        && (t - from) * sign > 0.0)
                        .then_some(t)
                };
                let middle = beyond(b.point(lerp(other.range, 0.5)))?;
                beyond(self.points.positions[self.start(twin(next))])
                    .filter(|end| (end - middle) * sign > 0.0)
            }
            _ => None,
        }
    }

    /// Each fan of edges round a point gets a vertex of its own.
    fn into_wires(self) -> Wires {
        let mut solid = Solid::default();
        let live = || (0..self.next.len()).filter(|&half| !self.absorbed[edge_of(half)]);
        let mut vertices: Vec<Option<VertexId>> = vec![None; self.next.len()];
        let mut coedges: Vec<Option<Coedge>> = vec![None; self.next.len()];
        solid.edges.reserve(self.edges.len());
        solid.vertices.reserve(self.edges.len());
        for half in live() {
            if vertices[half].is_none() {
                let (vertex, mut spoke) = (solid.add_vertex(self.points.positions[self.start(half)]), half);
                while vertices[spoke].replace(vertex).is_none() {
                    spoke = self.next[twin(spoke)];
                }
            }
            if let (1, Some(start), Some(end)) = (first_end(half), vertices[twin(half)], vertices[half]) {
                let edge = &self.edges[edge_of(half)];
                let forward = solid.add_edge((edge.curve.clone(), edge.range), [start, end]);
                (coedges[twin(half)], coedges[half]) = (Some(forward), Some(forward.flipped()));
            }
        }
        let mut loops = Vec::with_capacity(self.edges.len() / 2);
        for first in live() {
            let (mut chain, mut half, mut attribution) =
                (Loop::default(), first, self.side(first).attribution);
            while let Some(coedge) = coedges[half].take() {
                chain.0.push(coedge);
                attribution = attribution.min(self.side(half).attribution);
                half = self.next[half];
            }
            if !chain.0.is_empty() {
                loops.push((self.side(first).oriented, attribution, chain));
            }
        }
        Wires { solid, loops }
    }
}
