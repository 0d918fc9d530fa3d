//! Small pieces of wording that messages share.

use cfg5_portable::text::quoting::put_quoted;

/// Characters that cannot be seen, or that look like others.
pub const NAMED_CHARACTERS: &[(char, &str)] = &[
    ('\0', "null character"),
    ('\t', "tab"),
    ('\n', "line feed"),
    ('\u{b}', "vertical tab"),
    ('\u{c}', "form feed"),
    ('\r', "carriage return"),
    ('\u{1a}', "end-of-file mark"),
    ('\u{1b}', "escape"),
    (' ', "space"),
    ('\u{7f}', "delete"),
    ('\u{85}', "next line"),
    ('\u{a0}', "no-break space"),
    ('\u{ad}', "soft hyphen"),
    ('\u{37e}', "Greek question mark"),
    ('\u{2002}', "en space"),
    ('\u{2003}', "em space"),
    ('\u{2009}', "thin space"),
    ('\u{200b}', "zero-width space"),
    ('\u{200c}', "zero-width non-joiner"),
    ('\u{200d}', "zero-width joiner"),
    ('\u{200e}', "left-to-right mark"),
    ('\u{200f}', "right-to-left mark"),
    ('\u{2010}', "typographic hyphen"),
    ('\u{2011}', "non-breaking hyphen"),
    ('\u{2013}', "en dash"),
    ('\u{2014}', "em dash"),
    ('\u{2018}', "typographic quote"),
    ('\u{2019}', "typographic quote"),
    ('\u{201c}', "typographic quote"),
    ('\u{201d}', "typographic quote"),
    ('\u{201e}', "typographic quote"),
    ('\u{2026}', "ellipsis"),
    ('\u{2028}', "line separator"),
    ('\u{2029}', "paragraph separator"),
    ('\u{202f}', "narrow no-break space"),
    ('\u{2060}', "word joiner"),
    ('\u{2212}', "minus sign"),
    ('\u{3000}', "ideographic space"),
    ('\u{feff}', "byte order mark"),
];

/// The blocks that terminals draw two columns wide: near enough to place an underline, and small
/// enough for emitted parsers to carry.
pub const WIDE_CHARACTERS: &[(char, char)] = &[
    ('\u{1100}', '\u{115f}'),
    ('\u{2e80}', '\u{a4cf}'),
    ('\u{ac00}', '\u{d7a3}'),
    ('\u{f900}', '\u{faff}'),
    ('\u{ff00}', '\u{ff60}'),
    ('\u{1f300}', '\u{1faff}'),
    ('\u{20000}', '\u{3fffd}'),
];

/// How many alternatives a message spells out.
const MAX_LISTED: usize = 12;

pub fn character_name(character: char) -> Option<&'static str> {
    NAMED_CHARACTERS.iter().find(|&&(named, _)| named == character).map(|&(_, name)| name)
}

pub fn width(character: char) -> usize {
    1 + usize::from(WIDE_CHARACTERS.iter().any(|&(first, last)| (first..=last).contains(&character)))
}

/// A text from the runtime of emitted parsers, which has only bytes.
pub fn worded(text: Vec<u8>) -> String {
    String::from_utf8(text).expect("the runtime quotes whatever is not UTF-8")
}

/// `text` as a JSON string, with other scripts unescaped.
pub fn quoted(text: &str) -> String {
    quoted_bytes(text.as_bytes())
}

/// A byte that is not part of valid UTF-8 is escaped as the character of that number.
pub fn quoted_bytes(bytes: &[u8]) -> String {
    let mut out = Vec::with_capacity(bytes.len() + 2);
    put_quoted(&mut out, bytes);
    worded(out)
}

/// [`quoted_bytes`], cut after `limit` characters.
pub fn quoted_start(bytes: &[u8], limit: usize) -> String {
    match (0..bytes.len()).filter(|&at| bytes[at] & 0xc0 != 0x80).nth(limit) {
        Some(cut) => quoted_bytes(&bytes[..cut]) + "...",
        None => quoted_bytes(bytes),
    }
}

/// `a`, `a or b`, `a, b or c`; a long list ends with how many are left out.
pub fn listed(items: &[impl AsRef<str>], conjunction: &str) -> String {
    let mut items: Vec<_> = items.iter().map(AsRef::as_ref).collect();
    let more = format!("{} more", items.len().saturating_sub(MAX_LISTED - 1));
    if items.len() > MAX_LISTED {
        items.truncate(MAX_LISTED - 1);
        items.push(&more);
    }
    match items.split_last() {
        None => String::new(),
        Some((only, [])) => (*only).into(),
        Some((last, rest)) => format!("{} {conjunction} {last}", rest.join(", ")),
    }
}
