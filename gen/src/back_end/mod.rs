//! Turns a compiled grammar into source code.

pub mod direct;
pub mod emit;
pub mod runtime;
