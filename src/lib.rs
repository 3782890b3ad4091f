//! Exact B-rep solids of structural steel parts.
