//! Input as the engine sees it: UTF-8 bytes, whole or a piece at a time.

pub mod decode;

use std::cell::Cell;
use std::fmt;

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

    /// The position after `text`, if this is the one before it.
    pub(crate) fn after(self, text: &[u8]) -> Self {
        let characters = |text| count(text, |byte| !is_continuation(byte));
        match count(text, |byte| byte == b'\n') {
            0 => Self { line: self.line, column: self.column + characters(text) },
            lines => {
                let last_line = text.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
                Self { line: self.line + lines, column: 1 + characters(last_line) }
            }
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

pub(crate) fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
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

    /// The line and column of `bytes[at]`.
    pub fn position(&self, at: usize) -> Position {
        let (from, position) =
            Some(self.known.get()).filter(|known| known.0 <= at).unwrap_or((0, self.start));
        let position = position.after(&self.bytes[from..at]);
        self.known.set((at, position));
        position
    }
}
