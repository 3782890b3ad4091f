//! The sections of two faces whose surfaces meet in no closed form, and must be followed step by step.

use super::candidates::{CandidateEdge, Origin};
use super::points::{CELL, Points};
use super::sections::{PROBE, Pair, Seeds};
use super::tolerance::SAME_POINT;
use crate::chart::parameter_box;
use crate::extrema::{maximise, may_have_interior_extremum};
use smallvec::SmallVec;
use steelkern_kernel::intersect::{March, Stopped};
use steelkern_kernel::numeric::{bracketed_root, lerp};
use steelkern_kernel::tolerance::{MAX_GAP, ROUND_OFF};
use steelkern_kernel::{Curve, Point3, Surface, Vector2, Vector3};

impl Pair<'_, '_> {
    pub(super) fn march(&self, mut seeds: Seeds, points: &mut Points, candidates: &mut Vec<CandidateEdge>) {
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
}
