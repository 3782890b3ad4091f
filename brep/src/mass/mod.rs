//! Volume, area and centroid, integrated over the exact faces.
//!
//! The divergence theorem turns each into an integral over the faces, and Green's theorem turns
//! that into one along the edges, of an inner integral along v. Lines and conics on planes, and
//! lines and circles on cylinders, which are nearly all edges, have closed forms.

mod cylinders;
mod patches;
mod planes;

use crate::chart::{Chart, tip};
use crate::{Coedge, Edge, FaceId, Solid};
use std::f64::consts::PI;
use std::ops::{Add, Mul};
use steelkern_kernel::numeric::{GAUSS_2, GAUSS_3, GAUSS_8, Rule, lerp};
use steelkern_kernel::tolerance::COINCIDENT;
use steelkern_kernel::{Bounds, Curve, PatchShape, Point2, Point3, Surface, Vector3};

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

impl Accuracy {
    /// For a curved edge.
    fn rule(self) -> Rule {
        if self == Self::Full { GAUSS_8 } else { GAUSS_3 }
    }
}

impl Solid {
    /// Its volume, area and centroid.
    pub fn mass_properties(&self) -> MassProperties {
        // What leaks through a gap grows with its distance from the pivot.
        let pivot = match self.vertices.first() {
            Some(_) if self.gap > 0.0 => Bounds::around(self.vertices.iter().copied()).centre(),
            first => first.copied().unwrap_or_default(),
        };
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
    #[inline(always)]
    pub(crate) fn integrate_loop(
        &self,
        surface: &Surface,
        reversed: bool,
        chain: &[Coedge],
        pivot: Point3,
        accuracy: Accuracy,
    ) -> Integrals {
        let Some(&first) = chain.first() else { return Integrals::default() };
        let corner = self[self.ends(first)[0]];
        let sign = if reversed { -1.0 } else { 1.0 };
        if let Surface::Plane(plane) = surface
            && let Some(flat) = self.integrate_flat_loop(plane.z, corner, chain, pivot, accuracy)
        {
            return Integrals { area: flat.area * sign, ..flat };
        }
        if let Surface::Cylinder { frame, radius } = surface
            && let Some(sum) =
                self.integrate_arcs_and_rulings((surface, frame, *radius), corner, chain, pivot)
        {
            return Integrals { area: sum.area * sign, ..sum };
        }
        self.integrate_any_loop(surface, sign, chain, pivot, accuracy)
    }

    fn integrate_any_loop(
        &self,
        surface: &Surface,
        sign: f64,
        chain: &[Coedge],
        pivot: Point3,
        accuracy: Accuracy,
    ) -> Integrals {
        if let Surface::Patch(patch) = surface
            && !matches!(patch.shape(), PatchShape::Fitted)
        {
            let sum = self.integrate_on_patch((surface, patch), chain, pivot, accuracy);
            return Integrals { area: sum.area * sign, ..sum };
        }
        let base = base_line(surface, chain.iter().map(|&coedge| self[self.ends(coedge)[0]]));
        let is_patch = matches!(surface, Surface::Patch(_));
        let (curved_rule, span) =
            (accuracy.rule(), if accuracy == Accuracy::Full { PI / 6.0 } else { 1.1 * PI });
        let inner_rule = if is_patch { curved_rule } else { GAUSS_2 };
        let mut sum = Integrals::default();
        for coedge in chain {
            let edge = &self[coedge.edge];
            if is_ruling(surface, &edge.curve) {
                continue;
            }
            if let Surface::Cylinder { frame, radius } = surface
                && let Some(strip) = self.strip_under_arc(*coedge, (frame, *radius), base, pivot)
            {
                sum = sum + strip;
                continue;
            }
            if let Some(strip) = self.patch_strip(surface, edge, base, pivot, curved_rule) {
                sum = sum + strip * if coedge.forward { -1.0 } else { 1.0 };
                continue;
            }
            let rule = if edge.is_line() && !is_patch { GAUSS_2 } else { curved_rule };
            for pair in edge.curve.breaks(edge.range, span).windows(2) {
                for &(fraction, weight) in rule {
                    let (point, velocity) = edge.curve.evaluate(lerp([pair[0], pair[1]], fraction));
                    let du = surface.parameter_rates(point, velocity).x * weight * (pair[1] - pair[0]);
                    if self.gap > COINCIDENT {
                        let leak = sliver([surface.point(surface.parameters(point)), point], velocity, pivot);
                        sum = sum
                            + leak * (weight * (pair[1] - pair[0]) * if coedge.forward { 1.0 } else { -1.0 });
                    }
                    if du != 0.0 {
                        let strip = column_to(surface, point, base, pivot, inner_rule);
                        sum = sum + strip * if coedge.forward { -du } else { du };
                    }
                }
            }
        }
        Integrals { area: sum.area * sign, ..sum }
    }

    /// The strip between `base` and a straight edge along a patch's least or greatest v. It is integrated
    /// in u itself, which on the axis of a sharp bend is no smooth function of length.
    fn patch_strip(
        &self,
        surface: &Surface,
        edge: &Edge,
        base: f64,
        pivot: Point3,
        rule: Rule,
    ) -> Option<Integrals> {
        let (Surface::Patch(patch), true) = (surface, edge.is_line()) else { return None };
        let chart = Chart::new(surface, [edge].into_iter());
        let [from, to] = [0, 1].map(|end| chart.vertex_parameters(self, surface, edge, end));
        let v = from.y.signum();
        let is_on_boundary =
            |at: Point2| (patch.evaluate(at.x, v).0 - surface.point(at)).norm() <= COINCIDENT;
        if to.y.signum() != v
            || ![from, to].into_iter().all(is_on_boundary)
            || !is_on_boundary(surface.parameters(edge.at(0.5).0))
        {
            return None;
        }
        let (low, high) = (from.x.min(to.x), from.x.max(to.x));
        let inner = patch.breaks().into_iter().filter(|&u| low < u && u < high);
        let breaks: Vec<f64> = [low].into_iter().chain(inner).chain([high]).collect();
        let nodes = breaks.windows(2).flat_map(|pair| {
            rule.iter()
                .map(|&(fraction, weight)| (lerp([pair[0], pair[1]], fraction), weight * (pair[1] - pair[0])))
        });
        let sum = nodes.fold(Integrals::default(), |sum, (u, du)| {
            sum + column(surface, Point2::new(u, v), base, pivot, rule) * du
        });
        Some(sum * (to.x - from.x).signum())
    }
}

/// For each unit of an edge's parameter, the strip that closes the gap from its foot on a face to the edge itself.
/// It is no part of the area, but without it volume leaks out in proportion to the distance from the pivot.
fn sliver([foot, point]: [Point3; 2], velocity: Vector3, pivot: Point3) -> Integrals {
    let arm = foot + (point - foot) / 2.0 - pivot;
    let volume = arm.dot(&(point - foot).cross(&velocity)) / 3.0;
    Integrals { area: 0.0, volume, moment: arm * (0.75 * volume) }
}

/// Whether u stays the same along a curve of a cylinder or cone. A line need not be a ruling: it
/// stands for any curve that is too short to stray from it.
#[inline]
fn is_ruling(surface: &Surface, curve: &Curve) -> bool {
    let (Some((axis, ..)), Curve::Line { origin, direction }) = (surface.revolved(), curve) else {
        return false;
    };
    (origin - axis.origin).dot(&axis.z.cross(direction)).abs() <= COINCIDENT
}

/// The v from which inner integrals start. Any would do, but where the surface shrinks to a point
/// or a line, starting there spares integrating along it; otherwise nearby loses fewest digits.
fn base_line(surface: &Surface, mut corners: impl Iterator<Item = Point3>) -> f64 {
    match surface {
        Surface::Cone { frame, .. } => {
            corners.map(|corner| (corner - frame.origin).dot(&frame.z)).fold(f64::MAX, f64::min)
        }
        Surface::Patch(patch) => {
            let least_speed = |v: f64| {
                patch.range().map(|u| patch.evaluate(u, v).1.norm()).into_iter().fold(f64::MAX, f64::min)
            };
            if least_speed(-1.0) < least_speed(1.0) || tip(surface).is_some() { -1.0 } else { 1.0 }
        }
        Surface::Cylinder { frame, .. } => (corners.next().unwrap_or_default() - frame.origin).dot(&frame.z),
        Surface::Plane(_) => surface.parameters(corners.next().unwrap_or_default()).y,
    }
}

/// Over a range of v, given the point and the unscaled normal at each.
#[inline]
fn along_v(range: [f64; 2], pivot: Point3, rule: Rule, at: impl Fn(f64) -> (Point3, Vector3)) -> Integrals {
    rule.iter().fold(Integrals::default(), |sum, &(fraction, weight)| {
        let (point, normal) = at(lerp(range, fraction));
        let volume = (point - pivot).dot(&normal) / 3.0;
        sum + Integrals { area: normal.norm(), volume, moment: (point - pivot) * (0.75 * volume) }
            * (weight * (range[1] - range[0]))
    })
}

/// Along v, from `base` to some parameters.
fn column(surface: &Surface, to: Point2, base: f64, pivot: Point3, rule: Rule) -> Integrals {
    along_v([base, to.y], pivot, rule, |v| {
        let (point, along_u, along_v) = surface.evaluate(Point2::new(to.x, v));
        (point, along_u.cross(&along_v))
    })
}

/// Along v, from `base` to a point. On a cylinder or cone that needs no angle.
#[inline]
fn column_to(surface: &Surface, to: Point3, base: f64, pivot: Point3, rule: Rule) -> Integrals {
    let Some((frame, radius, slope)) = surface.revolved() else {
        return column(surface, surface.parameters(to), base, pivot, rule);
    };
    let height = (to - frame.origin).dot(&frame.z);
    let outward = (to - frame.origin - frame.z * height).try_normalize(0.0).unwrap_or_default();
    if slope == 0.0 {
        // A ruling of a cylinder has one normal, and the arm grows evenly along it.
        let arm = frame.origin + outward * radius + frame.z * base.midpoint(height) - pivot;
        let area = radius * (height - base);
        let volume = arm.dot(&outward) * area / 3.0;
        return Integrals { area, volume, moment: arm * (0.75 * volume) };
    }
    along_v([base, height], pivot, rule, |v| {
        let reach = radius + slope * v;
        (frame.origin + outward * reach + frame.z * v, (outward - frame.z * slope) * reach)
    })
}
