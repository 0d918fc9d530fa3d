//! The driver is that of the other Rust contestants.

#[path = "../../rust/src/trees.rs"]
mod driver;

pub use driver::{Contestant, Plain, input, race};
