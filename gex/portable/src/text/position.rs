//! Lines and columns.

use crate::grammar::Grammar;
use crate::text::unicode::{first_byte, is_continuation};

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Default)]
pub struct Place {
    pub line: u64,
    pub column: u64,
}

#[inline]
pub fn is_line_break(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

pub fn has_line_break(text: &[u8], start: usize, end: usize) -> bool {
    for at in start..end {
        if is_line_break(text[at]) {
            return true;
        }
    }
    false
}

/// A line ends with LF, with CRLF at its second byte, or with a CR alone.
#[inline]
pub fn ends_line(input: &[u8], at: usize) -> bool {
    if input[at] == b'\r' {
        return at + 1 == input.len() || input[at + 1] != b'\n';
    }
    input[at] == b'\n'
}

/// Where the line starts that `end` is in, but not before `earliest`.
pub fn line_start(input: &[u8], earliest: usize, end: usize) -> usize {
    let mut at = end;
    while at > earliest && !ends_line(input, at - 1) {
        at -= 1;
    }
    at
}

/// Where `end` is, if `start` is at `place`.
pub fn place_after(place: Place, input: &[u8], start: usize, end: usize) -> Place {
    let last_line = line_start(input, start, end);
    let mut line = place.line;
    for at in start..last_line {
        if input[at] <= b'\r' && ends_line(input, at) {
            line += 1;
        }
    }
    let mut column = if last_line == start { place.column } else { 1 };
    for at in last_line..end {
        if !is_continuation(input[at]) {
            column += 1;
        }
    }
    Place { line, column }
}

/// Where `offset` is, if `input` starts at `origin`.
pub fn place_of(grammar: &Grammar, origin: Place, input: &[u8], offset: usize) -> Place {
    place_after(origin, input, first_byte(grammar, input).min(offset), offset)
}
