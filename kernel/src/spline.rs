//! Piecewise polynomial curves, close enough to what they stand for to be treated as exact.

mod edit;
mod retrace;

use crate::numeric::lerp;
use crate::tolerance::FIT;
use crate::{Frame, Point3, Vector3};
use std::f64::consts::PI;
use std::sync::LazyLock;

/// Coefficients to a piece. Ten follow 25° of a circle to one part in 1e15.
pub(crate) const ORDER: usize = 10;

/// Where in −1..1 a piece is sampled: the extrema of a Chebyshev polynomial, ends included.
pub(crate) static NODES: LazyLock<[f64; ORDER]> =
    LazyLock::new(|| std::array::from_fn(|i| -(PI * i as f64 / (ORDER - 1) as f64).cos()));

/// One polynomial over −1..1, lowest power first.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Polynomial(pub [Vector3; ORDER]);

impl Polynomial {
    /// The polynomial that takes `values` at [`NODES`].
    pub fn through(mut values: [Vector3; ORDER]) -> Self {
        let nodes = &*NODES;
        for order in 1..ORDER {
            for i in (order..ORDER).rev() {
                values[i] = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - order]);
            }
        }
        for order in (0..ORDER - 1).rev() {
            for i in order..ORDER - 1 {
                values[i] -= values[i + 1] * nodes[order];
            }
        }
        Self(values)
    }

    #[inline(always)]
    pub fn evaluate(&self, s: f64) -> (Vector3, Vector3) {
        let highest = (self.0[ORDER - 1] * s + self.0[ORDER - 2], self.0[ORDER - 1]);
        self.0[..ORDER - 2]
            .iter()
            .rev()
            .fold(highest, |(value, slope), coefficient| (value * s + coefficient, slope * s + value))
    }

    #[inline]
    pub fn value(&self, s: f64) -> Vector3 {
        self.0[..ORDER - 1].iter().rev().fold(self.0[ORDER - 1], |value, coefficient| value * s + coefficient)
    }
}

/// Places between the nodes at which a piece is held against what it stands for.
pub(crate) const CHECKS: [f64; 3] = [-0.87, 0.0, 0.64];

/// A curve of polynomial pieces.
#[derive(Clone, Debug, PartialEq)]
pub struct Spline {
    knots: Vec<f64>,
    pieces: Vec<Polynomial>,
}

impl Spline {
    pub(crate) fn starting_at(knot: f64) -> Self {
        Self { knots: vec![knot], pieces: Vec::new() }
    }

    pub(crate) fn push(&mut self, piece: Polynomial, end: f64) {
        self.knots.push(end);
        self.pieces.push(piece);
    }

    /// Follows `f`, which must be smooth between consecutive `breaks`. `None` if it is not
    /// smooth enough to follow, or they do not rise.
    pub fn fit(breaks: &[f64], f: impl Fn(f64) -> Point3) -> Option<Self> {
        const MOST_HALVINGS: u32 = 12;
        if !(breaks.iter().all(|at| at.is_finite()) && breaks.is_sorted_by(|a, b| a < b)) {
            return None;
        }
        let mut spline = Self::starting_at(*breaks.first()?);
        let mut pending: Vec<_> = breaks.windows(2).rev().map(|pair| ([pair[0], pair[1]], 0)).collect();
        while let Some((range, halvings)) = pending.pop() {
            let at = |s: f64| f(lerp(range, (s + 1.0) / 2.0)).coords;
            let piece = Polynomial::through(NODES.map(at));
            if CHECKS.iter().all(|&s| (piece.value(s) - at(s)).norm() <= FIT) {
                spline.push(piece, range[1]);
            } else if halvings < MOST_HALVINGS {
                let middle = lerp(range, 0.5);
                pending.extend([([middle, range[1]], halvings + 1), ([range[0], middle], halvings + 1)]);
            } else {
                return None;
            }
        }
        (!spline.pieces.is_empty()).then_some(spline)
    }

    /// The parameters at which its pieces meet, both ends included.
    pub fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// Its first and last parameter.
    pub fn range(&self) -> [f64; 2] {
        [self.knots[0], self.knots[self.pieces.len()]]
    }

    /// The point at `t` and its derivative.
    pub fn evaluate(&self, t: f64) -> (Point3, Vector3) {
        let (piece, s, half_width) = self.locate(t);
        let (value, slope) = piece.evaluate(s);
        (value.into(), slope / half_width)
    }

    pub(crate) fn point(&self, t: f64) -> Point3 {
        let (piece, s, _) = self.locate(t);
        piece.value(s).into()
    }

    /// The piece at `t`, the place on it from −1 to 1, and half its width.
    #[inline(always)]
    fn locate(&self, t: f64) -> (&Polynomial, f64, f64) {
        let index = self.knots[1..self.pieces.len()].partition_point(|&knot| knot <= t);
        let half = (self.knots[index + 1] - self.knots[index]) / 2.0;
        (&self.pieces[index], (t - self.knots[index]) / half - 1.0, half)
    }

    /// How fast it advances along `direction`, as a quick function for the one piece that holds `t`.
    pub(crate) fn rate_along(&self, direction: Vector3, t: f64) -> impl Fn(f64) -> f64 + use<> {
        let (piece, s, half_width) = self.locate(t);
        let terms: [f64; ORDER - 1] =
            std::array::from_fn(|i| (i + 1) as f64 * piece.0[i + 1].dot(&direction) / half_width);
        move |at| {
            let s = s + (at - t) / half_width;
            terms.iter().rev().fold(0.0, |value, term| value * s + term)
        }
    }

    /// The parameter in `range` that is nearest to `point`.
    pub fn nearest(&self, point: Point3, range: [f64; 2]) -> f64 {
        const SEEDS_PER_PIECE: usize = 4;
        const MOST_STEPS: usize = 20;
        let clamp = |t: f64| t.max(range[0]).min(range[1]);
        let distance = |t: f64| (self.point(t) - point).norm_squared();
        // Seeds lie inside the pieces, so that a closed curve's two ends are told apart.
        let seeds = self.knots.windows(2).filter(|pair| pair[1] >= range[0] && pair[0] <= range[1]).flat_map(
            |pair| {
                let stretch = [clamp(pair[0]), clamp(pair[1])];
                (0..SEEDS_PER_PIECE).map(move |i| lerp(stretch, (i as f64 + 0.5) / SEEDS_PER_PIECE as f64))
            },
        );
        let mut t = seeds
            .map(|t| (distance(t), t))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(range[0], |best| best.1);
        for _ in 0..MOST_STEPS {
            let (at, slope) = self.evaluate(t);
            let next = clamp(t + (point - at).dot(&slope) / slope.norm_squared());
            let moved = (next - t).abs() * slope.norm();
            t = next;
            if moved <= FIT {
                break;
            }
        }
        t
    }

    /// Its image under a rigid motion.
    #[must_use]
    pub fn placed(&self, frame: &Frame) -> Self {
        let place = |piece: &Polynomial| {
            let mut coefficients = piece.0.map(|c| frame.vector(c));
            coefficients[0] += frame.origin.coords;
            Polynomial(coefficients)
        };
        Self { knots: self.knots.clone(), pieces: self.pieces.iter().map(place).collect() }
    }
}
