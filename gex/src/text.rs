//! Small pieces of wording that messages share. Emitted parsers spell the same ones.

use std::fmt::Write;

/// Characters that cannot be seen, or that look like others.
pub const NAMED_CHARACTERS: &[(char, &str)] = &[
    ('\0', "null character"),
    ('\t', "tab"),
    ('\n', "line feed"),
    ('\u{c}', "form feed"),
    ('\r', "carriage return"),
    (' ', "space"),
    ('\u{a0}', "no-break space"),
    ('\u{ad}', "soft hyphen"),
    ('\u{200b}', "zero-width space"),
    ('\u{2013}', "en dash"),
    ('\u{2014}', "em dash"),
    ('\u{2018}', "typographic quote"),
    ('\u{2019}', "typographic quote"),
    ('\u{201c}', "typographic quote"),
    ('\u{201d}', "typographic quote"),
    ('\u{201e}', "typographic quote"),
    ('\u{202f}', "narrow no-break space"),
    ('\u{2212}', "minus sign"),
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

/// `text` as a JSON string, with other scripts unescaped.
pub fn quoted(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    out.push('"');
    for character in text.chars() {
        match character {
            '"' => out.push_str("\\\""),
            '\\' => out.push_str("\\\\"),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            '\u{8}' => out.push_str("\\b"),
            '\u{c}' => out.push_str("\\f"),
            ..' ' => drop(write!(out, "\\u{:04x}", u32::from(character))),
            _ => out.push(character),
        }
    }
    out.push('"');
    out
}

/// [`quoted`], cut after `limit` characters.
pub fn quoted_start(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((cut, _)) => quoted(&text[..cut]) + "...",
        None => quoted(text),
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
