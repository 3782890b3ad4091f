//! Straight and circular pieces of a plane contour.

use crate::numeric::{angle_between, angle_near, sin_cos};
use crate::tolerance::{COINCIDENT, SAME_CARRIER};
use crate::{Bounds, Curve, Frame, Point2, Point3, Vector2, perpendicular};
use std::f64::consts::PI;

/// A line or an arc between two points of a plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    /// Where it starts.
    pub start: Point2,
    /// Where it ends.
    pub end: Point2,
    centre: Point2,
    sweep: f64,
}

/// No arc of the radius asked for joins the two points.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("radius {radius} is shorter than half its chord, {half_chord:.3}")]
pub struct RadiusTooShort {
    /// The radius asked for, without its sign.
    pub radius: f64,
    /// The least that would do.
    pub half_chord: f64,
}

impl Segment {
    /// The straight segment.
    pub fn line(start: Point2, end: Point2) -> Self {
        Self { start, end, centre: start, sweep: 0.0 }
    }

    /// The short arc of a signed radius, counter-clockwise if positive; a line if it is 0.
    /// A radius within `rounding` of half the chord gives a half circle.
    pub fn with_radius(
        start: Point2,
        end: Point2,
        radius: f64,
        rounding: f64,
    ) -> Result<Self, RadiusTooShort> {
        let half_chord = (end - start).norm() / 2.0;
        if radius == 0.0 || half_chord == 0.0 {
            return Ok(Self::line(start, end));
        }
        if radius.abs() < half_chord - rounding {
            return Err(RadiusTooShort { radius: radius.abs(), half_chord });
        }
        let rise = if radius.abs() > half_chord + rounding {
            ((radius - half_chord) * (radius + half_chord)).sqrt()
        } else {
            0.0
        };
        let half = (end - start) / 2.0;
        let centre = start + half + perpendicular(half) * (rise.copysign(radius) / half_chord);
        Ok(Self { start, end, centre, sweep: (2.0 * half_chord.atan2(rise)).copysign(radius) })
    }

    /// The arc about `centre` whose signed sweep is nearest to `sweep`.
    pub fn arc(start: Point2, end: Point2, centre: Point2, sweep: f64) -> Self {
        let (from, to) = (start - centre, end - centre);
        if (end - start).norm() <= COINCIDENT {
            return Self::line(start, end);
        }
        Self { start, end, centre, sweep: angle_near(angle_between(from, to), sweep) }
    }

    /// The centre, if it is an arc.
    #[inline]
    pub fn centre(&self) -> Option<Point2> {
        (self.sweep != 0.0).then_some(self.centre)
    }

    /// The angle that it turns through, counter-clockwise; 0 on a line.
    #[inline]
    pub fn sweep(&self) -> f64 {
        self.sweep
    }

    /// An arc's radius, without sign; 0 on a line.
    pub fn radius(&self) -> f64 {
        self.centre().map_or(0.0, |centre| (self.start - centre).norm())
    }

    /// Its length.
    pub fn length(&self) -> f64 {
        if self.sweep == 0.0 { (self.end - self.start).norm() } else { self.radius() * self.sweep.abs() }
    }

    /// The point a `fraction` of the way along.
    pub fn point(&self, fraction: f64) -> Point2 {
        match self.centre() {
            _ if fraction == 1.0 => self.end,
            None => self.start + (self.end - self.start) * fraction,
            Some(centre) => centre + self.arm(fraction),
        }
    }

    fn arm(&self, fraction: f64) -> Vector2 {
        if fraction == 1.0 {
            return self.end - self.centre;
        }
        let (sin, cos) = sin_cos(self.sweep * fraction);
        let arm = self.start - self.centre;
        arm * cos + perpendicular(arm) * sin
    }

    /// The unit direction of travel a `fraction` of the way along.
    pub fn tangent(&self, fraction: f64) -> Vector2 {
        match self.centre() {
            None => (self.end - self.start).normalize(),
            Some(_) => perpendicular(self.arm(fraction)).normalize() * self.sweep.signum(),
        }
    }

    /// The angle turned, counter-clockwise, on passing from its end to `next`.
    pub fn turn_to(&self, next: &Self) -> f64 {
        let (from, to) = (self.tangent(1.0), next.tangent(0.0));
        angle_between(from, to)
    }

    /// The fraction of the way along its whole line or circle that is nearest to `point`.
    pub fn fraction_at(&self, point: Point2) -> f64 {
        match self.centre() {
            None => {
                (point - self.start).dot(&(self.end - self.start)) / (self.end - self.start).norm_squared()
            }
            Some(centre) => {
                let (from, to) = (self.start - centre, point - centre);
                angle_near(angle_between(from, to), self.sweep / 2.0) / self.sweep
            }
        }
    }

    /// The earlier name of [`Self::fraction_at`].
    pub fn share(&self, point: Point2) -> f64 {
        self.fraction_at(point)
    }

    /// How far `point` is from it.
    pub fn distance(&self, point: Point2) -> f64 {
        let fraction = if self.start == self.end { 0.0 } else { self.fraction_at(point).clamp(0.0, 1.0) };
        (point - self.point(fraction)).norm()
    }

    /// The same piece, run backwards.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self { start: self.end, end: self.start, centre: self.centre, sweep: -self.sweep }
    }

    /// Its image under a rigid motion of the plane, or a reflection if `mirrors`.
    #[must_use]
    pub fn mapped(&self, map: impl Fn(Point2) -> Point2, mirrors: bool) -> Self {
        let sweep = if mirrors { -self.sweep } else { self.sweep };
        Self { start: map(self.start), end: map(self.end), centre: map(self.centre), sweep }
    }

    /// The stretch between two fractions of the way along.
    #[must_use]
    pub fn between(&self, from: f64, to: f64) -> Self {
        Self {
            start: self.point(from),
            end: self.point(to),
            centre: self.centre,
            sweep: self.sweep * (to - from),
        }
    }

    /// One segment for this and the `next`, if they share a line or at most half of a circle.
    pub fn joined(&self, next: &Self) -> Option<Self> {
        let whole = Self { end: next.end, sweep: self.sweep + next.sweep, ..*self };
        let continues = match (self.centre(), next.centre()) {
            (None, None) => whole.length() > self.length() && whole.distance(self.end) <= SAME_CARRIER,
            (Some(a), Some(b)) => {
                (a - b).norm() <= SAME_CARRIER
                    && self.sweep * next.sweep > 0.0
                    && (whole.sweep.abs() - PI) * self.radius() <= COINCIDENT
            }
            _ => false,
        };
        continues.then_some(whole)
    }

    /// The signed area swept by a line from `pivot` to a point that runs along it.
    pub fn swept_area(&self, pivot: Point2) -> f64 {
        let triangle = (self.start - pivot).perp(&(self.end - pivot));
        let cap = self.centre().map_or(0.0, |_| self.radius().powi(2) * (self.sweep - self.sweep.sin()));
        (triangle + cap) / 2.0
    }

    /// It as a curve in space with its parameter range, on the level at `height` in `frame`.
    #[inline]
    pub fn lifted(&self, frame: &Frame, height: f64) -> (Curve, [f64; 2]) {
        let start = frame.lift(self.start, height);
        let Some(centre) = self.centre() else {
            return Curve::line_between(start, frame.lift(self.end, height));
        };
        let (arm, radius) = (self.start - centre, self.radius());
        let x = frame.x * (arm.x / radius) + frame.y * (arm.y / radius);
        let frame = Frame::from_zx(frame.lift(centre, height), frame.z * self.sweep.signum(), x);
        (Curve::Circle { frame, radius }, [0.0, self.sweep.abs()])
    }

    /// Its bounds, at z = 0.
    #[inline]
    pub fn bounds(&self) -> Bounds {
        let at = |point: Point2| Bounds::at(Point3::new(point.x, point.y, 0.0));
        let mut bounds = at(self.start).union(&at(self.end));
        if self.sweep != 0.0 {
            let (from, to, sense) = (self.start - self.centre, self.end - self.centre, self.sweep.signum());
            let radius = from.norm();
            for way in [Vector2::x(), Vector2::y(), -Vector2::x(), -Vector2::y()] {
                let (is_past_start, is_before_end) =
                    (from.perp(&way) * sense > 0.0, way.perp(&to) * sense > 0.0);
                let is_on_arc = match self.sweep.abs() > PI {
                    true => is_past_start || is_before_end,
                    false => is_past_start && is_before_end,
                };
                if is_on_arc {
                    bounds = bounds.union(&at(self.centre + way * radius));
                }
            }
        }
        bounds
    }
}
