//! What every pass uses: source files, diagnostics, limits, and small algorithms.

pub mod diagnostics;
pub mod files;
pub mod graphs;
pub mod limits;
pub mod lists;
pub mod source;
