//! A face's points in the parameters of its surface.

use crate::{Edge, FaceId, Solid};
use smallvec::SmallVec;
use std::f64::consts::{PI, TAU};
use steelkern_kernel::numeric::{angle_near, lerp};
use steelkern_kernel::tolerance::{COINCIDENT, MAX_GAP, NEGLIGIBLE, PARALLEL};
use steelkern_kernel::{Bounds, Curve, Frame, PatchShape, Point2, Point3, Pole, Surface, Vector2};

/// Nearer to a tip than this, an error of [`COINCIDENT`] turns a point's angle by over half a degree.
const AT_TIP: f64 = 100.0 * COINCIDENT;

/// Parameters without a jump, over a face that does not reach right round its axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chart {
    middle_angle: Option<f64>,
}

impl Chart {
    pub fn new<'a>(surface: &Surface, edges: impl Iterator<Item = &'a Edge>) -> Self {
        let middle = || {
            // A speck of a face may have only straight edges.
            let mut line = None;
            let stretches = edges
                .inspect(|edge| line = edge.is_line().then_some(*edge))
                .map(|edge| (&edge.curve, edge.range));
            let gap = widest_gap(surface, stretches);
            gap.map_or_else(|| line.map_or(0.0, |line| surface.parameters(line.at(0.5).0).x), |gap| gap + PI)
        };
        Self { middle_angle: surface.revolved().is_some().then(middle) }
    }

    /// The chart of a cylinder's face whose edges lie in `bounds`, if that box is about all on one side of the axis.
    pub fn of_half_cylinder(surface: &Surface, bounds: &Bounds) -> Option<Self> {
        let Surface::Cylinder { frame, radius } = surface else { return None };
        let offset = bounds.centre() - frame.origin;
        let arm = offset - frame.z * offset.dot(&frame.z);
        let toward = arm.try_normalize(radius / 4.0)?;
        (arm.norm() - bounds.reach(toward) >= -radius / 4.0)
            .then(|| Self { middle_angle: Some(surface.parameters(bounds.centre()).x) })
    }

    #[inline]
    pub fn parameters(&self, surface: &Surface, point: Point3) -> Point2 {
        let at = surface.parameters(point);
        self.middle_angle.map_or(at, |middle| Point2::new(angle_near(at.x, middle), at.y))
    }

    /// As [`Self::parameters`], for a vertex of `edge`: a tip takes its u from the edge.
    pub fn vertex_parameters(&self, solid: &Solid, surface: &Surface, edge: &Edge, end: usize) -> Point2 {
        let point = solid[edge.ends[end]];
        if matches!(surface, Surface::Patch(patch) if !matches!(patch.shape(), PatchShape::Fitted)) {
            return pole_at_end(solid, surface, edge, end)
                .map_or_else(|| surface.parameters(point), |(_, at)| at);
        }
        let mut at = self.parameters(surface, point);
        let is_tip = |point: Point3| tip(surface).is_some_and(|tip| (tip - point).norm() <= AT_TIP);
        if is_tip(point) && !is_tip(edge.at(0.5).0) {
            let inner = if edge.is_line() {
                None
            } else {
                beside_apex(surface, &edge.curve, edge.range, edge.range[end])
            };
            at.x = self.parameters(surface, inner.unwrap_or_else(|| edge.at(0.5).0)).x;
        } else if let Surface::Patch(patch) = surface {
            // An edge on a sharp bend's axis turns back at its corner, where a search finds u only roughly.
            let is_here = |&u: &f64| (patch.evaluate(u, at.y).0 - point).norm() <= NEGLIGIBLE;
            let miss = |u: &f64| (u - at.x).abs();
            at.x = patch
                .range()
                .into_iter()
                .filter(is_here)
                .min_by(|a, b| miss(a).total_cmp(&miss(b)))
                .unwrap_or(at.x);
        }
        at
    }
}

/// If a stretch ends at `t` in a cone's apex, a point of the ruling along which it arrives.
fn beside_apex(surface: &Surface, curve: &Curve, range: [f64; 2], t: f64) -> Option<Point3> {
    let apex = surface.apex()?;
    let (point, velocity) = curve.evaluate(t);
    ((point - apex).norm() <= AT_TIP).then(|| apex + velocity * (lerp(range, 0.5) - t))
}

/// Whether a circle goes round an axis. A short edge of a cylinder may be an arc of any other circle
/// that is tangent to it.
#[inline]
pub(crate) fn is_coaxial(circle: &Frame, axis: &Frame) -> bool {
    let offset = (circle.origin - axis.origin).cross(&axis.z);
    offset.norm_squared() <= MAX_GAP * MAX_GAP && circle.z.cross(&axis.z).norm_squared() <= PARALLEL
}

/// The pole that an edge ends at, if any, and the parameters with which it arrives there.
pub(crate) fn pole_at_end(
    solid: &Solid,
    surface: &Surface,
    edge: &Edge,
    end: usize,
) -> Option<(Pole, Point2)> {
    /// Far enough along the edge that a gap does not turn its angle about the pole.
    const INWARD: f64 = 0.02;
    let reach = if surface.revolved().is_some() { AT_TIP } else { 2.0 * AT_TIP + solid.gap };
    let mut poles =
        surface.poles().filter(|pole| (pole.point - solid[edge.ends[end]]).norm() <= reach).peekable();
    poles.peek()?;
    let mut at = surface.parameters(edge.at([INWARD, 1.0 - INWARD][end]).0);
    // A torus without a hole has both its poles at one point.
    let apart = |pole: &Pole| (pole.value - at[pole.axis]).abs();
    let pole = poles.min_by(|a, b| apart(a).total_cmp(&apart(b)))?;
    at[pole.axis] = pole.value;
    Some((pole, at))
}

/// The point that a surface shrinks to at its least v: a cone's apex, also once it has been rolled.
pub(crate) fn tip(surface: &Surface) -> Option<Point3> {
    let Surface::Patch(patch) = surface else { return surface.apex() };
    let at = |fraction: f64| patch.evaluate(lerp(patch.range(), fraction), -1.0).0;
    let start = at(0.0);
    [0.5, 1.0].into_iter().all(|fraction| (at(fraction) - start).norm() <= COINCIDENT).then_some(start)
}

/// The parameters, both ends included, between which a stretch of a curve on `surface` is
/// monotone in u and covers less than half a turn.
pub(crate) fn monotone_breaks(surface: &Surface, curve: &Curve, range: [f64; 2]) -> SmallVec<[f64; 8]> {
    let mut breaks: SmallVec<[f64; 8]> = match (surface, curve) {
        (Surface::Plane(frame), _) => range.into_iter().chain(curve.turning_points(range, frame.x)).collect(),
        (Surface::Patch(_), _) | (_, Curve::Spline(_)) => {
            let turns =
                curve.sign_changes(range, |point, velocity| surface.parameter_rates(point, velocity).x);
            curve.breaks(range, PI / 2.0).into_iter().chain(turns).collect()
        }
        (_, Curve::Circle { .. }) => curve.breaks(range, 0.9 * PI),
        // A cone's axis can pass close by one end of an ellipse.
        (Surface::Cone { .. }, Curve::Ellipse { frame, .. }) => {
            curve.breaks(range, PI / 4.0).into_iter().chain(curve.turning_points(range, frame.x)).collect()
        }
        _ => curve.breaks(range, PI / 4.0),
    };
    breaks.sort_unstable_by(f64::total_cmp);
    breaks
}

/// The middle of the widest angle about the axis of `surface` that none of the stretches covers.
pub(crate) fn widest_gap<'a>(
    surface: &Surface,
    stretches: impl Iterator<Item = (&'a Curve, [f64; 2])>,
) -> Option<f64> {
    /// Less than this is rounding where two stretches meet, or a slit too thin to keep sides apart.
    const LEAST_GAP: f64 = 1e-3;
    let mut covered: SmallVec<[[f64; 2]; 8]> = SmallVec::new();
    for (curve, range) in stretches.filter(|(curve, _)| !matches!(curve, Curve::Line { .. })) {
        let angles: SmallVec<[f64; 8]> = monotone_breaks(surface, curve, range)
            .iter()
            .map(|&t| {
                surface.parameters(beside_apex(surface, curve, range, t).unwrap_or_else(|| curve.point(t))).x
            })
            .collect();
        for pair in angles.windows(2) {
            let next = angle_near(pair[1], pair[0]);
            let low = pair[0].min(next).rem_euclid(TAU);
            covered.push([low, low + (next - pair[0]).abs()]);
        }
    }
    covered.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    let mut reached = covered.iter().map(|span| span[1] - TAU).fold(f64::NEG_INFINITY, f64::max);
    let mut widest = (LEAST_GAP, None);
    for [low, high] in covered {
        if low - reached > widest.0 {
            widest = (low - reached, Some((low + reached) / 2.0));
        }
        reached = reached.max(high);
    }
    widest.1
}

/// The least parameters of a face on `surface`, and how far its parameters reach from there.
pub(crate) fn parameter_box(solid: &Solid, face: FaceId, surface: &Surface) -> (Point2, Vector2) {
    let edges = solid[face].coedges().map(|coedge| &solid[coedge.edge]);
    let chart = Chart::new(surface, edges.clone());
    let extremes = edges.flat_map(|edge| {
        let turns = |axis: usize| {
            edge.curve.sign_changes(edge.range, |at, velocity| surface.parameter_rates(at, velocity)[axis])
        };
        let turns = (!edge.is_line()).then(|| turns(0).into_iter().chain(turns(1))).into_iter().flatten();
        let ends = [0, 1].map(|end| chart.vertex_parameters(solid, surface, edge, end));
        turns.map(|t| chart.parameters(surface, edge.curve.point(t))).chain(ends)
    });
    let bounds = Bounds::around(extremes.map(flat));
    (bounds.min.xy(), bounds.size().xy())
}

pub(crate) fn flat(point: Point2) -> Point3 {
    Point3::new(point.x, point.y, 0.0)
}
