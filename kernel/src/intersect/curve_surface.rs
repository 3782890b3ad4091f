//! Where a stretch of a curve meets a surface.

use crate::numeric::{angle_near, bracketed_root, lerp};
use crate::tolerance::{MAX_GAP, PARALLEL};
use crate::{Curve, Frame, Point3, Surface, Vector3};
use smallvec::SmallVec;
use std::f64::consts::PI;

/// Two errors of a tolerance each may add up: along a normal and across it, or at two samples.
const BOTH_WAYS: f64 = 2.0;

/// One separate meeting, by the curve's parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Contact {
    /// The curve passes through.
    Crossing(f64),
    /// It comes within tolerance and turns back.
    Tangent(f64),
}

impl Contact {
    /// The curve's parameter.
    pub fn parameter(self) -> f64 {
        let (Self::Crossing(t) | Self::Tangent(t)) = self;
        t
    }
}

/// How a stretch of a curve meets a surface.
#[derive(Clone, Debug, PartialEq)]
pub enum CurveSurface {
    /// It lies in the surface.
    Contained,
    /// At these places, if any. Contact at an end of the stretch may be left out.
    Contacts(Contacts),
}

type Contacts = SmallVec<[Contact; 2]>;

/// A curve runs close beside a surface for too long, compared with that surface's size, to be searched.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("the search for contacts reached its limit at ({:.3}, {:.3}, {:.3})", position.x, position.y, position.z)]
#[non_exhaustive]
pub struct SearchLimit {
    /// The first point of the curve at which contacts may have been missed.
    pub position: Point3,
}

/// Intersects the stretch `range` of `curve` with `surface`. Where the search reaches its limit,
/// contacts may be missed; [`try_curve_surface`] tells.
pub fn curve_surface(curve: &Curve, range: [f64; 2], surface: &Surface, tolerance: f64) -> CurveSurface {
    search(curve, range, surface, tolerance, &mut None)
}

/// Intersects the stretch `range` of `curve` with `surface`, unless the search reaches its limit.
#[inline(always)]
pub fn try_curve_surface(
    curve: &Curve,
    range: [f64; 2],
    surface: &Surface,
    tolerance: f64,
) -> Result<CurveSurface, SearchLimit> {
    if let (Curve::Line { .. }, Surface::Plane(_)) = (curve, surface) {
        return Ok(line_plane(curve, range, surface, tolerance));
    }
    let mut limit = None;
    let outcome = search(curve, range, surface, tolerance, &mut limit);
    limit.map_or(Ok(outcome), Err)
}

fn search(
    curve: &Curve,
    range: [f64; 2],
    surface: &Surface,
    tolerance: f64,
    limit: &mut Option<SearchLimit>,
) -> CurveSurface {
    let outcome = match (curve, curve.conic(), surface, surface.revolved()) {
        (Curve::Line { .. }, _, Surface::Plane(_), _) => return line_plane(curve, range, surface, tolerance),
        (Curve::Line { origin, direction }, _, _, Some(revolved)) => {
            if [0.0, 0.5, 1.0]
                .iter()
                .all(|&fraction| surface.touches(curve.point(lerp(range, fraction)), tolerance))
            {
                return CurveSurface::Contained;
            }
            CurveSurface::Contacts(line_revolved(*origin, *direction, range, revolved, tolerance))
        }
        (_, Some((frame, a, b)), Surface::Plane(plane), _) => {
            let wave = [a * frame.x.dot(&plane.z), b * frame.y.dot(&plane.z)];
            sinusoid(surface.signed_distance(frame.origin), wave, range, tolerance, tolerance)
        }
        (Curve::Circle { frame, radius }, _, _, Some((axis, base, slope)))
            if frame.z.cross(&axis.z).norm() <= PARALLEL =>
        {
            // In the circle's plane the surface is a circle too: compare squared distances.
            let centre = axis.local_point(frame.origin);
            let (other, offset) = (base + slope * centre.z, axis.x * centre.x + axis.y * centre.y);
            if other <= tolerance {
                return sampled(curve, range, surface, tolerance, limit);
            }
            let mean = (offset.norm_squared() + (radius - other) * (radius + other)) / (2.0 * other);
            let wave = [frame.x, frame.y].map(|axis| radius * axis.dot(&offset) / other);
            sinusoid(mean, wave, range, tolerance * slope.hypot(1.0), tolerance)
        }
        _ => sampled(curve, range, surface, tolerance, limit),
    };
    match outcome {
        CurveSurface::Contacts(mut contacts) => {
            contacts.retain(|contact| range[0] < contact.parameter() && contact.parameter() < range[1]);
            CurveSurface::Contacts(contacts)
        }
        contained => contained,
    }
}

#[inline(always)]
fn line_plane(line: &Curve, range: [f64; 2], plane: &Surface, tolerance: f64) -> CurveSurface {
    let (start, end) =
        (plane.signed_distance(line.point(range[0])), plane.signed_distance(line.point(range[1])));
    let mut contacts = Contacts::new();
    match (start.abs() <= tolerance, end.abs() <= tolerance) {
        (true, true) => return CurveSurface::Contained,
        (false, false) if start * end < 0.0 => {
            let t = lerp(range, start / (start - end));
            if range[0] < t && t < range[1] {
                contacts.push(Contact::Crossing(t));
            }
        }
        _ => {}
    }
    CurveSurface::Contacts(contacts)
}

/// Contacts of the whole line with a cylinder or cone. They are most exact within `range`.
fn line_revolved(
    origin: Point3,
    direction: Vector3,
    range: [f64; 2],
    revolved: (&Frame, f64, f64),
    tolerance: f64,
) -> Contacts {
    let (frame, radius, slope) = revolved;
    let (start, rate) = (frame.local_point(origin), frame.local_vector(direction));
    // Measured from the point nearest the axis, where the quadratic loses no digits.
    let sideways = rate.xy().norm_squared();
    let nearest = if sideways > PARALLEL { -start.coords.xy().dot(&rate.xy()) / sideways } else { 0.0 };
    let at = start + rate * nearest;
    let (arm, reach, widening) = (at.coords.xy(), radius + slope * at.z, slope * rate.z);
    let (miss, a) = (arm.norm(), sideways - widening * widening);
    let mut contacts = Contacts::new();
    if a > 0.0 && sideways > PARALLEL {
        let deepest = widening * miss / (sideways * a).sqrt();
        let gap = (arm + rate.xy() * deepest).norm() - reach - widening * deepest;
        if gap >= -tolerance * slope.hypot(1.0) {
            contacts
                .extend((gap <= tolerance * slope.hypot(1.0)).then_some(Contact::Tangent(nearest + deepest)));
            return contacts;
        }
    }
    // For a line nearly along the axis, that point is kilometres away.
    let nearest = nearest.max(range[0]).min(range[1]);
    let at = start + rate * nearest;
    let (arm, reach) = (at.coords.xy(), radius + slope * at.z);
    let miss = arm.norm();
    let (half_b, c) = (arm.dot(&rate.xy()) - reach * widening, (miss - reach) * (miss + reach));
    let discriminant = half_b * half_b - a * c;
    // A line through the apex has a double root, which rounding may take just below zero.
    let q = -(half_b + discriminant.max(0.0).sqrt().copysign(half_b));
    for s in [q / a, c / q] {
        let gap = (arm + rate.xy() * s).norm() - reach - widening * s;
        if gap.abs() <= tolerance * slope.hypot(1.0) && !contacts.contains(&Contact::Crossing(nearest + s)) {
            contacts.push(Contact::Crossing(nearest + s));
        }
    }
    contacts
}

/// Zeros of the distance `mean + wave[0]·cos t + wave[1]·sin t`, which counts as 0 up to `negligible`.
fn sinusoid(mean: f64, wave: [f64; 2], range: [f64; 2], negligible: f64, tolerance: f64) -> CurveSurface {
    let amplitude = (wave[0] * wave[0] + wave[1] * wave[1]).sqrt();
    let mut contacts = Contacts::new();
    if mean.abs() + amplitude <= negligible {
        return CurveSurface::Contained;
    }
    if mean.abs() - amplitude <= negligible {
        let (peak, middle) = (wave[1].atan2(wave[0]), lerp(range, 0.5));
        if amplitude - mean.abs() <= tolerance {
            contacts.push(Contact::Tangent(angle_near(if mean > 0.0 { peak + PI } else { peak }, middle)));
        } else {
            let half = (-mean / amplitude).acos();
            contacts.extend([peak - half, peak + half].map(|t| Contact::Crossing(angle_near(t, middle))));
        }
    }
    CurveSurface::Contacts(contacts)
}

#[derive(Clone, Copy)]
struct Sample {
    t: f64,
    point: Point3,
    distance: f64,
    /// The distance's derivative; exactly 0 marks an extremum.
    rate: f64,
}

/// The general case: samples the distance finely enough to see each of its extrema.
fn sampled(
    curve: &Curve,
    range: [f64; 2],
    surface: &Surface,
    tolerance: f64,
    limit: &mut Option<SearchLimit>,
) -> CurveSurface {
    let sample = |t: f64| {
        let (point, velocity) = curve.evaluate(t);
        let (distance, normal) = surface.distance_and_normal(point);
        Sample { t, point, distance, rate: normal.dot(&velocity) }
    };
    let samples = refine(curve, range, surface, tolerance, sample, limit);
    let near = |s: &Sample| s.distance.abs() <= tolerance;
    if samples.iter().all(near) && samples.iter().any(|s| surface.touches(s.point, BOTH_WAYS * tolerance)) {
        return CurveSurface::Contained;
    }
    let mut contacts = Contacts::new();
    let clear: SmallVec<[usize; 32]> = (0..samples.len()).filter(|&i| !near(&samples[i])).collect();
    for pair in clear.windows(2) {
        let (before, after, between) = (samples[pair[0]], samples[pair[1]], &samples[pair[0] + 1..pair[1]]);
        if before.distance * after.distance < 0.0 {
            let ends = [before, after].map(|s| (s.t, s.distance));
            contacts.push(Contact::Crossing(bracketed_root(|t| sample(t).distance, ends[0], ends[1])));
        } else if let Some(best) = between.iter().min_by(|a, b| a.rate.abs().total_cmp(&b.rate.abs())) {
            contacts.push(Contact::Tangent(best.t));
        }
    }
    contacts.retain(|contact| surface.touches(curve.point(contact.parameter()), BOTH_WAYS * tolerance));
    CurveSurface::Contacts(contacts)
}

fn refine(
    curve: &Curve,
    range: [f64; 2],
    surface: &Surface,
    tolerance: f64,
    sample: impl Fn(f64) -> Sample,
    limit: &mut Option<SearchLimit>,
) -> SmallVec<[Sample; 32]> {
    const MOST_HALVINGS: u32 = 24;
    /// Enough for 12 m of curve along a cylinder of 1 mm.
    const MOST_SAMPLES: usize = 1 << 16;
    /// A span's length over its chord, with room to spare.
    const WINDING: f64 = 1.5;
    // Over this length the surface cannot turn far enough to hide two extrema.
    let feature_size = |point: Point3| match surface {
        Surface::Patch(patch) => {
            let at = |fraction: f64| patch.evaluate(lerp(patch.range(), fraction), 0.0);
            ((at(0.0).0 - at(0.25).0).norm() + at(0.5).2.norm()) / 2.0
        }
        _ => surface.revolved().map_or(f64::INFINITY, |(frame, radius, slope)| {
            (radius + slope * frame.local_point(point).z).abs().max(radius / 8.0) / 2.0
        }),
    };
    let mut samples: SmallVec<[Sample; 32]> = [sample(range[0])].into_iter().collect();
    let mut pending: SmallVec<[(Sample, u32); 32]> =
        curve.breaks(range, PI / 6.0)[1..].iter().rev().map(|&t| (sample(t), 0)).collect();
    while let Some((next, halvings)) = pending.pop() {
        let last = samples[samples.len() - 1];
        let chord = (next.point - last.point).norm();
        let within_reach =
            last.distance.abs() + next.distance.abs() <= WINDING * chord + BOTH_WAYS * tolerance;
        let may_halve = halvings < MOST_HALVINGS && samples.len() < MOST_SAMPLES;
        let is_too_long = within_reach && (halvings == 0 || chord > feature_size(last.point));
        // At a cone's apex no span is short enough, but one this short hides nothing.
        if is_too_long && !may_halve && chord > MAX_GAP {
            limit.get_or_insert(SearchLimit { position: last.point });
        }
        if is_too_long && may_halve {
            pending.extend([(next, halvings + 1), (sample((last.t + next.t) / 2.0), halvings + 1)]);
            continue;
        }
        let level = last.distance.abs().max(next.distance.abs()) <= tolerance
            && last.rate.abs().max(next.rate.abs()) * (next.t - last.t) <= tolerance;
        if within_reach && !level && last.rate * next.rate < 0.0 {
            let t = bracketed_root(|t| sample(t).rate, (last.t, last.rate), (next.t, next.rate));
            samples.push(Sample { rate: 0.0, ..sample(t) });
        }
        samples.push(next);
    }
    samples
}
