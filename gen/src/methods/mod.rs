//! The parse table of each method, or the conflicts that keep a grammar from having one.

pub mod finite;
pub mod lr;
pub mod predictive;
