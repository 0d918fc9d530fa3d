//! The tables with which the shared runtime reads a tree. `gen` emits them, and `gex` uses them as they are.

pub mod pieces;
pub mod productions;
pub mod scanner;
pub mod sink;
