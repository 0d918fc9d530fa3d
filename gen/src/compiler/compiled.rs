//! A grammar that has no errors, and the ways to get one.

use std::path::Path;

use cfg5_gex::internal::tables::Tables;
use cfg5_gex::{Class, Grammar};

use crate::compiler::pipeline::{self, Product};
use crate::front_end::resolve::annotations::OutputSettings;
use crate::front_end::syntax;
use crate::scanner;
use crate::support::diagnostics::Diagnostics;
use crate::support::source::Source;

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
    pub(crate) tables: Tables,
    pub(crate) patterns: scanner::Nfa,
    pub(crate) output: OutputSettings,
    warnings: Diagnostics,
}

impl Compiled {
    pub(crate) fn new(
        Product { tables, patterns, output, diagnostics, .. }: Product,
    ) -> Result<Self, Diagnostics> {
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
}
