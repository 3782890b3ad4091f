//! The surface between two segments on two levels, and the edge between two such surfaces.

use std::f64::consts::TAU;
use std::sync::Arc;
use steelkern_kernel::intersect::{self, March, Surfaces};
use steelkern_kernel::planar::is_point;
use steelkern_kernel::tolerance::{COINCIDENT, ROUND_OFF};
use steelkern_kernel::{Bounds, Curve, Frame, Patch, Point3, Segment, Surface};

/// The surface through two segments, and whether its normal points to their left.
pub(crate) fn side_surface(
    frame: &Frame,
    [(low, lower), (high, upper)]: [(f64, &Segment); 2],
) -> Option<(Surface, bool)> {
    let upper_leads = upper.length() > lower.length();
    let (lead, other) = if upper_leads { (upper, lower) } else { (lower, upper) };
    let rise = if upper_leads { low - high } else { high - low };
    let height = if upper_leads { high } else { low };
    match lead.centre() {
        None if other.centre().is_none() || is_point(other) => {
            let along = lead.tangent(0.0);
            let [start, end] = [other.start, other.end].map(|point| along.perp(&(point - lead.start)));
            if (start - end).abs() <= COINCIDENT {
                let x = frame.x * along.x + frame.y * along.y;
                let left = frame.z.cross(&x);
                let up = if start.abs() <= ROUND_OFF {
                    frame.z
                } else {
                    (frame.z + left * (start / rise)).normalize()
                };
                return Some((
                    Surface::Plane(Frame {
                        origin: frame.lift(lead.start, height),
                        x,
                        y: up,
                        z: x.cross(&up),
                    }),
                    false,
                ));
            }
        }
        Some(centre)
            if is_point(other) || other.centre().is_some_and(|c| (c - centre).norm() <= COINCIDENT) =>
        {
            let (radius, arm) = (lead.radius(), lead.start - centre);
            let growth = (other.start - centre).norm() - radius;
            let (origin, x) = (frame.lift(centre, height), (frame.x * arm.x + frame.y * arm.y) / radius);
            let surface = if growth.abs() <= COINCIDENT {
                Surface::Cylinder { frame: Frame::from_zx(origin, frame.z, x), radius }
            } else {
                let slope = growth / rise;
                Surface::Cone {
                    frame: Frame::from_zx(origin, frame.z * slope.signum(), x),
                    radius,
                    slope: slope.abs(),
                }
            };
            return Some((surface, lead.sweep() < 0.0));
        }
        _ => {}
    }
    let patch =
        Patch::ruled(&[0.0, 1.0], |u| [frame.lift(lower.point(u), low), frame.lift(upper.point(u), high)])?;
    Some((Surface::Patch(Arc::new(patch)), false))
}

/// The short stretch between two points that lies on both surfaces, and whether its parameter
/// rises from the first point to the second.
#[inline(always)]
pub(crate) fn common_edge(
    surfaces: [&Surface; 2],
    [from, to]: [Point3; 2],
) -> Option<((Curve, [f64; 2]), bool)> {
    let middle = from + (to - from) / 2.0;
    if surfaces
        .iter()
        .all(|surface| matches!(surface, Surface::Plane(_)) || surface.touches(middle, COINCIDENT))
    {
        return Some((Curve::line_between(from, to), true));
    }
    curved_common_edge(surfaces, [from, to])
}

fn curved_common_edge(surfaces: [&Surface; 2], [from, to]: [Point3; 2]) -> Option<((Curve, [f64; 2]), bool)> {
    if let Surfaces::Crossing { curves, .. } =
        intersect::surfaces(surfaces[0], surfaces[1], &Bounds::around([from, to]), COINCIDENT)
    {
        let conic = curves
            .into_iter()
            .find(|curve| curve.conic().is_some() && curve.distance(from, [0.0, TAU]) <= COINCIDENT)?;
        let start = conic.parameter(from, [0.0; 2]);
        let end = conic.parameter(to, [start; 2]);
        return Some(((conic, [start.min(end), start.max(end)]), start < end));
    }
    let march = March { surfaces, tolerance: COINCIDENT };
    // The surfaces may be tangent at one end, where there is no direction to start in.
    [(from, to, true), (to, from, false)].into_iter().find_map(|(start, end, rises)| {
        let direction = march.direction(start)?;
        let heading = direction * direction.dot(&(end - start)).signum();
        let traced = march.trace(start, heading, (end - start).norm(), &[end], |_| true)?;
        Some((Curve::from_spline(traced.spline), rises))
    })
}
