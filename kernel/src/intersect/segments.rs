//! Lines and circles in a plane.

use crate::tolerance::{COINCIDENT, PARALLEL};
use crate::{Point2, Segment, Vector2, perpendicular};
use smallvec::SmallVec;

/// The whole line or circle that a segment lies on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Carrier {
    /// A point and a unit direction.
    Line(Point2, Vector2),
    /// A centre and a radius.
    Circle(Point2, f64),
}

impl From<&Segment> for Carrier {
    fn from(segment: &Segment) -> Self {
        match segment.centre() {
            None => Self::Line(segment.start, segment.tangent(0.0)),
            Some(centre) => Self::Circle(centre, segment.radius()),
        }
    }
}

/// How two carriers meet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Carriers {
    /// Not at all.
    Apart,
    /// Everywhere.
    Coincident,
    /// Without crossing.
    Tangent(Point2),
    /// As two lines do.
    Once(Point2),
    /// As a circle is crossed.
    Twice([Point2; 2]),
}

impl Carriers {
    /// The separate points in common.
    pub fn points(self) -> SmallVec<[Point2; 2]> {
        match self {
            Self::Apart | Self::Coincident => SmallVec::new(),
            Self::Tangent(point) | Self::Once(point) => [point].into_iter().collect(),
            Self::Twice(points) => points.into(),
        }
    }
}

/// Intersects two lines or circles, taking a gap within `tolerance` for contact.
pub fn carriers(a: Carrier, b: Carrier, tolerance: f64) -> Carriers {
    match (a, b) {
        (Carrier::Line(p, along), Carrier::Line(q, other)) => {
            let (sine, offset) = (along.perp(&other), (q - p).perp(&other));
            if sine.abs() > PARALLEL {
                Carriers::Once(p + along * (offset / sine))
            } else if offset.abs() <= tolerance {
                Carriers::Coincident
            } else {
                Carriers::Apart
            }
        }
        (Carrier::Line(p, along), Carrier::Circle(centre, radius))
        | (Carrier::Circle(centre, radius), Carrier::Line(p, along)) => {
            let offset = along.perp(&(p - centre));
            let foot = centre + perpendicular(along) * offset;
            chord(foot, along, radius - offset.abs(), (radius - offset) * (radius + offset), tolerance)
        }
        (Carrier::Circle(p, r), Carrier::Circle(q, s)) => {
            let apart = (q - p).norm();
            if apart <= tolerance {
                return if (r - s).abs() <= tolerance { Carriers::Coincident } else { Carriers::Apart };
            }
            let (toward, reach) = ((q - p) / apart, (apart + (r - s) * (r + s) / apart) / 2.0);
            let overlap = (r + s - apart).min(apart - (r - s).abs());
            let reach = if overlap <= tolerance { r.copysign(reach) } else { reach };
            chord(p + toward * reach, perpendicular(toward), overlap, (r - reach) * (r + reach), tolerance)
        }
    }
}

fn chord(middle: Point2, along: Vector2, overlap: f64, half_squared: f64, tolerance: f64) -> Carriers {
    if overlap < -tolerance {
        Carriers::Apart
    } else if overlap <= tolerance {
        Carriers::Tangent(middle)
    } else {
        let half = along * half_squared.max(0.0).sqrt();
        Carriers::Twice([middle - half, middle + half])
    }
}

/// Points that two segments share: all of them, or of a common stretch its ends and middle.
pub fn segments_meet(a: &Segment, b: &Segment) -> SmallVec<[Point2; 2]> {
    let mut points = match carriers(a.into(), b.into(), COINCIDENT) {
        Carriers::Coincident => [a, b].iter().flat_map(|s| [s.start, s.point(0.5), s.end]).collect(),
        separate => separate.points(),
    };
    points.retain(|point| a.distance(*point) <= COINCIDENT && b.distance(*point) <= COINCIDENT);
    points
}

/// The separate points at which a segment meets the whole line along the unit `direction`.
pub fn segment_meets_line(segment: &Segment, origin: Point2, direction: Vector2) -> SmallVec<[Point2; 2]> {
    let mut points = carriers(segment.into(), Carrier::Line(origin, direction), COINCIDENT).points();
    points.retain(|point| segment.distance(*point) <= COINCIDENT);
    points
}
