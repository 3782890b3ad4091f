//! Whether the contours of a level bound a region.
//!
//! They do if they wind round every point once or not at all. Contours may therefore touch, but not cross.

use crate::{BoxIndex, Level};
use smallvec::SmallVec;
use std::f64::consts::{PI, TAU};
use steelkern_kernel::intersect::segments_meet;
use steelkern_kernel::planar::is_point;
use steelkern_kernel::tolerance::{COINCIDENT, MAX_GAP, tangent_angle};
use steelkern_kernel::{Bounds, Contour, Point2, Point3, Segment, perpendicular};

/// A place at which contours fail to bound a region.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flaw {
    pub contour: usize,
    pub segment: usize,
    pub point: Point2,
}

/// The first flaw of a stack of levels that pair up, with its level and height.
pub(crate) fn flaw_of_levels(levels: &[Level]) -> Option<(usize, f64, Flaw)> {
    /// Where polygons are looked at between two levels, whose sides may twist through each other.
    const FRACTIONS: [f64; 3] = [0.25, 0.5, 0.75];
    levels.iter().enumerate().find_map(|(i, level)| {
        let below = i.checked_sub(1).map(|i| &levels[i]);
        if below.is_some_and(|below| {
            std::ptr::eq(below.contours, level.contours) || below.contours == level.contours
        }) {
            return None;
        }
        let between = || {
            let below = below?;
            FRACTIONS.into_iter().find_map(|fraction| {
                let height = below.height + (level.height - below.height) * fraction;
                Some((i - 1, height, flaw(&blend([below.contours, level.contours], fraction)?)?))
            })
        };
        flaw(level.contours).map(|flaw| (i.min(levels.len() - 2), level.height, flaw)).or_else(between)
    })
}

/// The section a `fraction` of the way from one level to the next, if both are polygons.
fn blend([lower, upper]: [&[Contour]; 2], fraction: f64) -> Option<Vec<Contour>> {
    let side = |(a, b): (&Segment, &Segment)| {
        (a.centre().is_none() && b.centre().is_none()).then(|| {
            Segment::line(a.start + (b.start - a.start) * fraction, a.end + (b.end - a.end) * fraction)
        })
    };
    let contour = |(a, b): (&Contour, &Contour)| {
        Some(Contour { segments: a.segments.iter().zip(&b.segments).map(side).collect::<Option<_>>()? })
    };
    lower.iter().zip(upper).map(contour).collect()
}

/// The first flaw of an outer contour and its holes.
pub(crate) fn flaw(contours: &[Contour]) -> Option<Flaw> {
    for (place, contour) in contours.iter().enumerate() {
        let next = contour.segments.iter().cycle().skip(1);
        if let Some(segment) = contour
            .segments
            .iter()
            .zip(next)
            .position(|(own, next)| (own.end - next.start).norm_squared() > MAX_GAP * MAX_GAP)
        {
            return Some(Flaw { contour: place, segment, point: contour.segments[segment].end });
        }
    }
    if matches!(contours, [only] if is_convex(only)) {
        return None;
    }
    let is_backward = |&place: &usize| {
        let area = contours[place].signed_area() * if place == 0 { 1.0 } else { -1.0 };
        area < 0.0 && area < -COINCIDENT * contours[place].perimeter()
    };
    match (0..contours.len()).find(is_backward) {
        Some(contour) => Some(Flaw { contour, segment: 0, point: contours[contour].segments[0].start }),
        None => wrongly_wound(contours),
    }
}

/// Whether a contour only turns left, and goes round once. Most tools have such a one.
fn is_convex(contour: &Contour) -> bool {
    let real = || contour.segments.iter().filter(|segment| !is_point(segment));
    let heading = |segment: &Segment, end: Point2| {
        segment.centre().map_or(segment.end - segment.start, |centre| perpendicular(end - centre))
    };
    let (mut swept, mut corners) = (0.0, 0);
    for (own, next) in real().zip(real().cycle().skip(1)) {
        let (from, to) = (heading(own, own.end), heading(next, next.start));
        let (sine, cosine) = (from.perp(&to), from.dot(&to));
        if own.sweep() < 0.0 || sine < -tangent_angle() * cosine.max(0.0) {
            return false;
        }
        // Each corner turns by at most half a turn, so right angles and straight joints need no arc tangent.
        match (sine, cosine) {
            (_, 0.0) => corners += 1,
            (0.0, 0.0..) => {}
            _ => swept += sine.atan2(cosine),
        }
        swept += own.sweep();
    }
    (swept + f64::from(corners) * PI / 2.0 - TAU).abs() < PI
}

/// How many times the contours go round a point, counter-clockwise.
fn winding(contours: &[Contour], point: Point2) -> i32 {
    let winding = |segment: &Segment| {
        // The chord's crossing of the ray toward +x, and then the cap between the chord and the arc.
        let (a, b) = (segment.start, segment.end);
        let side = (b - a).perp(&(point - a));
        let is_left = if side == 0.0 { b.y < a.y || (b.y == a.y && b.x > a.x) } else { side > 0.0 };
        let crosses = (a.y > point.y) != (b.y > point.y) && is_left == (b.y > a.y);
        let is_in_cap = segment.centre().is_some_and(|centre| {
            is_left != (segment.sweep() > 0.0)
                && (point - centre).norm_squared() < (a - centre).norm_squared()
        });
        let signed = |counts: bool, is_positive: bool| {
            if !counts {
                0
            } else if is_positive {
                1
            } else {
                -1
            }
        };
        signed(crosses, b.y > a.y) + signed(is_in_cap, segment.sweep() > 0.0)
    };
    contours.iter().flat_map(|contour| &contour.segments).map(winding).sum()
}

/// A box round a segment that is quicker to find than the least.
fn rough_bounds(segment: &Segment) -> Bounds {
    let ends = Bounds::around([segment.start, segment.end].map(|end| Point3::new(end.x, end.y, 0.0)));
    // An arc rises over its chord by no more than this.
    let rise = segment.radius() * (segment.sweep().powi(2) / 8.0).min(2.0);
    ends.inflated(rise + COINCIDENT)
}

/// The winding number changes only where segments meet, so it is looked at once between such points.
fn wrongly_wound(contours: &[Contour]) -> Option<Flaw> {
    let mut segments = Vec::with_capacity(contours.iter().map(|contour| contour.segments.len()).sum());
    for (place, contour) in contours.iter().enumerate() {
        let real = contour.segments.iter().enumerate().filter(|(_, segment)| !is_point(segment));
        segments.extend(real.map(|(i, segment)| (place, i, segment)));
    }
    let index = BoxIndex::new(segments.iter().map(|entry| rough_bounds(entry.2)).collect());
    let mut needs_a_look = true;
    for (i, &(contour, place, own)) in segments.iter().enumerate() {
        needs_a_look |= i > 0 && segments[i - 1].0 != contour;
        let mut stops = SmallVec::<[f64; 4]>::new();
        index.overlapping_among(
            &index.boxes()[i],
            |j| j != i,
            |j| {
                let other = segments[j].2;
                let is_joint = |point: &Point2| {
                    let is_at = |end: Point2| (end - point).norm_squared() <= MAX_GAP * MAX_GAP;
                    are_neighbours(&segments, i, j)
                        && ((is_at(own.end) && is_at(other.start)) || (is_at(own.start) && is_at(other.end)))
                };
                if !(are_neighbours(&segments, i, j) && meet_only_once(own, other)) {
                    let points = segments_meet(own, other).into_iter().filter(|point| !is_joint(point));
                    stops.extend(points.map(|point| own.fraction_at(point).clamp(0.0, 1.0)));
                }
            },
        );
        needs_a_look |= !stops.is_empty();
        if !needs_a_look {
            continue;
        }
        needs_a_look = !stops.is_empty();
        stops.extend([0.0, 1.0]);
        stops.sort_unstable_by(f64::total_cmp);
        for middle in stops.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0) {
            let (point, aside) = (own.point(middle), perpendicular(own.tangent(middle)) * MAX_GAP);
            if [point + aside, point - aside]
                .into_iter()
                .any(|beside| !matches!(winding(contours, beside), 0 | 1))
            {
                return Some(Flaw { contour, segment: place, point });
            }
        }
    }
    None
}

/// Whether the carriers of two joined segments have only the joint in common: as two lines do, or a
/// line and a circle that it is tangent to.
fn meet_only_once(a: &Segment, b: &Segment) -> bool {
    let is_tangent = |line: &Segment, arc: &Segment, centre: Point2| {
        (line.tangent(0.0).perp(&(centre - line.start)).abs() - arc.radius()).abs() <= COINCIDENT
    };
    match (a.centre(), b.centre()) {
        (None, None) => true,
        (None, Some(centre)) => is_tangent(a, b, centre),
        (Some(centre), None) => is_tangent(b, a, centre),
        (Some(_), Some(_)) => false,
    }
}

/// Whether two segments follow each other in one contour.
fn are_neighbours(segments: &[(usize, usize, &Segment)], i: usize, j: usize) -> bool {
    let (low, high, contour) = (i.min(j), i.max(j), segments[i].0);
    let is_outside = |place: Option<usize>| {
        place.and_then(|place| segments.get(place)).is_none_or(|entry| entry.0 != contour)
    };
    segments[j].0 == contour
        && (high - low == 1 || (is_outside(low.checked_sub(1)) && is_outside(Some(high + 1))))
}
