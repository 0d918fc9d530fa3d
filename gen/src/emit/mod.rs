//! The Regulated strategy: a grammar as source code. `gen` decides, and a [`Language`] spells.

mod filters;
mod identifiers;
mod language;
mod manifest;
mod model;
mod tables;

pub use language::{EmitError, EmitOptions, Emitted, Language};
pub use tables::item_number;
