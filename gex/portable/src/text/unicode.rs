//! UTF-8 and UTF-16.

use crate::NONE;
use crate::grammar::Grammar;

/// Whether a byte continues a character of UTF-8.
#[inline]
pub fn is_continuation(byte: u8) -> bool {
    (byte & 0xc0) == 0x80
}

/// Whether a byte is a letter, a digit or `_`, or may be part of a letter beyond ASCII.
#[inline]
pub fn is_word_byte(byte: u8) -> bool {
    let is_letter = (byte >= b'a' && byte <= b'z') || (byte >= b'A' && byte <= b'Z');
    is_letter || (byte >= b'0' && byte <= b'9') || byte == b'_' || byte >= 0x80
}

/// The length of the character at `at`, or 0 if that is not valid UTF-8.
pub fn character_length(text: &[u8], at: usize) -> usize {
    let first = text[at];
    if first < 0x80 {
        return 1;
    }
    let mut length = 2;
    if first >= 0xf0 {
        length = 4;
    } else if first >= 0xe0 {
        length = 3;
    }
    if first < 0xc2 || first > 0xf4 || at + length > text.len() {
        return 0;
    }
    for index in 1..length {
        if !is_continuation(text[at + index]) {
            return 0;
        }
    }
    let second = text[at + 1];
    let is_overlong = (first == 0xe0 && second < 0xa0) || (first == 0xf0 && second < 0x90);
    let is_unassignable = (first == 0xed && second > 0x9f) || (first == 0xf4 && second > 0x8f);
    if is_overlong || is_unassignable { 0 } else { length }
}

/// The number of the valid character at `at`, which has this length.
pub fn character_at(text: &[u8], at: usize, length: usize) -> usize {
    let mut character = text[at] as usize;
    if length > 1 {
        character &= 0x7f >> length;
    }
    for index in 1..length {
        character = character * 64 + (text[at + index] & 0x3f) as usize;
    }
    character
}

/// How far `start..end` is whole characters of valid UTF-8.
pub fn valid_end(text: &[u8], start: usize, end: usize) -> usize {
    let mut at = start;
    while at < end {
        if text[at] < 0x80 {
            at += 1;
            continue;
        }
        let length = character_length(text, at);
        if length == 0 || at + length > end {
            break;
        }
        at += length;
    }
    at
}

pub fn utf8_length(character: usize) -> usize {
    if character < 0x80 {
        return 1;
    }
    if character < 0x800 {
        return 2;
    }
    if character < 0x10000 { 3 } else { 4 }
}

pub fn utf8_byte(character: usize, index: usize) -> u8 {
    let length = utf8_length(character);
    let bits = character >> (6 * (length - 1 - index));
    if length == 1 {
        return bits as u8;
    }
    if index > 0 {
        return (0x80 + bits % 64) as u8;
    }
    (256 - (256 >> length) + bits) as u8
}

pub fn put_character(out: &mut Vec<u8>, character: usize) {
    for index in 0..utf8_length(character) {
        out.push(utf8_byte(character, index));
    }
}

/// Where the input starts, after any byte order mark.
pub fn first_byte(grammar: &Grammar, input: &[u8]) -> usize {
    if !grammar.bytes && input.len() >= 3 && input[0] == 0xef && input[1] == 0xbb && input[2] == 0xbf {
        return 3;
    }
    0
}

pub fn has_utf16_mark(bytes: &[u8]) -> bool {
    bytes.len() >= 2 && bytes[0] >= 0xfe && bytes[1] >= 0xfe && bytes[0] != bytes[1]
}

/// The code unit at `at`, in the order that the mark gives. `NONE` if the bytes end first.
fn utf16_unit(bytes: &[u8], at: usize) -> usize {
    if at + 2 > bytes.len() {
        return NONE;
    }
    let first = bytes[at] as usize;
    let second = bytes[at + 1] as usize;
    if bytes[0] == 0xfe { first * 256 + second } else { second * 256 + first }
}

/// The character at `at`, or `NONE` if it is not valid. One above 0xFFFF takes four bytes, and any other two.
pub fn utf16_character(bytes: &[u8], at: usize) -> usize {
    let high = utf16_unit(bytes, at);
    if high < 0xd800 || high > 0xdfff {
        return high;
    }
    let low = utf16_unit(bytes, at + 2);
    if high > 0xdbff || low < 0xdc00 || low > 0xdfff {
        return NONE;
    }
    0x10000 + (high - 0xd800) * 1024 + (low - 0xdc00)
}

#[cold]
pub fn decode_utf16(bytes: &[u8]) -> Vec<u8> {
    let mut text: Vec<u8> = Vec::new();
    let mut at = 2;
    while at < bytes.len() {
        let character = utf16_character(bytes, at);
        if character == NONE {
            text.push(0xff);
        } else {
            put_character(&mut text, character);
        }
        at += if character != NONE && character > 0xffff { 4 } else { 2 };
    }
    text
}
