//! Lines and arcs in a plane, in bulk: welding their ends, cutting them where they meet, nesting
//! contours, and the walls that stand on them.

mod graph;
mod nest;
pub(crate) mod sides;
mod weld;

pub(crate) use graph::{Graph, Link};
pub(crate) use nest::{Enclosure, parents};
pub(crate) use weld::Welder;

use steelkern_brep::BoxIndex;
use steelkern_kernel::intersect::carriers;
use steelkern_kernel::tolerance::COINCIDENT;
use steelkern_kernel::{Bounds, Point2, Point3, Segment, Vector2, perpendicular};

pub(crate) fn lift(point: Point2, height: f64) -> Point3 {
    Point3::new(point.x, point.y, height)
}

pub(crate) fn index_of<'a>(segments: impl IntoIterator<Item = &'a Segment>) -> BoxIndex {
    BoxIndex::new(segments.into_iter().map(Segment::bounds).collect())
}

/// The box within `reach` of a point.
pub(crate) fn around(point: Point2, reach: f64) -> Bounds {
    Bounds::at(lift(point, 0.0)).inflated(reach)
}

pub(crate) fn is_point(segment: &Segment) -> bool {
    (segment.end - segment.start).norm() <= COINCIDENT
}

/// The unit vector to the right of travel.
pub(crate) fn right_of(segment: &Segment, share: f64) -> Vector2 {
    -perpendicular(segment.tangent(share))
}

/// The arc between two points whose centre and sweep are nearest to those given.
pub(crate) fn arc_near(start: Point2, end: Point2, centre: Point2, sweep: f64) -> Segment {
    let Some(along) = (end - start).try_normalize(COINCIDENT) else { return Segment::line(start, end) };
    let off_bisector = ((centre - start) + (centre - end)).dot(&along) / 2.0;
    // Leaving a true centre alone keeps the arcs of one circle on exactly one circle.
    let is_true = (off_bisector * (end - start).norm()).abs() <= (start - centre).norm() * COINCIDENT / 100.0;
    Segment::arc(start, end, if is_true { centre } else { centre - along * off_bisector }, sweep)
}

/// A segment with its ends moved a little.
pub(crate) fn with_ends(segment: &Segment, start: Point2, end: Point2) -> Segment {
    match segment.centre() {
        Some(centre) => arc_near(start, end, centre, segment.sweep()),
        None => Segment::line(start, end),
    }
}

/// The line or arc from `start` through `middle` to `end`.
pub(crate) fn through(start: Point2, middle: Point2, end: Point2) -> Segment {
    let (a, b) = (middle - start, end - start);
    let twice_area = a.perp(&b);
    if twice_area.abs() <= COINCIDENT * b.norm() {
        return Segment::line(start, end);
    }
    let arm = perpendicular(a * b.norm_squared() - b * a.norm_squared()) / (2.0 * twice_area);
    Segment::arc(start, end, start + arm, std::f64::consts::PI.copysign(twice_area))
}

/// The segment moved to its right; `None` if it is an arc with too small a radius for that.
pub(crate) fn offset(segment: &Segment, distance: f64) -> Option<Segment> {
    let [start, end] = [0.0, 1.0].map(|share| segment.point(share) + right_of(segment, share) * distance);
    match segment.centre() {
        None => Some(Segment::line(start, end)),
        Some(centre) => (segment.radius() + distance * segment.sweep().signum() > COINCIDENT)
            .then(|| Segment::arc(start, end, centre, segment.sweep())),
    }
}

/// Where two segments cross or touch. Unlike `segments_meet` it finds both crossings of a very
/// shallow cut, and nothing on a common stretch.
pub(crate) fn crossings(a: &Segment, b: &Segment) -> impl Iterator<Item = Point2> + use<> {
    let (a, b) = (*a, *b);
    let points = (!is_point(&a) && !is_point(&b))
        .then(|| carriers((&a).into(), (&b).into(), COINCIDENT / 1e4).points());
    points
        .into_iter()
        .flatten()
        .filter(move |&at| a.distance(at) <= COINCIDENT && b.distance(at) <= COINCIDENT)
}

/// A quick test that two lines stay more than `margin` apart. It says nothing of arcs.
pub(crate) fn are_apart(a: &Segment, b: &Segment, margin: f64) -> bool {
    let along = a.end - a.start;
    let [start, end] = [b.start, b.end].map(|point| along.perp(&(point - a.start)));
    a.sweep() == 0.0
        && b.sweep() == 0.0
        && start * end > 0.0
        && start.abs().min(end.abs()) > margin * along.norm()
}

/// The least distance between two segments.
pub(crate) fn gap(a: &Segment, b: &Segment) -> f64 {
    if crossings(a, b).next().is_some() {
        return 0.0;
    }
    let from = |one: &Segment, other: &Segment| {
        // Away from the ends, the nearest points lie on a normal through the arc's centre.
        let facing = one.centre().filter(|_| !is_point(other)).and_then(|centre| {
            let axis = other.centre().map_or_else(|| right_of(other, 0.0), |far| far - centre);
            axis.try_normalize(0.0).map(|axis| [-1.0, 1.0].map(|sign| centre + axis * (sign * one.radius())))
        });
        let inner = facing.into_iter().flatten().filter(|&point| (0.0..=1.0).contains(&one.share(point)));
        inner.chain([one.start, one.end]).map(|point| other.distance(point)).fold(f64::INFINITY, f64::min)
    };
    from(a, b).min(from(b, a))
}

/// How many chords follow a segment to within `tolerance`.
pub(crate) fn chord_count(segment: &Segment, tolerance: f64) -> usize {
    let step = (8.0 * tolerance / segment.radius()).sqrt().min(1.0);
    ((segment.sweep().abs() / step).ceil() as usize).max(1)
}

/// A number as a message shows it.
pub(crate) fn short(value: f64) -> f64 {
    (value * 1e4).round() / 1e4 + 0.0
}

/// A position as a message shows it.
pub(crate) fn shown(point: Point3) -> String {
    format!("({}, {}, {})", short(point.x), short(point.y), short(point.z))
}
