//! A token, as listeners see it.

use std::fmt;
use std::ops::Range;

use crate::input::{Position, Window};
use crate::results::runtime_grammar::RuntimeGrammar;
use crate::scanner::Lexeme;

/// A piece of input that the scanner matched.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub(crate) grammar: &'a RuntimeGrammar,
    pub(crate) window: &'a Window<'a>,
    pub(crate) lexeme: Lexeme,
}

impl RuntimeGrammar {
    #[inline]
    pub fn token<'a>(&'a self, window: &'a Window, lexeme: Lexeme) -> Token<'a> {
        Token { grammar: self, window, lexeme }
    }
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
