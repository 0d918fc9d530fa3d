//! The last line that has text, for an error at the end of input to show.

use cfg5_portable::errors::report::SHOWN_BYTES;

use crate::input::Window;
use crate::results::error::{line_before, visible_end};
use crate::scanner::Lexeme;
use crate::tables::TerminalId;

#[derive(Clone)]
pub(crate) struct LastText {
    pub line: usize,
    pub text: String,
}

impl LastText {
    /// Where it ends: with the last token that is not blank, or without a token, with any text.
    pub fn end(window: &Window, matched: Lexeme, lookahead: Lexeme) -> usize {
        let end = if matched.terminal == TerminalId::END { lookahead.start } else { matched.end };
        window.bytes[..end].trim_ascii_end().len()
    }

    /// The text up to `end`. It is the one `saved` if the window has moved past its start.
    pub fn ending_at(window: &Window, end: usize, saved: Option<Self>) -> Option<Self> {
        if end == 0 || end < SHOWN_BYTES && saved.is_some() {
            return saved;
        }
        let text = visible_end(line_before(window.bytes, end).trim_ascii_start());
        Some(Self { line: window.position(end).line, text })
    }
}
