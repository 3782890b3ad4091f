//! Exact solids, bounded by faces: built from contours on levels, cut by one another, validated,
//! measured and meshed.
//!
//! ```
//! use steelkern_brep::{Csg, Solid, Source};
//! use steelkern_kernel::{Contour, Frame, Point2};
//!
//! let prism = |contour| Solid::prism(&Frame::WORLD, &[contour], [0.0, 10.0], Source::default());
//! let plate = prism(Contour::rectangle(Point2::origin(), Point2::new(100.0, 60.0)))?;
//! let bite = prism(Contour::circle(Point2::origin(), 20.0))?;
//! let bitten = Csg::from(plate).minus(bite).evaluate()?;
//! let expected = 10.0 * (6000.0 - std::f64::consts::PI * 100.0);
//! assert!((bitten.mass_properties().volume - expected).abs() < 1e-6);
//! # Ok::<(), steelkern_brep::Fault>(())
//! ```

mod boolean;
mod bore;
mod builder;
mod bulges;
mod chart;
mod convexity;
mod crossing;
mod deform;
mod extrema;
mod fault;
mod index;
mod levels;
mod locator;
mod mass;
mod mesh;
mod plain_shapes;
mod proximity;
mod refit;
mod region;
mod section;
mod shell;
mod side;
mod solid;
#[cfg(feature = "proptest")]
pub mod strategies;
mod trim;
#[cfg(feature = "truck")]
mod truck;
mod truncated_prism;
mod validate;
mod walls;

pub use boolean::{Csg, Evaluation};
pub use bore::Bore;
pub use builder::{Builder, Sewn};
pub use convexity::{Convexity, Dihedral};
pub use deform::{Bend, Folding};
pub use fault::{Fault, FaultKind};
pub use index::BoxIndex;
pub use levels::{Facet, Level};
pub use locator::{Hit, Locator};
pub use mass::MassProperties;
pub use mesh::Mesh;
pub use proximity::{Nearest, Overlap};
pub use refit::{Evidence, HoleAxis, KeptBecause, KeptFacets, RefitOptions, Refitted, RefittedSurface};
pub use shell::Shell;
pub use solid::{Coedge, Edge, EdgeId, Face, FaceId, Loop, Solid, Source, SurfaceId, VertexId};
pub use walls::{Band, Cap, Side, SideFace};
