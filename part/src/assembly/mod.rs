//! Parts placed together, and where they clash.

mod bolts;
mod clash;

pub use bolts::{BoltHole, BoltHoleFault};
pub use clash::{Clash, ClashFinder, ClashKind, ClashOptions};

use crate::{Built, Part};
use steelkern_kernel::Frame;

/// One use of a model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Instance {
    /// Its name.
    pub id: String,
    /// Which of the assembly's models it is.
    pub model: usize,
    /// Where the model's origin and axes go.
    pub frame: Frame,
}

impl Instance {
    /// The model at place `model`, moved to `frame`.
    pub fn new(id: impl Into<String>, model: usize, frame: Frame) -> Self {
        Self { id: id.into(), model, frame }
    }
}

/// Placed parts. A part that is used many times is built once.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Assembly {
    /// The distinct parts.
    pub models: Vec<(Part, Built)>,
    /// Their uses.
    pub instances: Vec<Instance>,
}

impl Assembly {
    /// The assembly of `instances` of `models`.
    pub fn new(models: Vec<(Part, Built)>, instances: Vec<Instance>) -> Self {
        Self { models, instances }
    }
}
