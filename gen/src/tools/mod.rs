//! What `gen` does besides making a parser from a grammar.

pub mod automata;
#[cfg(feature = "cli")]
pub mod bmm;
#[cfg(feature = "cli")]
pub mod c_text;
#[cfg(feature = "cli")]
pub mod import;
pub mod inspect;
#[cfg(feature = "cli")]
pub mod sample;
