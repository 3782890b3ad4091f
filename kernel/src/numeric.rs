//! Root finding and quadrature in one variable.

use crate::Vector2;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// A root of `f` between two `(argument, value)` pairs whose values differ in sign.
///
/// The Illinois variant of false position: it never leaves the bracket, and needs no derivative.
pub fn bracketed_root(mut f: impl FnMut(f64) -> f64, mut a: (f64, f64), mut b: (f64, f64)) -> f64 {
    const MOST_STEPS: usize = 100;
    let resolution = 4.0 * f64::EPSILON * (a.0.abs() + b.0.abs());
    for _ in 0..MOST_STEPS {
        let t = b.0 - b.1 * (b.0 - a.0) / (b.1 - a.1);
        if !t.is_finite() {
            break;
        }
        if (t - b.0).abs() <= resolution {
            return t;
        }
        let value = f(t);
        if (value > 0.0) == (b.1 > 0.0) {
            a.1 /= 2.0;
        } else {
            a = b;
        }
        b = (t, value);
    }
    b.0
}

/// Gauss–Legendre nodes and weights on 0..1.
pub type Rule = &'static [(f64, f64)];

/// Exact to degree 3.
pub const GAUSS_2: Rule = &[(0.211_324_865_405_187_1, 0.5), (0.788_675_134_594_812_9, 0.5)];

/// Exact to degree 5.
pub const GAUSS_3: Rule =
    &[(0.112_701_665_379_258_3, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.887_298_334_620_741_7, 5.0 / 18.0)];

/// Exact to degree 15.
pub const GAUSS_8: Rule = &[
    (0.019_855_071_751_231_884, 0.050_614_268_145_188_13),
    (0.101_666_761_293_186_63, 0.111_190_517_226_687_24),
    (0.237_233_795_041_835_5, 0.156_853_322_938_943_64),
    (0.408_282_678_752_175_1, 0.181_341_891_689_181),
    (0.591_717_321_247_825, 0.181_341_891_689_181),
    (0.762_766_204_958_164_5, 0.156_853_322_938_943_64),
    (0.898_333_238_706_813_4, 0.111_190_517_226_687_24),
    (0.980_144_928_248_768_1, 0.050_614_268_145_188_13),
];

/// The value a `fraction` of the way through `range`.
#[inline]
pub fn lerp(range: [f64; 2], fraction: f64) -> f64 {
    range[0] + (range[1] - range[0]) * fraction
}

/// The sine and cosine. Most arcs start, end and are halved at right angles, where these are exact.
#[inline]
pub(crate) fn sin_cos(angle: f64) -> (f64, f64) {
    match angle {
        0.0 => (0.0, 1.0),
        FRAC_PI_2 => (1.0, 0.0),
        PI => (0.0, -1.0),
        _ => angle.sin_cos(),
    }
}

/// The angle from one direction to another, counter-clockwise. Most are right or straight angles.
#[inline]
pub(crate) fn angle_between(from: Vector2, to: Vector2) -> f64 {
    match (from.perp(&to), from.dot(&to)) {
        (sine, cosine) if cosine == 0.0 && sine.abs() > 0.0 => FRAC_PI_2.copysign(sine),
        (sine, cosine) if sine == 0.0 && cosine > 0.0 => sine,
        (sine, cosine) if sine == 0.0 && cosine < 0.0 => PI.copysign(sine),
        (sine, cosine) => sine.atan2(cosine),
    }
}

/// `angle` moved by whole turns to within half a turn of `near`.
#[inline]
pub fn angle_near(angle: f64, near: f64) -> f64 {
    if (angle - near).abs() <= PI { angle } else { angle - ((angle - near) / TAU).round() * TAU }
}
