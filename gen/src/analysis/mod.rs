//! Facts about the underlying context-free grammar, whatever the parsing method.

pub mod delimiters;
pub mod examples;
pub mod recursion;
mod rewrite;
pub mod sets;
mod subject;
pub mod swallowing;
pub mod usefulness;

pub use subject::Subject;
