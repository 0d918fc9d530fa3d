//! C's string literals and keywords, which BISON-- and yacc share.

use std::fmt::Write;

use crate::diagnostics::Problems;
use crate::source::Span;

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
    let mut inner = quoted.chars();
    inner.next();
    let end = span.end - inner.next_back().map_or(0, char::len_utf8);
    let (mut rest, mut bytes) = (inner.as_str(), Vec::new());
    while let Some((plain, escape)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        let number = |skipped: usize, radix: u32, most: usize| {
            let digits = escape[skipped..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
            Some((u8::from_str_radix(&escape[skipped..][..digits], radix).ok()?, skipped + digits))
        };
        let decoded = match escape.bytes().next() {
            Some(b'x') => number(1, 16, 2),
            Some(b'0'..=b'7') => number(0, 8, 3),
            Some(b'\'') => Some((b'\'', 1)),
            letter => ESCAPES.iter().find(|pair| Some(pair.0) == letter).map(|&(_, byte)| (byte, 1)),
        };
        let Some((byte, length)) = decoded else {
            let start = end - escape.len();
            let shown = start - 1..start + escape.chars().next().map_or(0, char::len_utf8);
            problems
                .error(Span::new(span.file, shown), "invalid escape")
                .note("a string takes C's escapes for one byte, such as \\n, \\\\, \\\", \\x1f and \\177");
            return bytes;
        };
        bytes.push(byte);
        rest = &escape[length..];
    }
    bytes.extend(rest.bytes());
    bytes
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
