//! What a program calls: a loaded grammar, and the ways to parse with it.

mod driver;
mod entry_points;
pub mod grammar;
pub mod recovery;
pub mod starts;
pub mod stepper;
mod stream;
