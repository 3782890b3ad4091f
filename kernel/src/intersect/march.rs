//! Following an intersection that has no closed form.

use crate::spline::{CHECKS, NODES, ORDER, Polynomial};
use crate::tolerance::{COINCIDENT, FIT};
use crate::{Point3, Spline, Surface, Vector3};

/// The cosine of the most that a piece's chord may lean from the tangent at its start.
const MOST_LEAN: f64 = 0.96;
/// Where two surfaces meet at a smaller sine, the direction of their curve is not known.
const LEAST_SINE: f64 = 1e-6;
/// How much more than its ends a piece may miss the surfaces: interpolation spreads their error.
const END_MISS_GROWTH: f64 = 2.0;
/// How much longer a step may be than the last.
const GROWTH: f64 = 1.5;
/// The fraction by which the cross product of the normals may change in one step.
const MOST_CHANGE: f64 = 0.6;

/// The curve along which two surfaces cross.
#[derive(Clone, Copy, Debug)]
pub struct March<'a> {
    /// The two surfaces.
    pub surfaces: [&'a Surface; 2],
    /// Within what distance a given point is on the curve.
    pub tolerance: f64,
}

/// A stretch of the curve, from where it was started.
#[derive(Clone, Debug)]
pub struct Traced {
    /// The stretch, parametrised nearly by length.
    pub spline: Spline,
    /// Which of the stops it ends at.
    pub stop: usize,
}

/// Why a curve was not followed to a stop.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Stopped {
    /// The caller did not want it.
    Unwanted,
    /// No step from this point stays on it, as happens where the surfaces become tangent.
    Stalled(Point3),
}

impl March<'_> {
    pub(super) fn cross(&self, point: Point3) -> Vector3 {
        self.surfaces[0].normal(point).cross(&self.surfaces[1].normal(point))
    }

    fn miss(&self, point: Point3) -> f64 {
        self.surfaces[0].signed_distance(point).abs().max(self.surfaces[1].signed_distance(point).abs())
    }

    /// One of the curve's two unit directions at `point`, unless the surfaces are tangent there.
    pub fn direction(&self, point: Point3) -> Option<Vector3> {
        self.cross(point).try_normalize(LEAST_SINE)
    }

    /// The curve's point in the plane through `guess` that is normal to `along`, by Newton's method.
    pub fn settle(&self, guess: Point3, along: Vector3) -> Option<Point3> {
        const MOST_STEPS: usize = 12;
        let (mut point, mut found) = (guess, None);
        for _ in 0..MOST_STEPS {
            let (a, normal_a) = self.surfaces[0].distance_and_normal(point);
            let (b, normal_b) = self.surfaces[1].distance_and_normal(point);
            let (across_a, across_b) = (normal_b.cross(&along), along.cross(&normal_a));
            let step = (across_a * a + across_b * b) / normal_a.dot(&across_a);
            if !step.norm_squared().is_finite() {
                break;
            }
            point -= step;
            // At a shallow angle, a point can be on both surfaces and still far from their curve.
            if a.abs().max(b.abs()) <= FIT {
                found = Some(point);
                if step.norm() <= COINCIDENT {
                    break;
                }
            }
        }
        found
    }

    /// The piece from `from` to `to`, if one smooth branch that leaves along `heading` joins them.
    fn piece(&self, from: Point3, to: Point3, heading: Vector3) -> Option<Polynomial> {
        let chord = to - from;
        let along = chord.normalize();
        let bow = heading / heading.dot(&along) - along;
        let mut offsets = [Vector3::zeros(); ORDER];
        for (offset, node) in offsets.iter_mut().zip(*NODES).take(ORDER - 1).skip(1) {
            let fraction = (node + 1.0) / 2.0;
            *offset = self.settle(
                from + chord * fraction + bow * (chord.norm() * fraction * (1.0 - fraction)),
                along,
            )? - from;
        }
        offsets[ORDER - 1] = chord;
        let mut piece = Polynomial::through(offsets);
        piece.0[0] += from.coords;
        let allowed = FIT + END_MISS_GROWTH * self.miss(from).max(self.miss(to));
        let fits = CHECKS.iter().chain(&[-0.98, 0.98]).all(|&s| self.miss(piece.value(s).into()) <= allowed);
        (fits && piece.evaluate(-1.0).1.normalize().dot(&heading) > MOST_LEAN).then_some(piece)
    }

    /// The straight piece to a singular point, where Newton's method fails, if it lies on both surfaces.
    fn chord(&self, from: Point3, to: Point3) -> Option<Polynomial> {
        let mut piece = Polynomial([Vector3::zeros(); ORDER]);
        piece.0[1] = (to - from) / 2.0;
        piece.0[0] = from.coords + piece.0[1];
        let allowed = FIT + self.miss(from).max(self.miss(to));
        (self.is_singular(to) && CHECKS.iter().all(|&s| self.miss(piece.value(s).into()) <= allowed))
            .then_some(piece)
    }

    /// Follows the curve from `start` along `heading` to the first of `stops` that it reaches, in
    /// steps of at most `longest`. Gives up where `wanted` refuses the middle of a step.
    pub fn trace(
        &self,
        start: Point3,
        heading: Vector3,
        longest: f64,
        stops: &[Point3],
        wanted: impl FnMut(Point3) -> bool,
    ) -> Option<Traced> {
        self.try_trace(start, heading, [longest; 2], stops, wanted).ok()
    }

    /// As [`Self::trace`], given the first step and the longest, and telling why it gave up. It may
    /// start at a singular point, toward one of its [branches](Self::branches).
    pub fn try_trace(
        &self,
        start: Point3,
        mut heading: Vector3,
        [first, longest]: [f64; 2],
        stops: &[Point3],
        mut wanted: impl FnMut(Point3) -> bool,
    ) -> Result<Traced, Stopped> {
        const MOST_TRIES: usize = 2000;
        let (mut spline, mut at, mut length, mut step) = (Spline::starting_at(0.0), start, 0.0, first);
        let leaves_singular_point = self.is_singular(start);
        for _ in 0..MOST_TRIES {
            if step <= self.tolerance {
                break;
            }
            // Looking past the step keeps the last piece from being a sliver.
            let ahead = stops.iter().enumerate().filter_map(|(index, &stop)| {
                let distance = (stop - at).norm();
                let in_sight = (stop - at).dot(&heading) > MOST_LEAN * MOST_LEAN * distance;
                (in_sight && distance > self.tolerance && distance <= GROWTH * step)
                    .then_some((distance, index))
            });
            let stop = ahead.min_by(|a, b| a.0.total_cmp(&b.0));
            let target = match stop {
                Some((_, index)) => Some(stops[index]),
                // The cross product changes quickly near where two branches almost meet.
                None => self.settle(at + heading * step, heading).filter(|&next| {
                    let (before, after) = (self.cross(at), self.cross(next));
                    (next - at).normalize().dot(&heading) > MOST_LEAN
                        && ((leaves_singular_point && length == 0.0)
                            || (after - before).norm() < MOST_CHANGE * before.norm().max(after.norm()))
                }),
            };
            let piece = |next: Point3| {
                self.piece(at, next, heading).or_else(|| stop.and_then(|_| self.chord(at, next)))
            };
            let Some((next, piece)) = target.and_then(|next| Some((next, piece(next)?))) else {
                step = stop.map_or(step, |(distance, _)| distance.min(step)) / 2.0;
                continue;
            };
            if !wanted(piece.0[0].into()) {
                return Err(Stopped::Unwanted);
            }
            // Between surfaces that cross at a shallow angle, a piece that fits both may still point astray.
            heading = piece.evaluate(1.0).1.normalize();
            heading = self.direction(next).map_or(heading, |way| way * way.dot(&heading).signum());
            length += (next - at).norm();
            spline.push(piece, length);
            if let Some((_, stop)) = stop {
                return Ok(Traced { spline, stop });
            }
            (at, step) = (next, (step * GROWTH).min(longest));
        }
        Err(Stopped::Stalled(at))
    }
}
