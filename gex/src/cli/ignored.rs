//! `--tokens --ignored`: a line for each token, and for each piece of ignored text.

use std::io::Write;

use cfg5_portable::scanner::automaton::Scanner;

use super::listeners::{Lines, Problem};
use crate::input::Window;
use crate::results::tree_reader::TreeReader;
use crate::tables::text::quoted_bytes;
use crate::{Error, Grammar, Listener, Stop, Token};

/// How a line shows a piece whose lexeme has this name, which may be empty.
pub(super) fn piece_text(name: &str, bytes: &[u8]) -> String {
    format!("(ignored) {name}{}{}", if name.is_empty() { "" } else { " " }, quoted_bytes(bytes))
}

pub(super) struct LinesWithIgnored<'a, W> {
    lines: Lines<W>,
    reader: &'a TreeReader,
    input: &'a [u8],
    window: Window<'a>,
    scanner: Scanner,
    /// Where the text ends that the lines so far spell.
    spelled: usize,
}

impl<'a, W: Write> LinesWithIgnored<'a, W> {
    pub fn new(grammar: &'a Grammar, input: &'a [u8], lines: Lines<W>) -> Self {
        let (reader, window) = (grammar.runtime.tree_reader(), grammar.runtime.window(input));
        Self { lines, reader, input, window, scanner: Scanner::default(), spelled: 0 }
    }

    pub fn finish(mut self, result: Result<(), Error>) -> Result<(), Problem> {
        if result.is_ok() {
            // The sink keeps a failure to write.
            let _ = self.print_pieces(self.input.len());
        }
        self.lines.out.finish(result).map(drop)
    }

    fn print_pieces(&mut self, end: usize) -> Result<(), Stop> {
        while self.spelled < end {
            let piece = self.scanner.ignored_piece(&self.reader.portable, self.input, self.spelled, end);
            let position = self.window.position(piece.start.saturating_sub(self.window.offset));
            let name = &self.reader.ignored_names[piece.terminal];
            let text = piece_text(name, &self.input[piece.start..piece.end]);
            self.lines.print(format_args!("{position} {text}"))?;
            self.spelled = piece.end;
        }
        Ok(())
    }
}

impl<W: Write> Listener for LinesWithIgnored<'_, W> {
    fn token(&mut self, token: Token) -> Result<(), Stop> {
        self.print_pieces(token.span().start)?;
        self.spelled = token.span().end;
        self.lines.token(token)
    }
}
