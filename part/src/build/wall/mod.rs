//! Contours on one wall, and the bodies that they stand for.
//!
//! All of this works in a wall's own frame: z rises from its far surface toward the viewer.

mod block;
mod body;
mod rim;
mod settle;
mod untangle;
mod varying;

pub(super) use block::band;
pub(crate) use body::{Slab, kept, opening, openings};
pub(crate) use rim::{Rim, RimEdge, Slope};
