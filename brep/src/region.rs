//! The part of a surface that a face's loops enclose, in the surface's own parameters.

use crate::chart::{Chart, flat, monotone_breaks, pole_at_end};
use crate::{BoxIndex, EdgeId, Solid};
use smallvec::SmallVec;
use steelkern_kernel::numeric::{bracketed_root, lerp};
use steelkern_kernel::{Bounds, Curve, Point2, Point3, Surface};

/// So few are quicker to look at than to search.
const FEW_STRETCHES: usize = 32;

/// A stretch of an edge over which u only rises or only falls.
#[derive(Debug)]
struct MonotoneStretch {
    edge: EdgeId,
    range: [f64; 2],
    ends: [Point2; 2],
    straight: bool,
}

/// Tells points of a surface inside some loops from those outside.
#[derive(Debug)]
pub(crate) struct Region {
    stretches: Vec<MonotoneStretch>,
    index: BoxIndex,
    chart: Chart,
}

impl Region {
    pub fn new(solid: &Solid, surface: &Surface, edges: impl Iterator<Item = EdgeId> + Clone) -> Self {
        Self::in_chart(solid, surface, Chart::new(surface, edges.clone().map(|id| &solid[id])), edges)
    }

    pub fn in_chart(
        solid: &Solid,
        surface: &Surface,
        chart: Chart,
        edges: impl Iterator<Item = EdgeId> + Clone,
    ) -> Self {
        let rising = match surface {
            Surface::Plane(frame) => Some(frame.y),
            _ => surface.revolved().map(|(frame, ..)| frame.z),
        };
        let expected = 2 * edges.clone().count();
        let (mut stretches, mut boxes) = (Vec::with_capacity(expected), Vec::with_capacity(expected));
        for id in edges {
            let edge = &solid[id];
            if edge.is_line() && matches!(surface, Surface::Plane(_)) {
                let ends = edge.ends.map(|end| surface.parameters(solid[end]));
                // No ray along v crosses a line along v.
                if ends[0].x != ends[1].x {
                    stretches.push(MonotoneStretch { edge: id, range: edge.range, ends, straight: true });
                    boxes.push(Bounds::around(ends.map(flat)));
                }
                continue;
            }
            // A pole at the greatest v is a side without an edge. Stretches from all who meet there to one
            // point beyond the face make up that side.
            for end in 0..2 {
                let at_pole = rising.is_none().then(|| pole_at_end(solid, surface, edge, end)).flatten();
                if let (Some((pole, at)), Surface::Patch(patch)) = (at_pole, surface)
                    && (pole.axis, pole.is_last) == (1, true)
                {
                    let ends = [at, Point2::new(lerp(patch.range(), -1.0), at.y)];
                    stretches.push(MonotoneStretch { edge: id, range: edge.range, ends, straight: true });
                    boxes.push(Bounds::around(ends.map(flat)));
                }
            }
            let straight = rising.is_some()
                && (edge.is_line()
                    || (surface.revolved().is_some() && matches!(edge.curve, Curve::Circle { .. })));
            let breaks = if straight {
                SmallVec::from_slice(&edge.range)
            } else {
                monotone_breaks(surface, &edge.curve, edge.range)
            };
            let at = |t: f64| chart.parameters(surface, edge.curve.point(t));
            // Vertices, not curve ends, so that neighbouring stretches agree to the last bit.
            let mut start = chart.vertex_parameters(solid, surface, edge, 0);
            for (i, pair) in breaks.windows(2).enumerate() {
                let range = [pair[0], pair[1]];
                let end = if i + 2 == breaks.len() {
                    chart.vertex_parameters(solid, surface, edge, 1)
                } else {
                    at(range[1])
                };
                let mut bounds = Bounds::around([start, end].map(flat));
                match rising {
                    Some(_) if straight => {}
                    Some(direction) => {
                        let peaks =
                            edge.curve.turning_points(range, direction).into_iter().map(|t| flat(at(t)));
                        bounds = bounds.union(&Bounds::around(peaks));
                    }
                    None => (bounds.min.y, bounds.max.y) = (f64::NEG_INFINITY, f64::INFINITY),
                }
                stretches.push(MonotoneStretch { edge: id, range, ends: [start, end], straight });
                boxes.push(bounds);
                start = end;
            }
        }
        Self { stretches, index: BoxIndex::new(boxes), chart }
    }

    /// Whether a point of the surface is enclosed. One on an edge may go either way.
    pub fn contains(&self, solid: &Solid, surface: &Surface, point: Point3) -> bool {
        // Parity along rising v: that never wraps round an axis, nor stretches into a cone's apex.
        let at = self.chart.parameters(surface, point);
        let mut inside = false;
        let spans_point = |i: usize| {
            let [a, b] = self.stretches[i].ends;
            (a.x > at.x) != (b.x > at.x)
        };
        let cross = |i: usize| {
            let MonotoneStretch { edge, range, ends: [a, b], straight } = self.stretches[i];
            inside ^= if self.index.boxes()[i].min.y > at.y {
                true
            } else if straight {
                a.y + (b.y - a.y) * ((at.x - a.x) / (b.x - a.x)) > at.y
            } else if let (Surface::Plane(plane), Curve::Circle { frame, radius }) =
                (surface, &solid[edge].curve)
            {
                // Counter-clockwise, u falls along the upper half of a circle.
                let (arm, is_upper) =
                    (at - surface.parameters(frame.origin), (b.x < a.x) == (frame.z.dot(&plane.z) > 0.0));
                let is_in_circle = arm.norm_squared() < radius * radius;
                if is_upper { is_in_circle || arm.y < 0.0 } else { !is_in_circle && arm.y < 0.0 }
            } else {
                let on_edge = |t: f64| self.chart.parameters(surface, solid[edge].curve.point(t));
                let t =
                    bracketed_root(|t| on_edge(t).x - at.x, (range[0], a.x - at.x), (range[1], b.x - at.x));
                on_edge(t).y > at.y
            };
        };
        if self.stretches.len() <= FEW_STRETCHES {
            let is_ahead = |&i: &usize| spans_point(i) && self.index.boxes()[i].max.y >= at.y;
            (0..self.stretches.len()).filter(is_ahead).for_each(cross);
        } else {
            let ray = Bounds { min: flat(at), max: Point3::new(at.x, f64::INFINITY, 0.0) };
            self.index.overlapping_among(&ray, spans_point, cross);
        }
        inside
    }
}
