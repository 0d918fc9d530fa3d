//! C's string literals and keywords, which BISON-- and yacc share.

use std::fmt::Write;

use crate::support::diagnostics::Problems;
use crate::support::source::Span;

const KEYWORDS: &str = "auto bool break case char const continue default do double else enum extern false float \
    for goto if inline int long register restrict return short signed sizeof static struct switch true typedef \
    union unsigned void volatile while";

const ESCAPES: &[(u8, u8)] = &[
    (b'n', b'\n'),
    (b't', b'\t'),
    (b'r', b'\r'),
    (b'a', 7),
    (b'b', 8),
    (b'f', 12),
    (b'v', 11),
    (b'\\', b'\\'),
    (b'"', b'"'),
    (b'?', b'?'),
];

pub fn is_keyword(name: &str) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword == name)
}

/// The bytes that a string stands for. `quoted` has its quotes, and is at `span`.
pub fn unescape(quoted: &str, span: Span, problems: &mut Problems) -> Vec<u8> {
    unescape_with(short_escape, quoted, span, problems)
}

/// The same, but `\x` takes all the digits after it, and `\u` and `\U` give a character.
pub fn unescape_as_bison(quoted: &str, span: Span, problems: &mut Problems) -> Vec<u8> {
    unescape_with(long_escape, quoted, span, problems)
}

/// What an escape stands for, and its length without the backslash.
type Escape = (Vec<u8>, usize);

fn unescape_with(
    decode: fn(&str) -> Option<Escape>,
    quoted: &str,
    span: Span,
    problems: &mut Problems,
) -> Vec<u8> {
    let mut inner = quoted.chars();
    inner.next();
    let end = span.end - inner.next_back().map_or(0, char::len_utf8);
    let (mut rest, mut bytes) = (inner.as_str(), Vec::new());
    while let Some((plain, escape)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        let Some((decoded, length)) = decode(escape) else {
            let start = end - escape.len();
            let shown = start - 1..start + escape.chars().next().map_or(0, char::len_utf8);
            problems
                .error(Span::new(span.file, shown), "invalid escape")
                .note("a string takes C's escapes for one byte, such as \\n, \\\\, \\\", \\x1f and \\177");
            return bytes;
        };
        bytes.extend(decoded);
        rest = &escape[length..];
    }
    bytes.extend(rest.bytes());
    bytes
}

fn short_escape(escape: &str) -> Option<Escape> {
    match escape.bytes().next()? {
        b'x' => numbered_byte(escape, 1, 16, 2),
        b'0'..=b'7' => numbered_byte(escape, 0, 8, 3),
        b'\'' => Some((vec![b'\''], 1)),
        letter => ESCAPES.iter().find(|pair| pair.0 == letter).map(|&(_, byte)| (vec![byte], 1)),
    }
}

fn long_escape(escape: &str) -> Option<Escape> {
    match escape.bytes().next()? {
        b'x' => numbered_byte(escape, 1, 16, usize::MAX),
        b'u' => numbered_character(escape, 4),
        b'U' => numbered_character(escape, 8),
        _ => short_escape(escape),
    }
}

/// At most `most` digits, after `skipped` letters.
fn numbered_byte(escape: &str, skipped: usize, radix: u32, most: usize) -> Option<Escape> {
    let rest = &escape[skipped..];
    let digits = rest.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
    let byte = u8::from_str_radix(&rest[..digits], radix).ok()?;
    Some((vec![byte], skipped + digits))
}

fn numbered_character(escape: &str, digits: usize) -> Option<Escape> {
    let number = escape.get(1..=digits).filter(|number| !number.starts_with('+'))?;
    let character = char::from_u32(u32::from_str_radix(number, 16).ok()?)?;
    Some((character.to_string().into_bytes(), 1 + digits))
}

/// A string literal, in printable ASCII.
pub fn literal(bytes: &[u8]) -> String {
    let mut out = String::from('"');
    for &byte in bytes {
        let _ = match ESCAPES.iter().find(|pair| pair.1 == byte) {
            Some(&(letter, _)) => write!(out, "\\{}", char::from(letter)),
            None if (b' '..=b'~').contains(&byte) => write!(out, "{}", char::from(byte)),
            None => write!(out, "\\{byte:03o}"),
        };
    }
    out + "\""
}
