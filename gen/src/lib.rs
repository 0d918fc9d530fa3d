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
mod diagnostics;
mod direct;
mod emit;
mod files;
mod finite;
#[cfg(feature = "cli")]
mod import;
mod limits;
mod lists;
mod lr;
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

use std::path::Path;

use cfg5_gex::internal::tables::Tables;
use cfg5_gex::{Class, Grammar};

pub use diagnostics::Diagnostics;
pub use emit::{EmitError, EmitOptions, Emitted, Language};

use crate::pipeline::Product;
use crate::resolve::annotations::OutputSettings;
use crate::source::Source;

/// Compiles the grammar in a file, with the files that it includes.
pub fn compile_file(path: impl AsRef<Path>) -> Result<Compiled, Diagnostics> {
    Compiled::new(pipeline::compile_file(path.as_ref(), syntax::reader::read))
}

/// Compiles `text` as if it were the file at `path`, which messages name and includes start from.
pub fn compile_str(path: impl AsRef<Path>, text: &str) -> Result<Compiled, Diagnostics> {
    Compiled::new(pipeline::compile(Source::new(path.as_ref(), text.as_bytes()), syntax::reader::read))
}

/// A grammar that has no errors.
#[derive(Debug)]
pub struct Compiled {
    tables: Tables,
    patterns: scanner::Nfa,
    output: OutputSettings,
    warnings: Diagnostics,
}

impl Compiled {
    fn new(Product { tables, patterns, output, diagnostics, .. }: Product) -> Result<Self, Diagnostics> {
        match tables {
            Some(tables) if !diagnostics.problems.has_errors() => {
                Ok(Self { tables, patterns, output, warnings: diagnostics })
            }
            _ => Err(diagnostics),
        }
    }

    /// What is suspect about the grammar.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// The kind of regulation that the grammar uses.
    pub fn class(&self) -> Class {
        self.tables.grammar.class
    }

    /// The Binary strategy: the bytes that `gex` and [`Grammar::from_bytes`] load.
    pub fn to_binary(&self) -> Vec<u8> {
        cfg5_gex::internal::encode(&self.tables)
    }

    /// The grammar, ready to parse with.
    pub fn to_grammar(&self) -> Grammar {
        cfg5_gex::internal::grammar(self.tables.clone())
    }

    /// The Regulated strategy: a parser in `language` that depends on nothing.
    pub fn emit(&self, language: &Language, options: &EmitOptions) -> Result<Emitted, EmitError> {
        language.emit(self, options)
    }
}
