//! Surfaces, each both as a map from parameters and as a signed distance.

use crate::numeric::lerp;
use crate::{Bounds, Frame, Patch, Point2, Point3, Pole, Vector2, Vector3};
use std::sync::Arc;

/// A surface. Its normal is ∂/∂u × ∂/∂v, and points away from the axis of a round one.
///
/// There will be no more kinds, so a match can be complete: [`Self::Patch`] stands for any other.
#[derive(Clone, Debug, PartialEq)]
pub enum Surface {
    /// u along the frame's x and v along its y.
    Plane(Frame),
    /// u the angle from the frame's x, and v along its z.
    Cylinder {
        /// Its axis, as z.
        frame: Frame,
        /// Its radius.
        radius: f64,
    },
    /// One nappe, with parameters as on a cylinder.
    Cone {
        /// Its axis, as z, pointing the way it widens.
        frame: Frame,
        /// Its radius at v = 0.
        radius: f64,
        /// How much the radius grows for each unit of v; positive.
        slope: f64,
    },
    /// Any other.
    Patch(Arc<Patch>),
}

impl Surface {
    /// The plane through `point` with the unit `normal`.
    pub fn plane(point: Point3, normal: Vector3) -> Self {
        Self::Plane(Frame::about(point, normal))
    }

    /// The frame, radius and slope of a cylinder or a cone.
    #[inline]
    pub fn revolved(&self) -> Option<(&Frame, f64, f64)> {
        match self {
            Self::Cylinder { frame, radius } => Some((frame, *radius, 0.0)),
            Self::Cone { frame, radius, slope } => Some((frame, *radius, *slope)),
            _ => None,
        }
    }

    /// A cone's tip.
    pub fn apex(&self) -> Option<Point3> {
        match self {
            Self::Cone { frame, radius, slope } => Some(frame.origin - frame.z * (radius / slope)),
            _ => None,
        }
    }

    /// Where it shrinks to a point: at a cone's apex, or at the [poles](Patch::poles) of a patch.
    pub fn poles(&self) -> impl Iterator<Item = Pole> {
        let (apex, poles) = match self {
            Self::Cone { radius, slope, .. } => (
                self.apex().map(|point| Pole { point, axis: 1, value: -radius / slope, is_last: false }),
                &[][..],
            ),
            Self::Patch(patch) => (None, patch.poles()),
            Self::Plane(_) | Self::Cylinder { .. } => (None, &[][..]),
        };
        apex.into_iter().chain(poles.iter().copied())
    }

    /// For u and for v, the step that leads right round it, if it is closed that way.
    pub fn periods(&self) -> [Option<f64>; 2] {
        match self {
            Self::Plane(_) => [None; 2],
            Self::Cylinder { .. } | Self::Cone { .. } => [Some(std::f64::consts::TAU), None],
            Self::Patch(patch) => patch.periods(),
        }
    }

    /// The point at `at` and its derivatives in u and v.
    #[inline]
    pub fn evaluate(&self, at: Point2) -> (Point3, Vector3, Vector3) {
        let revolved = |frame: &Frame, radius: f64, slope: f64| {
            let ((outward, around), reach) = (frame.radial(at.x), radius + slope * at.y);
            (frame.origin + outward * reach + frame.z * at.y, around * reach, frame.z + outward * slope)
        };
        match self {
            Self::Plane(frame) => (frame.origin + frame.x * at.x + frame.y * at.y, frame.x, frame.y),
            Self::Cylinder { frame, radius } => revolved(frame, *radius, 0.0),
            Self::Cone { frame, radius, slope } => revolved(frame, *radius, *slope),
            Self::Patch(patch) => patch.evaluate(at.x, at.y),
        }
    }

    /// The point at `at`.
    #[inline]
    pub fn point(&self, at: Point2) -> Point3 {
        self.evaluate(at).0
    }

    /// The parameters of a point on or very near it; an angle is from −π to π.
    #[inline]
    pub fn parameters(&self, point: Point3) -> Point2 {
        match self {
            Self::Plane(frame) => {
                let offset = point - frame.origin;
                Point2::new(offset.dot(&frame.x), offset.dot(&frame.y))
            }
            Self::Cylinder { frame, .. } | Self::Cone { frame, .. } => {
                let local = frame.local_point(point);
                Point2::new(local.y.atan2(local.x), local.z)
            }
            Self::Patch(patch) => patch.parameters(point),
        }
    }

    /// How the parameters change as a point of it moves with `velocity`.
    #[inline(always)]
    pub fn parameter_rates(&self, point: Point3, velocity: Vector3) -> Vector2 {
        match self {
            Self::Plane(frame) => Vector2::new(velocity.dot(&frame.x), velocity.dot(&frame.y)),
            Self::Cylinder { frame, .. } | Self::Cone { frame, .. } => {
                let (arm, rate) = (frame.local_point(point).coords.xy(), frame.local_vector(velocity));
                Vector2::new(arm.perp(&rate.xy()) / arm.norm_squared().max(f64::MIN_POSITIVE), rate.z)
            }
            Self::Patch(patch) => parameter_rates_on_patch(patch, point, velocity),
        }
    }

    /// How far `point` is from it along its normal, and that unit normal.
    #[inline(always)]
    pub fn distance_and_normal(&self, point: Point3) -> (f64, Vector3) {
        match self {
            // These are nearly all surfaces, and small enough to be worked out in place.
            Self::Plane(frame) => ((point - frame.origin).dot(&frame.z), frame.z),
            Self::Cylinder { frame, radius } => {
                let offset = point - frame.origin;
                let arm = offset - frame.z * offset.dot(&frame.z);
                let reach = arm.norm();
                (reach - radius, if reach > 0.0 { arm / reach } else { frame.x })
            }
            _ => self.distance_and_normal_of_any(point),
        }
    }

    /// The earlier name of [`Self::distance_and_normal`].
    #[inline]
    pub fn gauge(&self, point: Point3) -> (f64, Vector3) {
        self.distance_and_normal(point)
    }

    #[inline(never)]
    fn distance_and_normal_of_any(&self, point: Point3) -> (f64, Vector3) {
        let revolved = |frame: &Frame, radius: f64, slope: f64| {
            let offset = point - frame.origin;
            let height = offset.dot(&frame.z);
            let arm = offset - frame.z * height;
            let reach = arm.norm();
            let outward = if reach > 0.0 { arm / reach } else { frame.x };
            let cosine = if slope == 0.0 { 1.0 } else { (1.0 + slope * slope).sqrt().recip() };
            ((reach - radius - slope * height) * cosine, (outward - frame.z * slope) * cosine)
        };
        match self {
            Self::Plane(frame) => ((point - frame.origin).dot(&frame.z), frame.z),
            Self::Cylinder { frame, radius } => revolved(frame, *radius, 0.0),
            Self::Cone { frame, radius, slope } => revolved(frame, *radius, *slope),
            Self::Patch(patch) => {
                let (foot, normal) = patch.point_and_normal(patch.parameters(point));
                ((point - foot).dot(&normal), normal)
            }
        }
    }

    /// How far `point` is from it, positive on the side of its normal.
    #[inline(always)]
    pub fn signed_distance(&self, point: Point3) -> f64 {
        match self {
            // The commonest two need no division.
            Self::Plane(frame) => (point - frame.origin).dot(&frame.z),
            Self::Cylinder { frame, radius } => (point - frame.origin).cross(&frame.z).norm() - radius,
            _ => self.distance_and_normal_of_any(point).0,
        }
    }

    /// Whether `point` is within `tolerance` of it. Unlike [`Self::signed_distance`], this knows
    /// where a patch ends.
    #[inline(always)]
    pub fn touches(&self, point: Point3, tolerance: f64) -> bool {
        match self {
            Self::Patch(patch) => patch.distance(point) <= tolerance,
            _ => self.signed_distance(point).abs() <= tolerance,
        }
    }

    /// The unit normal nearest to `point`.
    #[inline]
    pub fn normal(&self, point: Point3) -> Vector3 {
        self.distance_and_normal(point).1
    }

    /// How fast it curves toward its normal on leaving `point` along the unit tangent `direction`.
    pub fn curvature(&self, point: Point3, direction: Vector3) -> f64 {
        /// A step over which a patch's sag stands well clear of its fitting error.
        const STEP: f64 = 0.02;
        match self {
            Self::Plane(_) => 0.0,
            Self::Cylinder { frame, .. } | Self::Cone { frame, .. } => {
                let (arm, rate) = (frame.local_point(point).coords.xy(), frame.local_vector(direction).xy());
                let slope = self.revolved().map_or(0.0, |(_, _, slope)| slope);
                -arm.perp(&rate).powi(2) / (arm.norm().powi(3) * (1.0 + slope * slope).sqrt())
            }
            Self::Patch(_) => {
                2.0 * (self.signed_distance(point) - self.signed_distance(point + direction * STEP))
                    / (STEP * STEP)
            }
        }
    }

    /// Whether it is within `tolerance` of `other` throughout `region`, whichever way they face.
    pub fn coincides(&self, other: &Self, region: &Bounds, tolerance: f64) -> bool {
        let centre = region.centre();
        match (self, other) {
            (Self::Plane(a), Self::Plane(b)) => {
                let side = a.z.dot(&b.z).signum();
                let offset = self.signed_distance(centre) - side * other.signed_distance(centre);
                a.z.dot(&b.z).abs() > 0.5 && offset.abs() + region.reach(a.z - b.z * side) <= tolerance
            }
            (Self::Patch(a), Self::Patch(b)) => {
                let lies_on = |patch: &Patch, surface: &Self| {
                    let mut grid = (0..9).map(|i| (f64::from(i / 3) / 2.0, f64::from(i % 3) - 1.0));
                    grid.all(|(fraction, v)| {
                        surface.touches(patch.evaluate(lerp(patch.range(), fraction), v).0, tolerance)
                    })
                };
                Arc::ptr_eq(a, b) || (lies_on(a, other) && lies_on(b, self))
            }
            _ => {
                let (Some((a, radius_a, slope_a)), Some((b, radius_b, slope_b))) =
                    (self.revolved(), other.revolved())
                else {
                    return false;
                };
                let reach = region.size().norm() / 2.0;
                let height = a.z.dot(&(centre - a.origin));
                let on_axis = b.local_point(a.origin + a.z * height);
                (a.z.cross(&b.z).norm() + (a.z * slope_a - b.z * slope_b).norm()) * reach <= tolerance
                    && on_axis.coords.xy().norm() <= tolerance
                    && (radius_a + slope_a * height - radius_b - slope_b * on_axis.z).abs() <= tolerance
            }
        }
    }

    /// Its image under a rigid motion, with the same parameters.
    #[must_use]
    pub fn placed(&self, place: &Frame) -> Self {
        match self {
            Self::Plane(frame) => Self::Plane(place.place(frame)),
            Self::Cylinder { frame, radius } => Self::Cylinder { frame: place.place(frame), radius: *radius },
            Self::Cone { frame, radius, slope } => {
                Self::Cone { frame: place.place(frame), radius: *radius, slope: *slope }
            }
            Self::Patch(patch) => Self::Patch(Arc::new(patch.placed(place))),
        }
    }
}

fn parameter_rates_on_patch(patch: &Patch, point: Point3, velocity: Vector3) -> Vector2 {
    let at = patch.parameters(point);
    let (_, along_u, along_v) = patch.evaluate(at.x, at.y);
    let normal = along_u.cross(&along_v);
    Vector2::new(velocity.cross(&along_v).dot(&normal), along_u.cross(&velocity).dot(&normal))
        / normal.norm_squared().max(f64::MIN_POSITIVE)
}
