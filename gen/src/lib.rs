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
//! `compiler/pipeline.rs` calls the passes in order. The words that they use are defined in `cfg5_gex`.

pub mod build;

mod analysis;
mod back_end;
mod compiler;
mod methods;
mod scanner;
mod support;
mod tools;

/// The `gen` program. Not for other users: it changes without notice.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

/// Not for other users: it changes without notice.
#[doc(hidden)]
pub mod front_end;

/// What `gedit` shows of a grammar. Not for other users: it changes without notice.
#[doc(hidden)]
pub use tools::inspect;

pub use back_end::emit::{EmitError, EmitOptions, Emitted, Language};
pub use compiler::compiled::{Compiled, compile_file, compile_str};
pub use support::diagnostics::Diagnostics;
