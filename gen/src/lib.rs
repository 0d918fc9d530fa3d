//! The cfg5 generator: checks a grammar and turns it into a parser.
//!
//! ```
//! use cfg5_gen::{EmitOptions, Language};
//!
//! let compiled = cfg5_gen::compile_str("ab.cfg5", "<S> -> a <S> b | e")?;
//! assert!(compiled.to_grammar().check("aabb").is_ok());
//!
//! let emitted = compiled.emit(&Language::load("rust")?, &EmitOptions::default())?;
//! assert!(emitted.code.contains("pub struct GGEN"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! `pipeline.rs` calls the passes in order. The words that they use are defined in `cfg5_gex`.

pub mod build;

mod analysis;
mod automata;
#[cfg(feature = "cli")]
mod bmm;
#[cfg(feature = "cli")]
mod c_text;
mod compiled;
mod diagnostics;
mod direct;
mod emit;
mod files;
mod finite;
mod graphs;
#[cfg(feature = "cli")]
mod import;
mod limits;
mod lists;
mod lr;
mod notation;
mod pipeline;
mod predictive;
mod resolve;
#[cfg(feature = "cli")]
mod sample;
mod scanner;
mod source;
mod syntax;

/// The `gen` program. Not for other users: it changes without notice.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

/// What `gedit` shows of a grammar. Not for other users: it changes without notice.
#[doc(hidden)]
pub mod inspect;

/// What another front end needs, for the bootstrap. Not for other users: it changes without notice.
#[doc(hidden)]
pub mod front_end {
    pub use crate::diagnostics::Problems;
    pub use crate::source::{FileId, Span, Spanned};
    pub use crate::syntax::builder::BodyBuilder;
    pub use crate::syntax::{
        Annotation, Argument, Atom, Entry, Name, Output, Quantifier, Regulation, Rule, Statement,
    };
}

pub use compiled::{Compiled, compile_file, compile_str};
pub use diagnostics::Diagnostics;
pub use emit::{EmitError, EmitOptions, Emitted, Language};
