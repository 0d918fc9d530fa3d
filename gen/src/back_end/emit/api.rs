//! What callers give to an emission, and what they get back.

use std::fmt;
use std::path::PathBuf;

/// What to emit beside the parser itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct EmitOptions {
    /// Makes the parser a whole program.
    pub main: bool,
    /// Leaves out the code that goes on after an error.
    pub no_recovery: bool,
    /// Where the parser will be written, if to a file. A language with headers then emits one, and one that
    /// names a type after its file does so.
    pub path: Option<PathBuf>,
}

/// The source code of a parser.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Emitted {
    /// The parser.
    pub code: String,
    /// Files that belong beside it, such as a header.
    pub companions: Vec<(PathBuf, String)>,
}

/// Why a language interface could not be loaded or used.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum EmitError {
    /// Its files are missing or wrong.
    Interface(String),
    /// It lacks a feature that the grammar needs.
    Unsupported(String),
    /// It names a type after its file, and the file's name does not suit.
    FileName(String),
}

impl fmt::Display for EmitError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (Self::Interface(message) | Self::Unsupported(message) | Self::FileName(message)) = self;
        out.write_str(message)
    }
}

impl std::error::Error for EmitError {}
