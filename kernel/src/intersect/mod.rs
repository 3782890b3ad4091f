//! Intersections. Tangency and coincidence are outcomes of their own, which callers must handle.

mod curve_surface;
mod march;
mod segments;
mod surfaces;

pub use curve_surface::{Contact, CurveSurface, curve_surface};
pub use march::{March, Traced};
pub use segments::{Carrier, Carriers, carriers, segment_meets_line, segments_meet};
pub use surfaces::{Surfaces, surfaces};
