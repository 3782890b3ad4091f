//! The integrals of a loop on a plane.

use super::{Accuracy, Integrals};
use crate::{Coedge, Edge, Solid};
use std::f64::consts::PI;
use steelkern_kernel::numeric::{Rule, lerp};
use steelkern_kernel::tolerance::COINCIDENT;
use steelkern_kernel::{Curve, Point3, Vector3};

impl Solid {
    /// A fan of triangles from `corner`, with a sector for each arc. `None` if other curves may lie off the plane.
    #[inline(always)]
    pub(super) fn integrate_flat_loop(
        &self,
        normal: Vector3,
        corner: Point3,
        chain: &[Coedge],
        pivot: Point3,
        accuracy: Accuracy,
    ) -> Option<Integrals> {
        let triangle = |p: Vector3, q: Vector3| {
            let area = p.cross(&q).dot(&normal) / 2.0;
            (area, (p + q) * (area / 3.0))
        };
        let (mut area, mut moment) = (0.0, Vector3::zeros());
        for coedge in chain {
            let edge = &self[coedge.edge];
            let (p, q) = (self[edge.ends[0]] - corner, self[edge.ends[1]] - corner);
            let (own_area, own_moment) = match &edge.curve {
                Curve::Line { .. } => triangle(p, q),
                Curve::Circle { frame, radius } => {
                    let (centre, scale) = (frame.origin - corner, radius * radius * frame.z.dot(&normal));
                    let (before, after, sector) = (
                        triangle(p, centre),
                        triangle(centre, q),
                        scale * (edge.range[1] - edge.range[0]) / 2.0,
                    );
                    (
                        before.0 + after.0 + sector,
                        before.1 + after.1 + centre * sector + (q - p).cross(&frame.z) * (scale / 3.0),
                    )
                }
                _ if self.gap > COINCIDENT => return None,
                // No sector here: the centre of a long ellipse is so far off that it would magnify a vertex's gap.
                Curve::Ellipse { frame, major, minor } => {
                    let (sweep, scale) =
                        (edge.range[1] - edge.range[0], major * minor * frame.z.dot(&normal));
                    let (chord, cap) = (triangle(p, q), scale * (sweep - sweep.sin()) / 2.0);
                    let cap_moment =
                        (edge.at(0.5).0 - frame.origin) * (scale * (sweep / 2.0).sin().powi(3) * 2.0 / 3.0);
                    (chord.0 + cap, chord.1 + (frame.origin - corner) * cap + cap_moment)
                }
                Curve::Spline(_) => fan_of_curve(edge, corner, normal, accuracy.rule()),
            };
            let sign = if coedge.forward { 1.0 } else { -1.0 };
            (area, moment) = (area + own_area * sign, moment + own_moment * sign);
        }
        let height = (corner - pivot).dot(&normal);
        Some(Integrals {
            area,
            volume: area * height / 3.0,
            moment: ((corner - pivot) * area + moment) * (height / 4.0),
        })
    }
}

/// The area that a line from `corner` sweeps along a flat edge, and its moment about the corner.
fn fan_of_curve(edge: &Edge, corner: Point3, normal: Vector3, rule: Rule) -> (f64, Vector3) {
    let (mut area, mut moment) = (0.0, Vector3::zeros());
    for pair in edge.curve.breaks(edge.range, PI).windows(2) {
        for &(fraction, weight) in rule {
            let (point, velocity) = edge.curve.evaluate(lerp([pair[0], pair[1]], fraction));
            let own = (point - corner).cross(&velocity).dot(&normal) * (weight * (pair[1] - pair[0]) / 2.0);
            (area, moment) = (area + own, moment + (point - corner) * (own * 2.0 / 3.0));
        }
    }
    (area, moment)
}
