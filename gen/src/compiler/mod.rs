//! Runs the passes in order, and holds what they make.

pub mod compiled;
pub mod pipeline;
