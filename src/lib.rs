//! Exact solids of structural steel parts, from DSTV NC files.
//!
//! Data flows one way: [`read`] makes a [`Part`] of a file's bytes, [`build`] makes its solid, and the
//! modules of [`io`] write either one.
//!
//! ```
//! use steelkern::{BuildOptions, ReadOptions};
//!
//! let file = br#"
//!     <NC-DATA><workpiece position="P1" material="S355J2">
//!       <plate thickness="10" width="100" length="200">
//!         <hl level="f"><hljob diameter="20"><vertex x="50" y="50"/></hljob></hl>
//!       </plate>
//!     </workpiece></NC-DATA>"#;
//! let part = steelkern::read(file, &ReadOptions::default())?.part;
//! let built = steelkern::build(&part, &BuildOptions::default())?;
//!
//! let expected = 10.0 * (200.0 * 100.0 - std::f64::consts::PI * 10.0 * 10.0);
//! assert!((built.solid.mass_properties().volume - expected).abs() < 1e-6);
//!
//! let step = steelkern::io::step::write(&part, &built);
//! let stl = steelkern::io::stl::write(&built.mesh(0.05, false)?);
//! let nc1 = steelkern::io::dstv::write(&part)?.bytes;
//! assert!(step.starts_with(b"ISO-10303-21;") && !stl.is_empty() && nc1.starts_with(b"ST"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Reading and building each return warnings beside their result, as [`Diagnostic`]s: show them to the user.
//!
//! The default feature `cli` builds the `steelkern` command. A library user can turn it off.

pub use steelkern_brep as brep;
pub use steelkern_io as io;
pub use steelkern_kernel as kernel;
pub use steelkern_part as part;

pub use steelkern_brep::{Mesh, Solid};
pub use steelkern_io::{Parsed, ReadOptions, Rejected, read};
pub use steelkern_part::{BuildOptions, Built, Diagnostic, Part, Severity, build};
