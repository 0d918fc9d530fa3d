//! From bytes to tokens.

pub mod automaton;
pub mod backing_up;
pub mod patterns;
pub mod pieces;
