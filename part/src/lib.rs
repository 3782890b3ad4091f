//! A structural steel part, and the solid it describes.

mod build;
pub mod check;
mod diagnostic;
pub mod inspect;
mod model;
#[cfg(feature = "proptest")]
pub mod strategies;

pub use build::{BuildOptions, Built, Feature, KFactor, Mark, STEEL_DENSITY, build, problems};
pub use diagnostic::{Diagnostic, Severity};
pub use model::*;
