//! Input as a parser sees it: UTF-8 bytes, whole or a piece at a time.

pub mod decode;

use std::cell::Cell;
use std::fmt;
use std::ops::Range;

use cfg5_portable::text::position::{Place, ends_line, line_start};
use cfg5_portable::text::unicode::is_continuation;

pub(crate) const BOM: &[u8] = "\u{feff}".as_bytes();

/// A place in the input. Both count from 1, the column in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl Position {
    pub(crate) const START: Self = Self { line: 1, column: 1 };

    pub(crate) fn place(self) -> Place {
        Place { line: self.line as u64, column: self.column as u64 }
    }

    /// The position at the end of `span` in `text`, if this is the one at its start.
    pub(crate) fn after(self, text: &[u8], span: Range<usize>) -> Self {
        let characters = |from| count(&text[from..span.end], |byte| !is_continuation(byte));
        match count_line_ends(text, span.clone()) {
            0 => Self { line: self.line, column: self.column + characters(span.start) },
            lines => Self {
                line: self.line + lines,
                column: 1 + characters(line_start(text, span.start, span.end)),
            },
        }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}", self.line, self.column)
    }
}

/// Sums in bytes, a chunk at a time, which the compiler turns into vector code.
#[inline]
fn count(text: &[u8], counts: impl Fn(u8) -> bool) -> usize {
    let in_chunk =
        |chunk: &[u8]| chunk.iter().fold(0u8, |sum, &byte| sum.wrapping_add(u8::from(counts(byte))));
    text.chunks(224).map(|chunk| usize::from(in_chunk(chunk))).sum()
}

/// As [`ends_line`] says, in the manner of [`count`].
fn count_line_ends(text: &[u8], span: Range<usize>) -> usize {
    if span.is_empty() {
        return 0;
    }
    let last = span.end - 1;
    let mut lines = usize::from(ends_line(text, last));
    for (chunk, following) in text[span.start..last].chunks(224).zip(text[span.start + 1..].chunks(224)) {
        let mut sum = 0u8;
        for (&byte, &next) in chunk.iter().zip(following) {
            sum = sum.wrapping_add(u8::from((byte == b'\n') | (byte == b'\r') & (next != b'\n')));
        }
        lines += usize::from(sum);
    }
    lines
}

/// `None` if `text` is empty or does not start with valid UTF-8.
pub(crate) fn first_character(text: &[u8]) -> Option<char> {
    text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

/// The part of the input that is in memory.
#[derive(Debug)]
pub(crate) struct Window<'a> {
    pub bytes: &'a [u8],
    /// Where `bytes` starts in the whole input.
    pub offset: usize,
    /// Whether the input ends where `bytes` does.
    pub complete: bool,
    start: Position,
    /// The last position asked for, so that asking in order takes linear time overall.
    known: Cell<(usize, Position)>,
}

impl<'a> Window<'a> {
    pub fn new(bytes: &'a [u8], offset: usize, start: Position, complete: bool) -> Self {
        Self { bytes, offset, complete, start, known: Cell::new((0, start)) }
    }

    /// All of `text` but a leading BOM.
    pub fn whole(text: &'a [u8]) -> Self {
        let bytes = text.strip_prefix(BOM).unwrap_or(text);
        Self::new(bytes, text.len() - bytes.len(), Position::START, true)
    }

    /// The same, as if the input ended with it.
    pub fn completed(&self) -> Self {
        Self::new(self.bytes, self.offset, self.start, true)
    }

    /// The line and column of `bytes[at]`.
    pub fn position(&self, at: usize) -> Position {
        let (from, position) =
            Some(self.known.get()).filter(|known| known.0 <= at).unwrap_or((0, self.start));
        let position = position.after(self.bytes, from..at);
        self.known.set((at, position));
        position
    }
}
