//! DSTV ASCII, versions 7 and 8. [`read`](crate::read) reads it.

mod blocks;
mod body;
mod comments;
mod contour;
mod family;
mod features;
mod header;
mod header_order;
mod length;
mod line;
mod row;

pub(crate) use blocks::{has_start, read};
pub use family::{family_code, family_of_code};
pub use header_order::{HeaderOrder, InvalidHeaderOrder};
