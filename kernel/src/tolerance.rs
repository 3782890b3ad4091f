//! The kernel's tolerances. There are two; the rest derive from them.

/// Points nearer than this are one point, in millimetres.
///
/// Doubles resolve 2e-12 at the end of a 12 m beam, and a file's rounding is 5e-3. This lies
/// midway between them in magnitude.
pub const COINCIDENT: f64 = 1e-7;

/// Directions whose angle has a smaller sine are parallel: they part by [`COINCIDENT`] in 10 m.
pub const PARALLEL: f64 = COINCIDENT / 1e4;

/// How closely a spline follows what it stands for: near enough that its error decides nothing.
pub const FIT: f64 = COINCIDENT / 50.0;

/// The most by which a valid solid's vertices may miss its edges, and its edges its faces.
pub const MAX_GAP: f64 = 1e-4;
