//! Bytes as text for the page. Under `@Bytes`, a token or an output may hold part of a character.

use std::fmt::Write;

/// What cannot be seen, or is no whole character, is written as in a pattern: `\xC5`.
pub fn readable(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character.is_ascii_control() && !matches!(character, '\n' | '\r' | '\t') {
                let _ = write!(text, "\\x{:02X}", character as u8);
            } else {
                text.push(character);
            }
        }
        text.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")));
    }
    text
}

/// The first `count` characters of [`readable`].
pub fn readable_start(bytes: &[u8], count: usize) -> String {
    readable(&bytes[..bytes.len().min(4 * count)]).chars().take(count).collect()
}

/// Where the last `length` bytes start, moved on so that no character is cut.
pub fn tail(bytes: &[u8], length: usize) -> usize {
    match bytes.len().saturating_sub(length) {
        0 => 0,
        start => start + bytes[start..].iter().take(3).take_while(|&byte| byte & 0xc0 == 0x80).count(),
    }
}
