//! A parse as a series of events.

use std::fmt;
use std::ops::Range;

use crate::grammar::{Grammar, Rule};
use crate::input::{Position, Window};
use crate::scanner::Lexeme;

/// The error with which a [`Listener`] ends a parse.
pub type Stop = Box<dyn std::error::Error + Send + Sync>;

/// Hears what a parse does. Every method does nothing unless it is overridden.
///
/// All events but [`apply`](Self::apply) come in left-to-right order of the derivation tree.
#[allow(unused_variables)]
pub trait Listener {
    /// Set this to hear `enter`, `exit` and `apply`. Without it the parser keeps no rule marks, so a
    /// long list needs no memory.
    const RULES: bool = false;

    /// A token was matched.
    fn token(&mut self, token: Token) -> Result<(), Stop> {
        Ok(())
    }

    /// `token => stack`.
    fn push(&mut self, stack: &str, token: Token) -> Result<(), Stop> {
        Ok(())
    }

    /// `$func`.
    fn call(&mut self, func: &str) -> Result<(), Stop> {
        Ok(())
    }

    /// `@emit` appends `text` to the translation.
    fn emit(&mut self, text: &str) -> Result<(), Stop> {
        Ok(())
    }

    /// The same under `@Bytes`. Unless overridden, it calls `emit` with what is not UTF-8 replaced.
    fn emit_bytes(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.emit(&String::from_utf8_lossy(bytes))
    }

    /// A numbered rule begins, with the next token at `offset`. These make the left parse.
    fn enter(&mut self, rule: Rule, offset: usize) -> Result<(), Stop> {
        Ok(())
    }

    /// A numbered rule ends. These make the right parse.
    fn exit(&mut self, rule: Rule) -> Result<(), Stop> {
        Ok(())
    }

    /// A numbered rule is applied, which regulation may do long before the parse enters it.
    fn apply(&mut self, rule: Rule) -> Result<(), Stop> {
        Ok(())
    }
}

/// Hears nothing, for a parse that only checks its input.
impl Listener for () {}

/// Collects the translation.
impl Listener for String {
    fn emit(&mut self, text: &str) -> Result<(), Stop> {
        *self += text;
        Ok(())
    }
}

/// A piece of input that the scanner matched.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) window: &'a Window<'a>,
    pub(crate) lexeme: Lexeme,
}

impl<'a> Token<'a> {
    /// The name of its terminal: the author's, or the literal's text in quotes.
    #[inline]
    pub fn terminal(&self) -> &'a str {
        &self.grammar.terminal_names[self.lexeme.terminal]
    }

    /// What it matched. Under `@Bytes` that may not be UTF-8, and this is then empty: use [`Self::bytes`].
    #[inline]
    pub fn text(&self) -> &'a str {
        str::from_utf8(self.bytes()).unwrap_or_default()
    }

    /// What it matched, as bytes.
    #[inline]
    pub fn bytes(&self) -> &'a [u8] {
        &self.window.bytes[self.lexeme.start..self.lexeme.end]
    }

    /// Where it is, in bytes of UTF-8 from the start of the input.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.window.offset + self.lexeme.start..self.window.offset + self.lexeme.end
    }

    /// Its line and column, counted on from the last token that was asked.
    pub fn position(&self) -> Position {
        self.window.position(self.lexeme.start)
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {:?} at {:?}", self.terminal(), self.text(), self.span())
    }
}
