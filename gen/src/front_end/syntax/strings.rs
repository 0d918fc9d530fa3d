//! The two readings of a double-quoted string: as text, and as a pattern.

use cfg5_gex::internal::text::quoted;

use crate::support::diagnostics::Problems;
use crate::support::source::Span;

/// Applies JSON's escapes to `raw`, which stands between the quotes at `span`.
pub fn text(raw: &str, span: Span, problems: &mut Problems) -> Option<String> {
    let mut text = String::new();
    let mut rest = raw;
    while let Some((plain, _)) = rest.split_once('\\') {
        text += plain;
        rest = &rest[plain.len()..];
        // The longest escape is a surrogate pair.
        let decode = |length| {
            Some((serde_json::from_str::<char>(&format!("\"{}\"", rest.get(..length)?)).ok()?, length))
        };
        let Some((character, length)) = [2, 6, 12].into_iter().find_map(decode) else {
            let escape: String = rest.chars().take(2).collect();
            let start = span.start + 1 + raw.len() - rest.len();
            problems
                .error(Span::new(span.file, start..start + escape.len()), format!("invalid escape `{escape}`"))
                .note("a string takes \\\" \\\\ \\/ \\b \\f \\n \\r \\t, and \\u with four hex digits that name a character")
                .help("for a backslash, write `\\\\`");
            return None;
        };
        text.push(character);
        rest = &rest[length..];
    }
    Some(text + rest)
}

/// `raw` with each `\"` as a quote, and for each byte of that and for its end, the offset in `raw`.
pub fn pattern(raw: &str) -> (String, Vec<usize>) {
    let (mut pattern, mut offsets) = (String::new(), Vec::new());
    let mut escaped = false;
    for (offset, character) in raw.char_indices() {
        if escaped && character == '"' {
            pattern.pop();
        } else {
            offsets.extend(offset..offset + character.len_utf8());
        }
        pattern.push(character);
        escaped = character == '\\' && !escaped;
    }
    offsets.push(raw.len());
    (pattern, offsets)
}

/// The string that [`pattern`] reads as `pattern`.
pub fn write_pattern(pattern: &str) -> String {
    let mut written = String::from('"');
    let mut escaped = false;
    for character in pattern.chars() {
        if character == '"' && !escaped {
            written.push('\\');
        }
        written.push(character);
        escaped = character == '\\' && !escaped;
    }
    written + "\""
}

/// Text as it can stand in a message: on one line, and unquoted if that is unambiguous.
pub fn shown(text: &str) -> String {
    if text.is_empty() || text.contains(char::is_control) { quoted(text) } else { format!("`{text}`") }
}

/// The name of a character after "a" or "an".
pub fn with_article(name: &str) -> String {
    let article = if name.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
    format!("{article} {name}")
}
