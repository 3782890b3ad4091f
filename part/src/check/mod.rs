//! Whether a part can be made.

mod rule;
mod shop;

pub use rule::Rule;
pub use shop::{Capacity, Code, Drill, Holes, Inspection, Limits, Punch, Saw, Shop, ToleranceClass, Torch};
