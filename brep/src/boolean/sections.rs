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
use crate::chart::parameter_box;
use crate::extrema::{maximise, may_have_interior_extremum};
use smallvec::SmallVec;
use std::f64::consts::TAU;
use steelkern_kernel::intersect::{March, Stopped, Surfaces, surfaces};
use steelkern_kernel::numeric::{bracketed_root, lerp};
use steelkern_kernel::tolerance::{MAX_GAP, PARALLEL, ROUND_OFF};
use steelkern_kernel::{Bounds, Curve, Point3, Surface, Vector2, Vector3};

/// Where along a stretch it is examined: off centre, where symmetry puts nothing special.
pub(super) const PROBE: f64 = 0.4629;

type Seeds = SmallVec<[usize; 8]>;

struct Pair<'s, 'a> {
    scene: &'s Scene<'a>,
    faces: [usize; 2],
    surfaces: [&'a Surface; 2],
    region: Bounds,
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

    /// Whether the faces can meet in a closed curve that crosses no edge.
    fn may_meet_in_loop(&self) -> bool {
        let may = may_have_interior_extremum(self.surfaces);
        let (true, [Surface::Cylinder { frame: a, radius: r }, Surface::Cylinder { frame: b, radius: s }]) =
            (may, self.surfaces)
        else {
            return may;
        };
        // A curve that goes round either cylinder crosses its seam. Any other goes round the point of
        // each that faces the other along their common normal.
        let (common, offset) = (a.z.cross(&b.z), b.origin - a.origin);
        let foot = a.origin + a.z * (offset.cross(&b.z).dot(&common) / common.norm_squared());
        let apart = offset.dot(&common.normalize());
        let toward = common.normalize() * apart.signum();
        let facing = [foot + toward * *r, foot + toward * (apart.abs() - s)];
        apart.abs() >= (r - s).abs() - self.scene.tolerance
            && self.faces.iter().zip(facing).all(|(&face, point)| self.may_surround(face, point))
    }

    /// Whether a closed curve inside a face can go round a point of its surface. It cannot go round a point of
    /// the face's outline, which is where a cope's radius faces a fillet.
    fn may_surround(&self, face: usize, point: Point3) -> bool {
        let of = self.scene.faces[face];
        let has_holes = self.scene.bodies[of.body].solid()[of.id].loops().len() > 1;
        self.scene.index.boxes()[face].contains(point)
            && (has_holes || !self.scene.on_boundary(face, point, ROUND_OFF))
    }

    fn covers(&self, point: Point3) -> bool {
        self.faces.iter().all(|&face| self.scene.covers(face, point))
    }

    /// Whether `point` is inside both faces, and more than `margin` from their edges.
    fn is_interior(&self, point: Point3, margin: f64) -> bool {
        self.faces.iter().all(|&face| self.scene.encloses_clear_of_edges(face, point, margin))
    }

    /// What a stretch of the two surfaces' curve is to the faces: `interior` if it is inside both.
    fn origin(&self, curve: &Curve, range: [f64; 2], interior: Origin) -> Option<Origin> {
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
    fn tangency_width(&self) -> f64 {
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

    fn march(&self, mut seeds: Seeds, points: &mut Points, candidates: &mut Vec<CandidateEdge>) {
        /// Two quadrics that do not share a curve of tangency touch at no more points than this.
        const MOST_NODES: usize = 4;
        seeds.retain(|id| self.covers(points.positions[*id]));
        let first = candidates.len();
        for _ in 0..MOST_NODES {
            let Some(node) = self.march_from(&seeds, points, candidates) else { break };
            candidates.truncate(first);
            seeds.push(points.intern(node));
        }
        for seed in self.loop_seeds() {
            let is_traced = |candidate: &CandidateEdge| {
                candidate.curve.distance(seed, candidate.range)
                    <= self.tangency_width().max(self.scene.tolerance)
            };
            if self.is_interior(seed, self.scene.tolerance) && !candidates[first..].iter().any(is_traced) {
                self.march_from(&[points.intern(seed)], points, candidates);
            }
        }
    }

    /// Follows every branch from each seed. Breaks off with a point at which branches cross, if it
    /// runs into one that is no seed.
    fn march_from(
        &self,
        seeds: &[usize],
        points: &mut Points,
        candidates: &mut Vec<CandidateEdge>,
    ) -> Option<Point3> {
        let march = March { surfaces: self.surfaces, tolerance: SAME_POINT * self.scene.tolerance };
        let stops: SmallVec<[Point3; 8]> = seeds.iter().map(|&id| points.positions[id]).collect();
        let mut traced_so_far: SmallVec<[(usize, Curve, [f64; 2]); 4]> = SmallVec::new();
        let longest = self.region.size().norm() / 2.0;
        for (i, &start) in stops.iter().enumerate() {
            let is_singular = march.is_singular(start);
            let departures: SmallVec<[(Vector3, f64); 4]> = if is_singular {
                let others =
                    stops.iter().map(|stop| (stop - start).norm()).filter(|&distance| distance > 0.0);
                let radius = others.fold(longest / 4.0, f64::min) / 4.0;
                march
                    .branches(start, radius)
                    .iter()
                    .map(|point| ((point - start).normalize(), (point - start).norm()))
                    .collect()
            } else {
                march.direction(start).into_iter().flat_map(|way| [(way, longest), (-way, longest)]).collect()
            };
            for (heading, step) in departures {
                let arrived_this_way = |(stop, curve, range): &(usize, Curve, [f64; 2])| {
                    *stop == i
                        && if is_singular {
                            curve.distance(start + heading * step, *range) <= MAX_GAP
                        } else {
                            curve.evaluate(range[1]).1.dot(&heading) < 0.0
                        }
                };
                if traced_so_far.iter().any(arrived_this_way)
                    || (!is_singular && self.leaves_faces(&march, start, heading, &stops))
                {
                    continue;
                }
                // Between seeds the curve is all inside or all outside, so one look is enough.
                let mut looked = false;
                let wanted = |point: Point3| std::mem::replace(&mut looked, true) || self.covers(point);
                let traced = match march.try_trace(start, heading, [step, longest], &stops, wanted) {
                    Ok(traced) => traced,
                    Err(Stopped::Stalled(at)) => {
                        let is_new = |node: &Point3| stops.iter().all(|stop| (stop - node).norm() > MAX_GAP);
                        match march.tangent_point(at, CELL).filter(|node| is_new(node) && self.covers(*node))
                        {
                            Some(node) => return Some(node),
                            None => continue,
                        }
                    }
                    Err(_) => continue,
                };
                let (curve, range) = Curve::from_spline(traced.spline);
                traced_so_far.push((traced.stop, curve.clone(), range));
                // An edge that goes on past the end of a patch is not yet known to lie in it.
                let graze =
                    || self.covers(curve.point(lerp(range, PROBE))).then_some(Origin::Graze(self.faces));
                if let Some(origin) = self.origin(&curve, range, Origin::Section(self.faces)).or_else(graze) {
                    if traced.stop == i {
                        points.intern(curve.point(lerp(range, PROBE)));
                    }
                    candidates.push(CandidateEdge::new(curve, range, [seeds[i], seeds[traced.stop]], origin));
                }
            }
        }
        None
    }

    /// Whether the curve surely runs out of a face as it leaves `start`. That is quicker to see than a first piece
    /// is to fit.
    fn leaves_faces(&self, march: &March, start: Point3, heading: Vector3, stops: &[Point3]) -> bool {
        /// So far short of the next stop, the curve has met no edge.
        const FRACTION: f64 = 1.0 / 32.0;
        let distances = stops.iter().map(|stop| (stop - start).norm()).filter(|&distance| distance > 0.0);
        let step = distances.fold(self.region.size().norm(), f64::min) * FRACTION;
        let guess = start + heading * step;
        step > MAX_GAP
            && march
                .settle(guess, heading)
                .is_some_and(|point| (point - guess).norm() < step / 8.0 && !self.covers(point))
    }

    /// Points of closed curves that cross no edge. Inside one, the distance from one face to the
    /// other surface has an extremum, of the opposite sign to the distance outside.
    fn loop_seeds(&self) -> SmallVec<[Point3; 2]> {
        const HALVINGS: usize = 14;
        if !self.may_meet_in_loop() {
            return SmallVec::new();
        }
        let size = |face: usize| self.scene.index.boxes()[face].size().norm();
        let host = match self.surfaces {
            [Surface::Patch(_), _] | [_, Surface::Plane(_)] => 0,
            [_, Surface::Patch(_)] | [Surface::Plane(_), _] => 1,
            _ => usize::from(size(self.faces[1]) < size(self.faces[0])),
        };
        let face = self.scene.faces[self.faces[host]];
        let (low, extent) = parameter_box(self.scene.bodies[face.body].solid(), face.id, self.surfaces[host]);
        let place = |fraction: Vector2| self.surfaces[host].point(low + fraction.component_mul(&extent));
        let distance = |fraction: Vector2| self.surfaces[1 - host].signed_distance(place(fraction));
        let seed = |sign: f64| {
            let (at, peak) = maximise(HALVINGS, |fraction| distance(fraction) * sign);
            let value = peak * sign;
            let boundary = Vector2::new(at.x, at.y.round());
            let is_enclosed =
                at.min() > 0.0 && at.max() < 1.0 && distance(boundary) * sign < -self.scene.tolerance;
            (is_enclosed && value * sign > self.scene.tolerance).then(|| {
                let along = |v: f64| Vector2::new(at.x, v);
                place(along(bracketed_root(
                    |v| distance(along(v)),
                    (at.y, value),
                    (boundary.y, distance(boundary)),
                )))
            })
        };
        [1.0, -1.0]
            .into_iter()
            .filter_map(seed)
            .filter(|&seed| self.surfaces[1 - host].touches(seed, self.scene.tolerance))
            .collect()
    }
}
