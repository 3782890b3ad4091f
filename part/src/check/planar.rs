//! Distances in a plane.

use steelkern_brep::BoxIndex;
use steelkern_kernel::intersect::segments_meet;
use steelkern_kernel::{Bounds, Point2, Point3, Segment, perpendicular, tolerance::COINCIDENT};

/// The nearest points of two shapes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gap {
    pub width: f64,
    pub ends: [Point2; 2],
}

impl Gap {
    const NONE: Self = Self { width: f64::INFINITY, ends: [Point2::new(0.0, 0.0); 2] };

    fn new(from: Point2, to: Point2) -> Self {
        Self { width: (to - from).norm(), ends: [from, to] }
    }

    fn least(self, other: Self) -> Self {
        if other.width < self.width { other } else { self }
    }

    pub fn middle(&self) -> Point2 {
        self.ends[0] + (self.ends[1] - self.ends[0]) / 2.0
    }
}

pub(super) fn is_point(segment: &Segment) -> bool {
    (segment.end - segment.start).norm_squared() <= COINCIDENT * COINCIDENT
}

fn foot(segment: &Segment, point: Point2) -> Point2 {
    if is_point(segment) { segment.start } else { segment.point(segment.share(point).clamp(0.0, 1.0)) }
}

/// The gap between two lines or arcs, either of which may be a point.
pub(super) fn gap(a: &Segment, b: &Segment) -> Gap {
    let from_a = |point: Point2| Gap::new(point, foot(b, point));
    let from_b = |point: Point2| Gap::new(foot(a, point), point);
    if is_point(a) {
        return from_a(a.start);
    }
    if !is_point(b)
        && let Some(&point) = segments_meet(a, b).first()
    {
        return Gap::new(point, point);
    }
    let at_ends = [from_a(a.start), from_a(a.end), from_b(b.start), from_b(b.end)];
    let inside = facing_points(a, b).map(from_a).chain(facing_points(b, a).map(from_b));
    at_ends.into_iter().chain(inside).fold(Gap::NONE, Gap::least)
}

/// The points of an arc at which it can have a normal in common with `other`.
fn facing_points(arc: &Segment, other: &Segment) -> impl Iterator<Item = Point2> {
    let points = arc.centre().map(|centre| {
        let across = other.centre().map_or(perpendicular(other.end - other.start), |second| second - centre);
        [centre + across, centre - across].map(|point| foot(arc, point))
    });
    points.into_iter().flatten()
}

/// The points within a hole's radius of which its steel is gone: a centre, the axis of a slot, or
/// a rectangle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Core {
    corners: [Point2; 4],
    sides: usize,
}

impl Core {
    pub fn new(corners: [Point2; 4]) -> Self {
        let is_flat = [1, 3].into_iter().any(|i| is_point(&Segment::line(corners[0], corners[i])));
        Self { corners, sides: if is_flat { 1 } else { 4 } }
    }

    pub fn point(at: Point2) -> Self {
        Self { corners: [at; 4], sides: 1 }
    }

    pub fn is_rectangle(&self) -> bool {
        self.sides == 4
    }

    pub fn corners(&self) -> [Point2; 4] {
        self.corners
    }

    pub fn diagonal(&self) -> Segment {
        Segment::line(self.corners[0], self.corners[2])
    }

    pub fn middle(&self) -> Point2 {
        self.diagonal().point(0.5)
    }

    fn sides(&self) -> impl Iterator<Item = Segment> {
        let step = if self.is_rectangle() { 1 } else { 2 };
        (0..self.sides).map(move |i| Segment::line(self.corners[i], self.corners[(i + step) % 4]))
    }

    pub fn gap_to(&self, segment: &Segment) -> Gap {
        if self.is_rectangle() && encloses(&self.corners, segment.start) {
            return Gap::new(segment.start, segment.start);
        }
        self.sides().map(|side| gap(&side, segment)).fold(Gap::NONE, Gap::least)
    }

    pub fn gap_to_core(&self, other: &Self) -> Gap {
        if other.is_rectangle() && encloses(&other.corners, self.corners[0]) {
            return Gap::new(self.corners[0], self.corners[0]);
        }
        other.sides().map(|side| self.gap_to(&side)).fold(Gap::NONE, Gap::least)
    }
}

/// Whether a point is strictly inside a convex polygon of either winding.
pub(super) fn encloses(corners: &[Point2], point: Point2) -> bool {
    let sides =
        || corners.iter().zip(corners.iter().cycle().skip(1)).map(|(a, b)| (b - a).perp(&(point - a)));
    sides().all(|side| side > COINCIDENT) || sides().all(|side| side < -COINCIDENT)
}

pub(super) fn flat(point: Point2) -> Point3 {
    Point3::new(point.x, point.y, 0.0)
}

/// Looks ever farther, up to `most`, until `find` has something within the distance that it is given.
pub(super) fn widening<T>(most: f64, mut find: impl FnMut(f64) -> Option<T>) -> Option<T> {
    let reaches = std::iter::successors(Some(1.0), |&reach| (reach < most).then_some(4.0 * reach));
    reaches.into_iter().find_map(&mut find)
}

/// How far a point is from the nearest of some indexed segments.
pub(super) fn distance_to_any(segments: &[Segment], index: &BoxIndex, point: Point2) -> Option<f64> {
    /// Coordinates are within a kilometre of the origin.
    const FARTHEST: f64 = 3e6;
    widening(FARTHEST, |reach| {
        let mut least = f64::INFINITY;
        let region = Bounds::at(flat(point)).inflated(reach);
        index.overlapping(&region, |i| least = least.min(segments[i].distance(point)));
        (least <= reach).then_some(least)
    })
}
