//! Whatever a program passes to the library, it gets an answer or an error: no panic, and no endless loop.

mod geometry;
mod numbers;
mod parts;

use proptest::prelude::*;

const AWFUL: [f64; 14] = [
    f64::NAN,
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::MAX,
    f64::MIN,
    1e18,
    5e5,
    0.0,
    -0.0,
    -1.0,
    5e-324,
    1e-9,
    90.0,
    0.003,
];

/// A list of choices, of which 0 is always the mildest.
#[derive(Clone, Debug)]
struct Dice(std::vec::IntoIter<u16>);

fn dice() -> impl Strategy<Value = Dice> {
    prop::collection::vec(any::<u16>(), 200).prop_map(|rolls| Dice(rolls.into_iter()))
}

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        (usize::from(self.0.next().unwrap_or(0)) * count) >> u16::BITS
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn index(&mut self) -> usize {
        self.pick(&[0, 1, 3, 1000, usize::MAX])
    }

    /// Gives a few of `numbers` an awful value, or that of another.
    fn spoil(&mut self, mut numbers: Vec<&mut f64>) {
        for _ in 0..self.below(3).min(numbers.len()) {
            let (own, other) = (self.below(numbers.len()), self.below(numbers.len()));
            *numbers[own] = if self.below(4) == 0 { *numbers[other] } else { self.pick(&AWFUL) };
        }
    }

    /// Mostly a modest number.
    fn number(&mut self) -> f64 {
        if self.below(12) < 11 { self.below(21) as f64 - 10.0 } else { self.pick(&AWFUL) }
    }
}
