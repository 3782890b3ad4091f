//! Cubic B-spline copies of free-form curves and patches, for other programs. All of those take
//! cubics; not all take the kernel's own degree.
//!
//! Each span is the Hermite cubic through its ends and their derivatives. With double knots that
//! needs two poles a knot, a third of the way along the tangent to either side.

use crate::numeric::lerp;
use crate::{Curve, Patch, Point3, Vector3};

const MOST_HALVINGS: u32 = 10;
/// From the same fraction of a span, so many steps find the nearest point of a curve that nearly fits.
const NEWTON_STEPS: usize = 3;
/// The cosine of the angle to the curve at which such a search ends.
const SQUARE_ENOUGH: f64 = 0.1;
const CHECKS: [f64; 3] = [0.25, 0.5, 0.75];
/// The fraction of the deviation allowed at the checks, since the worst place may lie between them.
const CURVE_MARGIN: f64 = 0.8;
/// The fraction that is tried of the span that is expected to just fit.
const CAUTION: f64 = 0.95;
/// The fraction of the deviation allowed for each of a surface's two directions, whose errors add up.
const SURFACE_MARGIN: f64 = 0.45;

/// The distinct knots along one parameter.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Knots {
    /// 3, or 1 across a ruled patch.
    pub degree: usize,
    /// Rising.
    pub values: Vec<f64>,
}

impl Knots {
    /// How many times each knot counts.
    pub fn multiplicities(&self) -> Vec<usize> {
        (0..self.values.len())
            .map(|i| if i == 0 || i + 1 == self.values.len() { self.degree + 1 } else { 2 })
            .collect()
    }
}

/// A value and its derivative.
type ValueAndSlope = (Vector3, Vector3);

fn hermite(from: ValueAndSlope, to: ValueAndSlope, width: f64, fraction: f64) -> Vector3 {
    let (chord, rest) = (to.0 - from.0, 1.0 - fraction);
    from.0
        + chord * fraction
        + ((from.1 * width - chord) * rest + (chord - to.1 * width) * fraction) * (fraction * rest)
}

fn poles(knots: &[f64], value_and_slope: impl Fn(usize) -> ValueAndSlope) -> Vec<Vector3> {
    let mut poles = Vec::with_capacity(2 * knots.len());
    poles.push(value_and_slope(0).0);
    for (i, pair) in knots.windows(2).enumerate() {
        let (from, to, third) = (value_and_slope(i), value_and_slope(i + 1), (pair[1] - pair[0]) / 3.0);
        poles.extend([from.0 + from.1 * third, to.0 - to.1 * third]);
    }
    poles.push(value_and_slope(knots.len() - 1).0);
    poles
}

/// Halves `range` until each span `fits`, and returns the spans' ends.
fn subdivide(range: [f64; 2], fits: impl Fn([f64; 2]) -> bool) -> Vec<f64> {
    let (mut ends, mut pending) = (vec![range[0]], vec![(range, 0)]);
    while let Some((span, halvings)) = pending.pop() {
        if halvings == MOST_HALVINGS || fits(span) {
            ends.push(span[1]);
        } else {
            let middle = lerp(span, 0.5);
            pending.extend([([middle, span[1]], halvings + 1), ([span[0], middle], halvings + 1)]);
        }
    }
    ends
}

/// The knots and poles of a stretch of a curve, within `deviation`. It is parametrised nearly by
/// length: the kernel's own speed may jump from piece to piece.
pub fn curve(curve: &Curve, range: [f64; 2], deviation: f64) -> (Knots, Vec<Point3>) {
    let value_and_slope = |t: f64| {
        let (point, velocity) = curve.evaluate(t);
        (point.coords, velocity.normalize())
    };
    // The speed at which a cubic best follows a circular arc with these ends.
    let width = |from: ValueAndSlope, to: ValueAndSlope| {
        2.0 * (to.0 - from.0).norm() / (1.0 + ((1.0 + from.1.dot(&to.1)) / 2.0).max(0.0).sqrt())
    };
    // How far the cubic over a span is from the curve at worst, as a fraction of what is allowed.
    let excess = |span: [f64; 2], from: ValueAndSlope, to: ValueAndSlope| {
        let width = width(from, to);
        let miss = |fraction: f64| {
            let point = Point3::from(hermite(from, to, width, fraction));
            let (mut t, mut miss) = (lerp(span, fraction), f64::INFINITY);
            for _ in 0..=NEWTON_STEPS {
                let (at, velocity) = curve.evaluate(t);
                let step = (point - at).dot(&velocity) / velocity.norm_squared();
                miss = (point - at).norm();
                // What is nearly square to the curve already will come no nearer.
                if step.abs() * velocity.norm() <= SQUARE_ENOUGH * miss {
                    break;
                }
                t = (t + step).max(span[0]).min(span[1]);
            }
            miss
        };
        let worst = CHECKS.into_iter().map(miss).fold(0.0, f64::max);
        if from.1.dot(&to.1) > 0.5 { worst / (CURVE_MARGIN * deviation) } else { f64::INFINITY }
    };
    // These three are fractions of the range.
    let (mut at, mut step, shortest) = (0.0_f64, 1.0, 1.0 / f64::from(1 << MOST_HALVINGS));
    let mut samples = vec![value_and_slope(range[0])];
    while at < 1.0 {
        // Even steps over what is left, so that the last is no sliver.
        let steps_left = ((1.0 - at) / step).ceil();
        let next = if steps_left > 1.0 { at + (1.0 - at) / steps_left } else { 1.0 };
        let span = [lerp(range, at), lerp(range, next)];
        let to = value_and_slope(span[1]);
        let excess = excess(span, samples[samples.len() - 1], to);
        let is_taken = excess <= 1.0 || step <= shortest;
        // A cubic's error goes with the fourth power of its span.
        let growth = if excess >= 0.0 { CAUTION / excess.sqrt().sqrt() } else { 0.0 };
        step = ((next - at) * growth.clamp(1.0 / 8.0, 2.0)).max(shortest);
        if is_taken {
            samples.push(to);
            at = next;
        }
    }
    let mut values = vec![0.0];
    for pair in samples.windows(2) {
        values.push(values[values.len() - 1] + width(pair[0], pair[1]));
    }
    let poles = poles(&values, |i| samples[i]).into_iter().map(Point3::from).collect();
    (Knots { degree: 3, values }, poles)
}

/// A patch's knots in u and v, and its poles: a row along v for each in u. It is within `deviation`.
pub fn surface(patch: &Patch, deviation: f64) -> ([Knots; 2], Vec<Vec<Point3>>) {
    /// The step for the mixed derivative. Its error goes with the square of this.
    const STEP: f64 = 1e-4;
    let along = |axis: usize, t: f64, other: f64| {
        let (point, du, dv) = if axis == 0 { patch.evaluate(t, other) } else { patch.evaluate(other, t) };
        (point.coords, if axis == 0 { du } else { dv })
    };
    let ranges = [patch.range(), [-1.0, 1.0]];
    let [u, v] = [0, 1].map(|axis| {
        let fits = |span: [f64; 2]| {
            [0.0, 0.25, 0.5, 0.75, 1.0].map(|fraction| lerp(ranges[1 - axis], fraction)).into_iter().all(
                |other| {
                    let [from, to] = span.map(|t| along(axis, t, other));
                    let miss = |fraction: f64| {
                        (hermite(from, to, span[1] - span[0], fraction)
                            - along(axis, lerp(span, fraction), other).0)
                            .norm()
                    };
                    CHECKS.into_iter().all(|fraction| miss(fraction) <= SURFACE_MARGIN * deviation)
                },
            )
        };
        subdivide(ranges[axis], fits)
    });
    // The poles along v at one u, or with `derivative` their rates of change in u.
    let row = |at: f64, derivative: bool| -> Vec<Vector3> {
        let value =
            |v: f64| if derivative { patch.evaluate(at, v).1 } else { patch.evaluate(at, v).0.coords };
        let rate = |v: f64| {
            if derivative {
                (value(v + STEP) - value(v - STEP)) / (2.0 * STEP)
            } else {
                patch.evaluate(at, v).2
            }
        };
        if patch.is_ruled() {
            vec![value(-1.0), value(1.0)]
        } else {
            poles(&v, |j| (value(v[j]), rate(v[j])))
        }
    };
    let rows: Vec<[Vec<Vector3>; 2]> = u.iter().map(|&at| [row(at, false), row(at, true)]).collect();
    let columns: Vec<Vec<Vector3>> =
        (0..rows[0][0].len()).map(|j| poles(&u, |i| (rows[i][0][j], rows[i][1][j]))).collect();
    let net =
        (0..columns[0].len()).map(|i| columns.iter().map(|column| column[i].into()).collect()).collect();
    ([Knots { degree: 3, values: u }, Knots { degree: if patch.is_ruled() { 1 } else { 3 }, values: v }], net)
}
