//! How the programs end: exit codes, and messages on standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use crate::ErrorKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success = 0,
    InvalidGrammar = 1,
    Rejected = 2,
    /// Also a file that could not be read or written.
    Usage = 3,
    Limit = 4,
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}

pub fn use_colour() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Writes to standard error. Unlike `eprint!`, it does not panic if that is closed.
pub fn report(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn complain(exit: Exit, message: impl Display) -> Exit {
    let label = if use_colour() { "\x1b[1;31merror\x1b[0m" } else { "error" };
    report(&format!("{label}: {message}\n"));
    exit
}

/// A closed pipe means that the reader has seen enough, which is no failure.
pub fn write_failure(target: impl Display, error: &io::Error) -> Exit {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Exit::Success,
        _ => complain(Exit::Usage, format!("cannot write {target}: {error}")),
    }
}

pub(super) fn exit_for(kind: ErrorKind) -> Exit {
    match kind {
        ErrorKind::Encoding | ErrorKind::Lexical | ErrorKind::Syntax | ErrorKind::Regulation => {
            Exit::Rejected
        }
        ErrorKind::Conflict | ErrorKind::EmptyStack => Exit::InvalidGrammar,
        ErrorKind::Limit => Exit::Limit,
        ErrorKind::Ambiguity => Exit::Success,
        ErrorKind::Stopped | ErrorKind::Io | ErrorKind::Unsupported => Exit::Usage,
    }
}
