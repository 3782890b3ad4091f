//! The stretches along which two faces meet inside both.
//!
//! Such a stretch ends where an edge of one face meets the other, and those points are known by
//! now. So the work is to join known points, and a pair of faces with none costs almost nothing.

use super::candidates::{CandidateEdge, Origin};
use super::known_lines::{KnownLines, SharedLines};
use super::points::{CELL, Points};
use super::points_on_faces::PointsOnFaces;
use super::scene::Scene;
use super::tolerance::{SAME_CURVE, SAME_POINT, tangency_width};
use crate::extrema::may_have_interior_extremum;
use smallvec::SmallVec;
use std::f64::consts::TAU;
use steelkern_kernel::intersect::{Surfaces, surfaces};
use steelkern_kernel::numeric::lerp;
use steelkern_kernel::tolerance::PARALLEL;
use steelkern_kernel::{Bounds, Curve, Point3, Surface};

/// Where along a stretch it is examined: off centre, where symmetry puts nothing special.
pub(super) const PROBE: f64 = 0.4629;

pub(super) type Seeds = SmallVec<[usize; 8]>;

/// Two faces whose boxes overlap.
pub(super) struct Pair<'s, 'a> {
    pub scene: &'s Scene<'a>,
    pub faces: [usize; 2],
    pub surfaces: [&'a Surface; 2],
    /// What their boxes have in common.
    pub region: Bounds,
}

/// Adds the sections of two faces.
pub(super) fn add(
    scene: &Scene,
    faces: [usize; 2],
    (known_points, known_lines): (&PointsOnFaces, &KnownLines),
    points: &mut Points,
    candidates: &mut Vec<CandidateEdge>,
) {
    let region = scene.index.boxes()[faces[0]].intersection(&scene.index.boxes()[faces[1]]);
    let pair = Pair { scene, faces, surfaces: faces.map(|face| scene.surface(face)), region };
    if pair.keeps_to_one_side(0) || pair.keeps_to_one_side(1) {
        return;
    }
    let mut seeds = Seeds::new();
    known_points.on_both((scene, points), faces, &region, |id| {
        let touches =
            |own: usize| pair.surfaces[own].touches(points.positions[id], SAME_POINT * scene.tolerance);
        if touches(0) && touches(1) {
            seeds.push(id);
        }
    });
    if seeds.len() < 2 && !may_have_interior_extremum(pair.surfaces) {
        return;
    }
    let are_flat = matches!(pair.surfaces, [Surface::Plane(_), Surface::Plane(_)]);
    let shared = are_flat.then(|| known_lines.in_both(faces));
    if shared.as_ref().is_some_and(|shared| shared.pass_through(&seeds, scene, points, candidates)) {
        return;
    }
    // The earliest points are the best conditioned.
    seeds.sort_unstable();
    match &surfaces(pair.surfaces[0], pair.surfaces[1], &region, scene.tolerance) {
        Surfaces::Apart | Surfaces::Coincident => {}
        Surfaces::Tangent(line) => {
            pair.join_along(line, Origin::Tangency(faces), (&seeds, None), points, candidates)
        }
        Surfaces::Crossing { curves, nodes } => {
            pair.add_nodes(nodes.iter().copied(), &mut seeds, points);
            for curve in curves {
                pair.join_along(curve, Origin::Section(faces), (&seeds, shared.as_ref()), points, candidates);
            }
        }
        Surfaces::Freeform { node } => {
            pair.add_nodes(*node, &mut seeds, points);
            pair.march(seeds, points, candidates);
        }
    }
}

impl Pair<'_, '_> {
    /// Whether one face is a small polygon that does not pass through the plane of the other. If it
    /// touches that plane, it does so with an edge or a corner, and those are known.
    fn keeps_to_one_side(&self, own: usize) -> bool {
        const MOST_CORNERS: usize = 4;
        let (Surface::Plane(_), Surface::Plane(plane)) = (self.surfaces[own], self.surfaces[1 - own]) else {
            return false;
        };
        let face = self.scene.faces[self.faces[own]];
        let solid = self.scene.bodies[face.body].solid();
        let [chain] = solid[face.id].loops() else { return false };
        let (mut below, mut above) = (false, false);
        chain.coedges().len() <= MOST_CORNERS
            && chain.coedges().iter().all(|&coedge| {
                let height = (solid[solid.ends(coedge)[0]] - plane.origin).dot(&plane.z);
                // So little that a face at a shallow angle is not taken to end where it goes on.
                (below, above) = (below || height < -PARALLEL, above || height > PARALLEL);
                solid[coedge.edge].is_line() && !(below && above)
            })
    }

    pub fn covers(&self, point: Point3) -> bool {
        self.faces.iter().all(|&face| self.scene.covers(face, point))
    }

    /// Whether `point` is inside both faces, and more than `margin` from their edges.
    pub fn is_interior(&self, point: Point3, margin: f64) -> bool {
        self.faces.iter().all(|&face| self.scene.encloses_clear_of_edges(face, point, margin))
    }

    /// What a stretch of the two surfaces' curve is to the faces: `interior` if it is inside both.
    pub fn origin(&self, curve: &Curve, range: [f64; 2], interior: Origin) -> Option<Origin> {
        let margin = if matches!(interior, Origin::Tangency(_)) {
            self.tangency_width()
        } else {
            self.scene.tolerance
        };
        let probe = curve.point(lerp(range, PROBE));
        if self.is_interior(probe, margin) {
            return Some(interior);
        }
        // An edge that is only tangent to a surface stays within tolerance of it for less than this.
        let is_short = (probe - curve.point(range[0])).norm_squared() <= CELL * CELL;
        (is_short && self.covers(probe)).then_some(Origin::Graze(self.faces))
    }

    /// How far to the side of a line of tangency the two surfaces stay within tolerance.
    pub fn tangency_width(&self) -> f64 {
        let radii =
            self.surfaces.iter().filter_map(|surface| surface.revolved()).map(|(_, radius, _)| radius);
        tangency_width(self.scene.tolerance, radii.fold(0.0, f64::max))
    }

    fn add_nodes(&self, nodes: impl IntoIterator<Item = Point3>, seeds: &mut Seeds, points: &mut Points) {
        for node in nodes.into_iter().filter(|&node| self.covers(node)) {
            let id = points.intern(node);
            if !seeds.contains(&id) {
                seeds.push(id);
            }
        }
    }

    fn join_along(
        &self,
        curve: &Curve,
        interior: Origin,
        (seeds, shared): (&[usize], Option<&SharedLines>),
        points: &Points,
        candidates: &mut Vec<CandidateEdge>,
    ) {
        let mut stops = SmallVec::<[(f64, usize); 8]>::new();
        for &id in seeds {
            let t = curve.parameter(points.positions[id], [0.0; 2]);
            if (curve.point(t) - points.positions[id]).norm() <= SAME_CURVE * self.scene.tolerance {
                stops.push((t, id));
            }
        }
        stops.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        if let (Some(_), &[(t, id), _, ..]) = (curve.conic(), &stops[..]) {
            stops.push((t + TAU, id));
        }
        for pair in stops.windows(2) {
            let (range, ends) = ([pair[0].0, pair[1].0], [pair[0].1, pair[1].1]);
            if range[0] < range[1]
                && !shared.is_some_and(|shared| shared.pass_through(&ends, self.scene, points, candidates))
                && let Some(origin) = self.origin(curve, range, interior)
            {
                candidates.push(CandidateEdge::new(curve.clone(), range, ends, origin));
            }
        }
    }
}
