//! Numbers and pieces of input, as messages show them.

use crate::text::position::Place;
use crate::text::unicode::{character_at, character_length, is_continuation};

/// How much of a token a message quotes.
const QUOTED_CHARACTERS: usize = 40;

/// Appends a number in decimal.
pub fn put_number(out: &mut Vec<u8>, number: u64) {
    let mut power: u64 = 1;
    while number / power >= 10 {
        power *= 10;
    }
    while power > 0 {
        out.push(b'0' + (number / power % 10) as u8);
        power /= 10;
    }
}

#[cold]
pub fn decimal(number: u64) -> Vec<u8> {
    let mut out: Vec<u8> = Vec::new();
    put_number(&mut out, number);
    out
}

#[cold]
pub fn line_and_column(place: Place) -> Vec<u8> {
    join![decimal(place.line), ":", decimal(place.column)]
}

/// Appends a byte as two of these sixteen digits.
fn put_hex(out: &mut Vec<u8>, byte: u8, digits: &[u8]) {
    out.push(digits[(byte / 16) as usize]);
    out.push(digits[(byte % 16) as usize]);
}

#[cold]
pub fn hexadecimal(byte: u8) -> Vec<u8> {
    let mut out = join!["0x"];
    put_hex(&mut out, byte, b"0123456789ABCDEF");
    out
}

/// The letter that JSON writes for a byte after a backslash, or 0.
fn escape_letter(byte: u8) -> u8 {
    match byte {
        b'"' | b'\\' => byte,
        b'\n' => b'n',
        b'\r' => b'r',
        b'\t' => b't',
        0x08 => b'b',
        0x0c => b'f',
        _ => 0,
    }
}

/// Appends `text` as a JSON string. A byte that is not valid UTF-8 is escaped as the character of that number.
pub fn put_quoted(out: &mut Vec<u8>, text: &[u8]) {
    out.push(b'"');
    let mut at = 0;
    while at < text.len() {
        let length = character_length(text, at);
        let letter = escape_letter(text[at]);
        if letter != 0 {
            out.push(b'\\');
            out.push(letter);
        } else if length == 0 || text[at] < b' ' {
            out.extend_from_slice(b"\\u00");
            put_hex(out, text[at], b"0123456789abcdef");
        } else {
            for index in at..at + length {
                out.push(text[index]);
            }
        }
        at += length.max(1);
    }
    out.push(b'"');
}

/// The start of `text` in quotes, and dots if there is more.
#[cold]
pub fn quoted(text: &[u8]) -> Vec<u8> {
    let mut out: Vec<u8> = Vec::new();
    let mut characters = 0;
    for at in 0..text.len() {
        if !is_continuation(text[at]) {
            characters += 1;
        }
        if characters > QUOTED_CHARACTERS {
            put_quoted(&mut out, &text[..at]);
            return join![out, "..."];
        }
    }
    put_quoted(&mut out, text);
    out
}

/// The character at `at`, unless it is not valid or a terminal would obey it.
pub fn visible_character(text: &[u8], at: usize) -> usize {
    let length = character_length(text, at);
    let character = if length == 0 { 0 } else { character_at(text, at, length) };
    let is_control = character < 0x20 || (character >= 0x7f && character < 0xa0);
    if is_control && character != 9 { 0xfffd } else { character }
}

/// Where the next visible character starts. Each byte that is not valid counts as one.
pub fn after_character(text: &[u8], at: usize) -> usize {
    at + character_length(text, at).max(1)
}

#[cold]
pub fn visible_characters(text: &[u8]) -> Vec<usize> {
    let mut characters: Vec<usize> = Vec::new();
    let mut at = 0;
    while at < text.len() {
        characters.push(visible_character(text, at));
        at = after_character(text, at);
    }
    characters
}
