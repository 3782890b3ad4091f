//! File formats for steel parts and their solids.

mod closure;
pub mod dstv;
pub mod dxf;
mod information;
pub mod limits;
mod log;
mod markup;
mod qualified;
mod read;
pub mod step;
pub mod stl;
mod text;
mod written;
pub mod xnc;

pub use read::{Format, Parsed, ReadOptions, Rejected, detect, read};
pub use text::{Encoding, UnknownEncoding};
pub use written::Written;
