//! The listeners that print a parse as it goes.

use std::io::{self, Write};

use super::view::View;
use crate::tables::text::quoted_bytes;
use crate::{Error, Listener, Rule, Stop, Token};

const MOST_HELD_BACK: usize = 1 << 20;

pub(super) enum Problem {
    /// An error, or a warning about an input that is accepted.
    Parse(Error),
    /// The errors of a parse that has recovered.
    Errors(Vec<Error>),
    /// The output failed, and so the parse did not finish.
    Write(io::Error),
    /// The output failed once the input was accepted.
    WriteAccepted(io::Error),
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        Self::Parse(error)
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        Self::Write(error)
    }
}

/// Lets a listener write, and tells a failure to do so from an error in the input.
pub(super) struct Sink<W> {
    out: W,
    failure: Option<io::Error>,
}

impl<W: Write> Sink<W> {
    pub fn new(out: W) -> Self {
        Self { out, failure: None }
    }

    fn write(&mut self, write: impl FnOnce(&mut W) -> io::Result<()>) -> Result<(), Stop> {
        write(&mut self.out).map_err(|error| self.failure.insert(error).to_string().into())
    }

    pub fn flush(&mut self) -> Result<(), Stop> {
        self.write(W::flush)
    }

    pub fn finish(self, result: Result<(), Error>) -> Result<W, Problem> {
        self.failure.map_or(Ok(()), Err)?;
        Ok(result.map(|()| self.out)?)
    }
}

/// Prints the translation.
impl<W: Write> Listener for Sink<W> {
    #[inline]
    fn emit(&mut self, text: &str) -> Result<(), Stop> {
        self.emit_bytes(text.as_bytes())
    }

    #[inline]
    fn emit_bytes(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.write(|out| out.write_all(bytes))
    }
}

/// Holds a parse back, so that a rejected input prints none, until it grows too long for that.
pub(super) struct Numbers<W> {
    view: View,
    line: Vec<u8>,
    out: Sink<W>,
}

impl<W: Write> Numbers<W> {
    pub fn new(view: View, out: W) -> Self {
        Self { view, line: Vec::new(), out: Sink::new(out) }
    }

    pub fn finish(self, result: Result<(), Error>) -> Result<(), Problem> {
        let mut out = self.out.finish(result)?;
        out.write_all(self.line.trim_ascii_end()).and_then(|()| writeln!(out)).map_err(Problem::WriteAccepted)
    }

    fn add_if(&mut self, wanted: bool, rule: Rule) -> Result<(), Stop> {
        if let Some(number) = rule.number().filter(|_| wanted) {
            if self.line.len() > MOST_HELD_BACK {
                self.out.write(|out| out.write_all(&self.line))?;
                self.line.clear();
            }
            write!(self.line, "{number} ")?;
        }
        Ok(())
    }
}

impl<W: Write> Listener for Numbers<W> {
    const RULES: bool = true;

    fn enter(&mut self, rule: Rule, _: usize) -> Result<(), Stop> {
        self.add_if(self.view.left_parse, rule)
    }

    fn exit(&mut self, rule: Rule) -> Result<(), Stop> {
        self.add_if(self.view.right_parse, rule)
    }

    fn apply(&mut self, rule: Rule) -> Result<(), Stop> {
        self.add_if(self.view.order, rule)
    }
}

/// Prints tokens or actions as they come.
pub(super) struct Lines<W> {
    pub view: View,
    pub out: Sink<W>,
}

impl<W: Write> Lines<W> {
    pub fn print(&mut self, line: std::fmt::Arguments) -> Result<(), Stop> {
        self.out.write(|out| writeln!(out, "{line}"))
    }
}

impl<W: Write> Listener for Lines<W> {
    fn token(&mut self, token: Token) -> Result<(), Stop> {
        if self.view.tokens {
            self.print(format_args!(
                "{} {} {}",
                token.position(),
                token.terminal(),
                quoted_bytes(token.bytes())
            ))?;
        }
        Ok(())
    }

    fn push(&mut self, stack: &str, token: Token) -> Result<(), Stop> {
        if self.view.actions {
            self.print(format_args!("push {stack} {}", quoted_bytes(token.bytes())))?;
        }
        Ok(())
    }

    fn call(&mut self, func: &str) -> Result<(), Stop> {
        if self.view.actions {
            self.print(format_args!("call {func}"))?;
        }
        Ok(())
    }
}
