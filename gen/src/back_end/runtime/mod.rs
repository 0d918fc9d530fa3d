//! The part of the runtime that one grammar needs, still in no particular language.
//!
//! `cfg5-portable` is the source, and `cfg5-lang` has it as neutral statements. Here the grammar's flags are
//! settled, and whatever no entry point then reaches is left out.

mod dead_code;
mod folding;
mod selection;

pub use folding::Facts;
pub use selection::{Selection, select};
