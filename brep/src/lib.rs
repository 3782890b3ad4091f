//! Exact solids.
