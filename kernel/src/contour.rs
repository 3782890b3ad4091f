//! Closed chains of lines and arcs.

use crate::intersect::segment_meets_line;
use crate::tolerance::COINCIDENT;
use crate::{Bounds, Point2, Segment, Vector2, perpendicular};
use std::f64::consts::PI;

/// A closed chain in a plane: each segment ends where the next starts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contour {
    /// Its pieces in order.
    pub segments: Vec<Segment>,
}

impl Contour {
    /// The polygon through `corners`.
    pub fn polygon(corners: &[Point2]) -> Self {
        let next = corners.iter().cycle().skip(1);
        Self { segments: corners.iter().zip(next).map(|(&a, &b)| Segment::line(a, b)).collect() }
    }

    /// A counter-clockwise rectangle.
    pub fn rectangle(min: Point2, max: Point2) -> Self {
        Self::polygon(&[min, Point2::new(max.x, min.y), max, Point2::new(min.x, max.y)])
    }

    /// A counter-clockwise circle, as two halves.
    pub fn circle(centre: Point2, radius: f64) -> Self {
        Self::slot(centre, Vector2::x(), Vector2::zeros(), radius)
    }

    /// The counter-clockwise outline of all within `radius` of a rectangle, which reaches from
    /// `corner` by `size.x` along the unit vector `along` and by `size.y` to its left.
    ///
    /// Only `size` decides how many segments there are, so outlines of different radii pair up as
    /// levels; with no radius the arcs have no length.
    pub fn slot(corner: Point2, along: Vector2, size: Vector2, radius: f64) -> Self {
        let across = perpendicular(along);
        let low = corner + along * size.x.min(0.0) + across * size.y.min(0.0);
        let (width, height) = (along * size.x.abs(), across * size.y.abs());
        let arcs: &[(Point2, Vector2, Vector2)] = match (size.x != 0.0, size.y != 0.0) {
            (false, false) => &[(low, along, -along), (low, -along, along)],
            (true, false) => &[(low + width, -across, across), (low, across, -across)],
            (false, true) => &[(low + height, along, -along), (low, -along, along)],
            (true, true) => &[
                (low + width, -across, along),
                (low + width + height, along, across),
                (low + height, across, -along),
                (low, -along, -across),
            ],
        };
        let mut segments = Vec::with_capacity(2 * arcs.len());
        for (&(centre, from, to), next) in arcs.iter().zip(arcs.iter().cycle().skip(1)) {
            let end = centre + to * radius;
            segments.push(Segment::arc(centre + from * radius, end, centre, 2.0 * PI / arcs.len() as f64));
            if next.0 != centre {
                segments.push(Segment::line(end, next.0 + next.1 * radius));
            }
        }
        Self { segments }
    }

    /// A polygon with each corner rounded to its own radius. Sides that the roundings use up are
    /// left out; `None` if they need more than a side has.
    pub fn rounded_polygon(corners: &[(Point2, f64)]) -> Option<Self> {
        let count = corners.len();
        let toward = |from: usize, to: usize| (corners[to % count].0 - corners[from].0).normalize();
        let arcs = (0..count).map(|i| {
            let ((at, radius), back, on) = (corners[i], toward(i, i + count - 1), toward(i, i + 1));
            let sine = on.perp(&back);
            let reach = if radius > 0.0 { radius * (1.0 + back.dot(&on)) / sine.abs() } else { 0.0 };
            let centre = at + on * reach + perpendicular(on) * radius.copysign(sine);
            Segment::arc(at + back * reach, at + on * reach, centre, sine.signum())
        });
        let arcs: Vec<Segment> = arcs.collect();
        let mut segments = Vec::with_capacity(2 * count);
        for (i, arc) in arcs.iter().enumerate() {
            let side = Segment::line(arc.end, arcs[(i + 1) % count].start);
            let length = (side.end - side.start).dot(&toward(i, i + 1));
            if length < -COINCIDENT || length.is_nan() {
                return None;
            }
            segments.extend(arc.centre().map(|_| *arc));
            segments.extend((length > COINCIDENT).then_some(side));
        }
        Some(Self { segments })
    }

    /// The area enclosed, positive if it runs counter-clockwise.
    pub fn signed_area(&self) -> f64 {
        self.segments.iter().map(|segment| segment.swept_area(self.segments[0].start)).sum()
    }

    /// Its length.
    pub fn perimeter(&self) -> f64 {
        self.segments.iter().map(Segment::length).sum()
    }

    /// The same chain, run backwards.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self { segments: self.segments.iter().rev().map(Segment::reversed).collect() }
    }

    /// Its bounds, at z = 0.
    pub fn bounds(&self) -> Bounds {
        self.segments.iter().fold(Bounds::EMPTY, |bounds, segment| bounds.union(&segment.bounds()))
    }

    /// The rising stretches of the line through `origin` along the unit `direction` that it
    /// encloses. A stretch along the contour itself may or may not count.
    pub fn chords(&self, origin: Point2, direction: Vector2) -> Vec<[f64; 2]> {
        let points = self.segments.iter().flat_map(|segment| segment_meets_line(segment, origin, direction));
        let mut crossings: Vec<f64> = points.map(|point| (point - origin).dot(&direction)).collect();
        crossings.sort_by(f64::total_cmp);
        crossings.dedup_by(|later, earlier| *later - *earlier <= COINCIDENT);
        let stretches = crossings.windows(2).map(|pair| [pair[0], pair[1]]);
        stretches.filter(|[from, to]| self.contains(origin + direction * ((from + to) / 2.0))).collect()
    }

    /// Whether it encloses `point`. A point on the contour may go either way.
    pub fn contains(&self, point: Point2) -> bool {
        // The polygon of the chords, then each arc's cap added or taken away. Both take a point
        // on a chord to lie just right of it and above, so that they agree.
        self.segments.iter().fold(false, |inside, segment| {
            let (a, b) = (segment.start, segment.end);
            let side = (b - a).perp(&(point - a));
            let left = if side == 0.0 { b.y < a.y || (b.y == a.y && b.x > a.x) } else { side > 0.0 };
            let crosses = (a.y > point.y) != (b.y > point.y) && left == (b.y > a.y);
            let in_cap = segment.centre().is_some_and(|centre| {
                (point - centre).norm() < segment.radius() && left != (segment.sweep() > 0.0)
            });
            inside ^ crosses ^ in_cap
        })
    }
}
