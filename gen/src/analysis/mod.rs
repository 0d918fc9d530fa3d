//! Facts about the underlying context-free grammar, whatever the parsing method.

pub mod examples;
pub mod recursion;
pub mod sets;
pub mod shortest;
pub mod usefulness;
