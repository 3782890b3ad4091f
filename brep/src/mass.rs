//! Volume, area and centroid, integrated over the exact faces.
//!
//! The divergence theorem turns each into an integral over the faces, and Green's theorem turns
//! that into one along the edges, of an inner integral along v.

use crate::{Coedge, FaceId, Solid};
use std::f64::consts::PI;
use std::ops::{Add, Mul};
use steelkern_kernel::numeric::{GAUSS_2, GAUSS_3, GAUSS_8, lerp};
use steelkern_kernel::{Point2, Point3, Surface, Vector3};

/// The size and balance of a solid of unit density.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MassProperties {
    /// In mm³.
    pub volume: f64,
    /// In mm².
    pub area: f64,
    /// The centre of the volume; the origin if there is none.
    pub centroid: Point3,
}

/// Integrals over a region of a surface, and over the cone from a pivot to it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Integrals {
    pub area: f64,
    pub volume: f64,
    moment: Vector3,
}

impl Add for Integrals {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            area: self.area + other.area,
            volume: self.volume + other.volume,
            moment: self.moment + other.moment,
        }
    }
}

impl Mul<f64> for Integrals {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { area: self.area * factor, volume: self.volume * factor, moment: self.moment * factor }
    }
}

/// How much work goes into an integral.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Accuracy {
    /// Good for the sign of all but the thinnest regions.
    Rough,
    /// Good to rounding.
    Full,
}

impl Solid {
    /// Its volume, area and centroid.
    pub fn mass_properties(&self) -> MassProperties {
        let pivot = self.vertices.first().copied().unwrap_or_default();
        let total = self.integrate_faces(self.face_ids(), pivot);
        let centroid =
            if total.volume == 0.0 { Point3::origin() } else { pivot + total.moment / total.volume };
        MassProperties { volume: total.volume, area: total.area, centroid }
    }

    /// The area of one face.
    pub fn face_area(&self, face: FaceId) -> f64 {
        self.integrate_faces([face], Point3::origin()).area
    }

    pub(crate) fn integrate_faces(
        &self,
        faces: impl IntoIterator<Item = FaceId>,
        pivot: Point3,
    ) -> Integrals {
        let loops =
            faces.into_iter().flat_map(|id| self[id].loops.iter().map(move |chain| (&self[id], chain)));
        loops.fold(Integrals::default(), |sum, (face, chain)| {
            sum + self.integrate_loop(
                &self[face.surface],
                face.reversed,
                chain.coedges(),
                pivot,
                Accuracy::Full,
            )
        })
    }

    /// The integrals over what one loop encloses. Those of a hole's loop have a negative area.
    pub(crate) fn integrate_loop(
        &self,
        surface: &Surface,
        reversed: bool,
        chain: &[Coedge],
        pivot: Point3,
        accuracy: Accuracy,
    ) -> Integrals {
        let Some(&first) = chain.first() else { return Integrals::default() };
        let base = base_line(surface, self[self.ends(first)[0]]);
        let is_patch = matches!(surface, Surface::Patch(_));
        let (curved_rule, span) =
            if accuracy == Accuracy::Full { (GAUSS_8, PI / 6.0) } else { (GAUSS_3, 1.1 * PI) };
        let inner_rule = if is_patch { curved_rule } else { GAUSS_2 };
        let mut sum = Integrals::default();
        for coedge in chain {
            let edge = &self[coedge.edge];
            if edge.is_line() && surface.revolved().is_some() {
                continue;
            }
            let rule = if edge.is_line() && !is_patch { GAUSS_2 } else { curved_rule };
            for pair in edge.curve.breaks(edge.range, span).windows(2) {
                for &(share, weight) in rule {
                    let (point, velocity) = edge.curve.evaluate(lerp([pair[0], pair[1]], share));
                    let du = surface.parameter_rates(point, velocity).x * weight * (pair[1] - pair[0]);
                    if du != 0.0 {
                        let strip =
                            integrate_along_v(surface, surface.parameters(point), base, pivot, inner_rule);
                        sum = sum + strip * if coedge.forward { -du } else { du };
                    }
                }
            }
        }
        if reversed {
            sum.area = -sum.area;
        }
        sum
    }
}

/// The v from which inner integrals start. Any would do, but where the surface shrinks to a point
/// or a line, starting there spares integrating along it; otherwise nearby loses fewest digits.
fn base_line(surface: &Surface, near: Point3) -> f64 {
    match surface {
        Surface::Cone { radius, slope, .. } => -radius / slope,
        Surface::Patch(patch) => {
            let least_speed = |v: f64| {
                patch.range().map(|u| patch.evaluate(u, v).1.norm()).into_iter().fold(f64::MAX, f64::min)
            };
            if least_speed(-1.0) < least_speed(1.0) { -1.0 } else { 1.0 }
        }
        _ => surface.parameters(near).y,
    }
}

#[inline]
fn integrate_along_v(
    surface: &Surface,
    to: Point2,
    base: f64,
    pivot: Point3,
    rule: &[(f64, f64)],
) -> Integrals {
    rule.iter().fold(Integrals::default(), |sum, &(share, weight)| {
        let (point, along_u, along_v) = surface.evaluate(Point2::new(to.x, lerp([base, to.y], share)));
        let (normal, arm) = (along_u.cross(&along_v), point - pivot);
        let volume = arm.dot(&normal) / 3.0;
        sum + Integrals { area: normal.norm(), volume, moment: arm * (0.75 * volume) }
            * (weight * (to.y - base))
    })
}
