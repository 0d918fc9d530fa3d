//! The Regulated strategy: a grammar as source code. `gen` decides, and a [`Language`] spells.

mod api;
mod data;
mod filters;
mod identifiers;
mod language;
mod manifest;
mod model;
mod runtime;
mod runtime_data;
mod scanner;
mod spelling;
mod tree_data;
mod tree_reading;
mod type_name;
mod typed;

pub use api::{EmitError, EmitOptions, Emitted};
pub use language::Language;
