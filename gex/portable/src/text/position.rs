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

/// How many lines end in the block at `at`, which must have a byte after it.
#[inline(always)]
fn line_ends_in_block(input: &[u8], at: usize) -> usize {
    // To sum a block of a fixed size in a byte is what compilers turn into vector code.
    let block = &input[at..at + BLOCK + 1];
    let mut feeds: u8 = 0;
    let mut returns: u8 = 0;
    for index in 0..BLOCK {
        feeds += if block[index] == b'\n' { 1 } else { 0 };
        returns += if block[index] == b'\r' { 1 } else { 0 };
    }
    if returns == 0 {
        return feeds as usize;
    }
    let mut pairs: u8 = 0;
    for index in 0..BLOCK {
        let is_return: u8 = if block[index] == b'\r' { 1 } else { 0 };
        pairs += if block[index + 1] == b'\n' { is_return } else { 0 };
    }
    (feeds + returns - pairs) as usize
}

fn count_line_ends(input: &[u8], start: usize, end: usize) -> usize {
    let mut count = 0;
    let mut at = start;
    while end - at > BLOCK {
        count += line_ends_in_block(input, at);
        at += BLOCK;
    }
    for index in at..end {
        if ends_line(input, index) {
            count += 1;
        }
    }
    count
}

/// Whether a byte of UTF-8 is not the first of its character.
#[inline(always)]
fn continues_character(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

fn count_characters(input: &[u8], start: usize, end: usize) -> usize {
    let mut count = end - start;
    let mut at = start;
    while end - at >= BLOCK {
        let block = &input[at..at + BLOCK];
        let mut in_block: u8 = 0;
        for index in 0..BLOCK {
            in_block += if continues_character(block[index]) { 1 } else { 0 };
        }
        count -= in_block as usize;
        at += BLOCK;
    }
    for index in at..end {
        if continues_character(input[index]) {
            count -= 1;
        }
    }
    count
}

/// Where `end` is, if `start` is at `place`.
pub fn place_after(place: Place, input: &[u8], start: usize, end: usize) -> Place {
    let mut at = end;
    // The last line may be very long.
    while at - start >= BLOCK && at < input.len() && line_ends_in_block(input, at - BLOCK) == 0 {
        at -= BLOCK;
    }
    let last_line = line_start(input, start, at);
    let lines = count_line_ends(input, start, last_line);
    let characters = count_characters(input, last_line, end);
    let first_column = if lines == 0 { place.column } else { 1 };
    Place { line: place.line + lines as u64, column: first_column + characters as u64 }
}

/// Where `offset` is, on either side of `known`, which is at `place`.
pub fn place_near(grammar: &Grammar, place: Place, input: &[u8], known: usize, offset: usize) -> Place {
    if offset >= known {
        return place_after(place, input, known, offset);
    }
    let lines = count_line_ends(input, offset, known) as u64;
    if lines == 0 {
        return Place {
            line: place.line,
            column: place.column - count_characters(input, offset, known) as u64,
        };
    }
    let start = line_start(input, first_byte(grammar, input), offset);
    Place { line: place.line - lines, column: (1 + count_characters(input, start, offset)) as u64 }
}

/// Where `offset` is, if `input` starts at `origin`.
pub fn place_of(grammar: &Grammar, origin: Place, input: &[u8], offset: usize) -> Place {
    place_after(origin, input, first_byte(grammar, input).min(offset), offset)
}
