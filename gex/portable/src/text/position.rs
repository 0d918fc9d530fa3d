//! Lines and columns.

use crate::grammar::Grammar;
use crate::text::unicode::first_byte;

/// How many bytes are counted at a time.
const BLOCK: usize = 224;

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

/// How many bytes of `start..end` are at least `first` and at most `last`.
#[inline(always)]
fn count_bytes(input: &[u8], start: usize, end: usize, first: u8, last: u8) -> usize {
    let mut count = 0;
    let mut at = start;
    // To sum a block of a fixed size in a byte is what compilers turn into vector code.
    while end - at >= BLOCK {
        let block = &input[at..at + BLOCK];
        let mut in_block: u8 = 0;
        for index in 0..BLOCK {
            let byte = block[index];
            in_block += if byte >= first && byte <= last { 1 } else { 0 };
        }
        count += in_block as usize;
        at += BLOCK;
    }
    for index in at..end {
        if input[index] >= first && input[index] <= last {
            count += 1;
        }
    }
    count
}

fn count_line_ends(input: &[u8], start: usize, end: usize) -> usize {
    if count_bytes(input, start, end, b'\r', b'\r') == 0 {
        return count_bytes(input, start, end, b'\n', b'\n');
    }
    let mut count = 0;
    for at in start..end {
        if input[at] <= b'\r' && ends_line(input, at) {
            count += 1;
        }
    }
    count
}

/// Where `end` is, if `start` is at `place`.
pub fn place_after(place: Place, input: &[u8], start: usize, end: usize) -> Place {
    let lines = count_line_ends(input, start, end);
    let last_line = if lines == 0 { start } else { line_start(input, start, end) };
    let characters = end - last_line - count_bytes(input, last_line, end, 0x80, 0xbf);
    let first_column = if lines == 0 { place.column } else { 1 };
    Place { line: place.line + lines as u64, column: first_column + characters as u64 }
}

/// Where `offset` is, if `input` starts at `origin`.
pub fn place_of(grammar: &Grammar, origin: Place, input: &[u8], offset: usize) -> Place {
    place_after(origin, input, first_byte(grammar, input).min(offset), offset)
}
