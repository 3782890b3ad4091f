//! The closed forms for arcs and rulings on a cylinder.

use super::{Integrals, is_ruling};
use crate::chart::is_coaxial;
use crate::{Coedge, Solid};
use steelkern_kernel::{Curve, Frame, Point3, Surface, Vector3};

impl Solid {
    /// A loop on a cylinder, if it has only such edges.
    #[inline(always)]
    pub(super) fn integrate_arcs_and_rulings(
        &self,
        (surface, axis, radius): (&Surface, &Frame, f64),
        corner: Point3,
        chain: &[Coedge],
        pivot: Point3,
    ) -> Option<Integrals> {
        let (base, mut sum) = ((corner - axis.origin).dot(&axis.z), Integrals::default());
        for coedge in chain {
            let edge = &self[coedge.edge];
            if !is_ruling(surface, &edge.curve) {
                sum = sum + self.strip_under_arc(*coedge, (axis, radius), base, pivot)?;
            }
        }
        Some(sum)
    }

    /// The strip of a cylinder between the height `base` and an edge, if that is an arc round its axis.
    #[inline(always)]
    pub(super) fn strip_under_arc(
        &self,
        coedge: Coedge,
        (axis, radius): (&Frame, f64),
        base: f64,
        pivot: Point3,
    ) -> Option<Integrals> {
        let edge = &self[coedge.edge];
        let Curve::Circle { frame: circle, .. } = &edge.curve else { return None };
        if !is_coaxial(circle, axis) {
            return None;
        }
        let ends = [self[edge.ends[0]], self[edge.ends[1]]];
        // One arc of most faces lies on the base.
        if (ends[0] - axis.origin).dot(&axis.z) == base {
            return Some(Integrals::default());
        }
        let sweep = (edge.range[1] - edge.range[0]).copysign(circle.z.dot(&axis.z));
        Some(cylinder_strip(axis, radius, ends, sweep, base, pivot) * if coedge.forward { -1.0 } else { 1.0 })
    }
}

/// The strip of a cylinder between an arc, with these ends and signed sweep, and the height `base`.
#[inline(always)]
fn cylinder_strip(
    axis: &Frame,
    radius: f64,
    ends: [Point3; 2],
    sweep: f64,
    base: f64,
    pivot: Point3,
) -> Integrals {
    let height = (ends[0] - axis.origin).dot(&axis.z);
    let middle = axis.origin + axis.z * ((height + base) / 2.0) - pivot;
    let outward = |end: Point3| (end - axis.origin - axis.z * height) / radius;
    let (from, to) = (outward(ends[0]), outward(ends[1]));
    // The integrals over the angle of the unit radial e, and of e (e · middle).
    let swing = |e: Vector3| axis.z.cross(&e) * e.dot(&middle) + e * axis.z.cross(&e).dot(&middle);
    let first = (to - from).cross(&axis.z);
    let second = (middle - axis.z * middle.dot(&axis.z)) * (sweep / 2.0) - (swing(to) - swing(from)) / 4.0;
    let (size, flux) = (radius * (height - base), middle.dot(&first) + radius * sweep);
    Integrals {
        area: size * sweep,
        volume: size * flux / 3.0,
        moment: (middle * flux + (second + first * radius) * radius) * (size / 4.0),
    }
}
