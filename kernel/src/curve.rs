//! Curves in space.

use crate::numeric::{angle_near, bracketed_root, lerp, sin_cos};
use crate::tolerance::FIT;
use crate::{Bounds, Frame, Point3, Spline, Vector2, Vector3};
use smallvec::SmallVec;
use std::f64::consts::PI;
use std::sync::Arc;

/// A spline this near to its chord is a line: the errors of its ends and its middle add up.
const STRAIGHT: f64 = 5.0 * FIT;

/// An unbounded or closed curve. Its users keep the range of parameters that they mean.
///
/// There will be no more kinds, so a match can be complete: [`Self::Spline`] stands for any other.
#[derive(Clone, Debug, PartialEq)]
pub enum Curve {
    /// Parametrised by length.
    Line {
        /// The point at 0.
        origin: Point3,
        /// A unit vector.
        direction: Vector3,
    },
    /// Parametrised by the angle from the frame's x toward its y.
    Circle {
        /// Its centre and plane.
        frame: Frame,
        /// Its radius.
        radius: f64,
    },
    /// `major`·cos t along the frame's x, plus `minor`·sin t along its y.
    Ellipse {
        /// Its centre and axes.
        frame: Frame,
        /// The longer half axis.
        major: f64,
        /// The shorter.
        minor: f64,
    },
    /// Any other.
    Spline(Arc<Spline>),
}

impl Curve {
    /// The line from `start` to `end`, and its range.
    #[inline]
    pub fn line_between(start: Point3, end: Point3) -> (Self, [f64; 2]) {
        let length = (end - start).norm();
        (Self::Line { origin: start, direction: (end - start) / length }, [0.0, length])
    }

    /// A spline and its range; or the line and its range, if the spline is straight.
    pub fn from_spline(spline: Spline) -> (Self, [f64; 2]) {
        let range = spline.range();
        let (line, length) = Self::line_between(spline.evaluate(range[0]).0, spline.evaluate(range[1]).0);
        let mut samples =
            spline.knots().windows(2).flat_map(|pair| [0.2, 0.5, 0.9].map(|s| lerp([pair[0], pair[1]], s)));
        if length[1] > 0.0 && samples.all(|t| line.distance(spline.evaluate(t).0, length) <= STRAIGHT) {
            (line, length)
        } else {
            (Self::Spline(Arc::new(spline)), range)
        }
    }

    /// The frame and half axes of a circle or an ellipse.
    #[inline]
    pub fn conic(&self) -> Option<(&Frame, f64, f64)> {
        match self {
            Self::Circle { frame, radius } => Some((frame, *radius, *radius)),
            Self::Ellipse { frame, major, minor } => Some((frame, *major, *minor)),
            _ => None,
        }
    }

    /// The point at `t` and its derivative.
    #[inline]
    pub fn evaluate(&self, t: f64) -> (Point3, Vector3) {
        let conic = |frame: &Frame, a: f64, b: f64| {
            let (sin, cos) = sin_cos(t);
            (
                frame.origin + frame.x * (a * cos) + frame.y * (b * sin),
                frame.y * (b * cos) - frame.x * (a * sin),
            )
        };
        match self {
            Self::Line { origin, direction } => (origin + direction * t, *direction),
            Self::Circle { frame, radius } => conic(frame, *radius, *radius),
            Self::Ellipse { frame, major, minor } => conic(frame, *major, *minor),
            Self::Spline(spline) => spline.evaluate(t),
        }
    }

    /// The point at `t`.
    #[inline]
    pub fn point(&self, t: f64) -> Point3 {
        // Lines are most of all curves, and small enough to be worked out in place.
        if let Self::Line { origin, direction } = self {
            origin + direction * t
        } else {
            self.point_of_any(t)
        }
    }

    #[inline(never)]
    fn point_of_any(&self, t: f64) -> Point3 {
        if let Self::Spline(spline) = self { spline.point(t) } else { self.evaluate(t).0 }
    }

    /// The parameter of a point on or very near the curve: the one nearest to `range` if the
    /// curve is closed. Only a spline's is held within the range.
    #[inline]
    pub fn parameter(&self, point: Point3, range: [f64; 2]) -> f64 {
        match self {
            Self::Line { origin, direction } => (point - origin).dot(direction),
            _ => self.parameter_on_any(point, range),
        }
    }

    #[inline(never)]
    fn parameter_on_any(&self, point: Point3, range: [f64; 2]) -> f64 {
        let conic = |frame: &Frame, a: f64, b: f64| {
            let local = frame.local_point(point);
            angle_near((local.y * a).atan2(local.x * b), lerp(range, 0.5))
        };
        match self {
            Self::Line { origin, direction } => (point - origin).dot(direction),
            Self::Circle { frame, .. } => conic(frame, 1.0, 1.0),
            Self::Ellipse { frame, major, minor } => {
                // Scaling to a circle moves a point that is just off a flat ellipse far along it.
                let t = conic(frame, *major, *minor);
                let (at, slope) = self.evaluate(t);
                t + (point - at).dot(&slope) / slope.norm_squared()
            }
            Self::Spline(spline) => spline.nearest(point, range),
        }
    }

    /// The parameter in `range` that is nearest to any `point`.
    pub fn nearest(&self, point: Point3, range: [f64; 2]) -> f64 {
        if matches!(self, Self::Line { .. } | Self::Circle { .. }) {
            return self.parameter(point, range).max(range[0]).min(range[1]);
        }
        let distance = |t: &f64| (self.point(*t) - point).norm_squared();
        let places =
            self.sign_changes(range, |at, velocity| (at - point).dot(&velocity)).into_iter().chain(range);
        places.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(range[0])
    }

    /// How far `point` is from the stretch `range`: exact when near, never too little.
    #[inline]
    pub fn distance(&self, point: Point3, range: [f64; 2]) -> f64 {
        (self.point(self.parameter(point, range).max(range[0]).min(range[1])) - point).norm()
    }

    /// Rising parameters, both ends of `range` included, between which the curve is smooth and,
    /// for a conic, spans at most `angle`, which is taken to be at least 0.001.
    pub fn breaks(&self, range: [f64; 2], angle: f64) -> SmallVec<[f64; 8]> {
        const LEAST_ANGLE: f64 = 1e-3;
        let mut breaks = SmallVec::new();
        breaks.push(range[0]);
        match self {
            Self::Line { .. } => {}
            Self::Spline(spline) => {
                breaks.extend(spline.knots().iter().copied().filter(|&t| range[0] < t && t < range[1]))
            }
            _ => {
                let count = ((range[1] - range[0]).min(2.0 * PI) / angle.max(LEAST_ANGLE)).ceil() as usize;
                breaks.extend((1..count).map(|i| lerp(range, i as f64 / count as f64)));
            }
        }
        breaks.push(range[1]);
        breaks
    }

    /// The rising parameters inside `range` at which it turns back along `direction`.
    pub fn turning_points(&self, range: [f64; 2], direction: Vector3) -> SmallVec<[f64; 4]> {
        if let Some((frame, a, b)) = self.conic() {
            let (along_x, along_y) = (a * frame.x.dot(&direction), b * frame.y.dot(&direction));
            if along_x == 0.0 && along_y == 0.0 {
                return SmallVec::new();
            }
            let phase = along_y.atan2(along_x);
            let first = phase + ((range[0] - phase) / PI).floor() * PI;
            return (0..4)
                .map(|i| first + PI * f64::from(i))
                .filter(|&t| range[0] < t && t < range[1])
                .collect();
        }
        match self {
            Self::Spline(spline) => {
                self.sign_changes_by_span(range, |middle| spline.rate_along(direction, middle))
            }
            _ => SmallVec::new(),
        }
    }

    /// The rising parameters inside `range` at which a function of the point and the derivative
    /// changes sign. It must vary no faster than the curve turns.
    pub fn sign_changes(&self, range: [f64; 2], f: impl Fn(Point3, Vector3) -> f64) -> SmallVec<[f64; 4]> {
        let value = |t: f64| {
            let (point, slope) = self.evaluate(t);
            f(point, slope)
        };
        self.sign_changes_by_span(range, |_| value)
    }

    /// The same for a function of the parameter, which `on_span` makes from the middle of each smooth span.
    fn sign_changes_by_span<F: Fn(f64) -> f64>(
        &self,
        range: [f64; 2],
        on_span: impl Fn(f64) -> F,
    ) -> SmallVec<[f64; 4]> {
        const SAMPLES_PER_SPAN: usize = 4;
        let (mut found, mut last) = (SmallVec::new(), None);
        for span in self.breaks(range, PI / 4.0).windows(2) {
            let value = on_span(span[0].midpoint(span[1]));
            let last = last.get_or_insert_with(|| (range[0], value(range[0])));
            for i in 1..=SAMPLES_PER_SPAN {
                let t = lerp([span[0], span[1]], i as f64 / SAMPLES_PER_SPAN as f64);
                let next = (t, value(t));
                if last.1 * next.1 < 0.0 {
                    found.push(bracketed_root(&value, *last, next));
                }
                if next.1 != 0.0 {
                    *last = next;
                }
            }
        }
        found.retain(|t| range[0] < *t && *t < range[1]);
        found
    }

    /// The least box round the stretch `range`.
    #[inline]
    pub fn bounds(&self, range: [f64; 2]) -> Bounds {
        match self {
            Self::Line { .. } => Bounds::at(self.point(range[0])).union(&Bounds::at(self.point(range[1]))),
            _ => self.bounds_of_any(range),
        }
    }

    fn bounds_of_any(&self, range: [f64; 2]) -> Bounds {
        /// Less than half a turn, with room for rounding.
        const TURNS_BACK_ONCE: f64 = 0.9 * PI;
        let [(start, leaving), (end, arriving)] = range.map(|t| self.evaluate(t));
        let mut bounds = Bounds::around([start, end]);
        for axis in 0..3 {
            if let Some((frame, a, b)) = self.conic().filter(|_| range[1] - range[0] < TURNS_BACK_ONCE) {
                if leaving[axis] * arriving[axis] < 0.0 {
                    let reach = Vector2::new(a * frame.x[axis], b * frame.y[axis]).norm();
                    let extreme = frame.origin[axis] + reach.copysign(leaving[axis]);
                    (bounds.min[axis], bounds.max[axis]) =
                        (bounds.min[axis].min(extreme), bounds.max[axis].max(extreme));
                }
            } else {
                for t in self.turning_points(range, Vector3::ith(axis, 1.0)) {
                    bounds = bounds.union(&Bounds::at(self.point(t)));
                }
            }
        }
        bounds
    }

    /// Its image under a rigid motion, with the same parameters.
    #[must_use]
    pub fn placed(&self, place: &Frame) -> Self {
        match self {
            Self::Line { origin, direction } => {
                Self::Line { origin: place.point(*origin), direction: place.vector(*direction) }
            }
            Self::Circle { frame, radius } => Self::Circle { frame: place.place(frame), radius: *radius },
            Self::Ellipse { frame, major, minor } => {
                Self::Ellipse { frame: place.place(frame), major: *major, minor: *minor }
            }
            Self::Spline(spline) => Self::Spline(Arc::new(spline.placed(place))),
        }
    }
}
