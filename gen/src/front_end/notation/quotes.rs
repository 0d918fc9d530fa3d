//! Quotes, brackets and comments that cfg5 does not read as one piece.

use cfg5_gex::internal::text::quoted;

use super::regex::{has_range, lexeme_advice};
use super::written::{Kind, Part};
use crate::front_end::syntax::foreign::as_nonterminal;
use crate::support::diagnostics::Problems;
use crate::support::source::Span;

pub fn check(part: &Part, found: &mut Problems) {
    match (part.kind, part.text) {
        (Kind::Sign, "'" | "`") => check_loose_quote(part, found),
        (Kind::Sign, "<") => check_angle_brackets(part, found),
        (Kind::Sign, "/") => check_comment(part, found),
        (Kind::Quoted, _) => {
            check_escapes(part, found);
            check_quoted_pattern(part, found);
        }
        _ => {}
    }
    check_character_code(part, found);
}

/// `'else if'` and `` `if` ``.
fn check_loose_quote(part: &Part, found: &mut Problems) {
    let Some((text, after)) = part.onwards()[1..].split_once(part.text) else { return };
    // The quotes of `E'` and of `' Letter '` are terminals.
    let is_prime = part.character_before().is_some_and(char::is_alphanumeric);
    let is_operator = text.trim().chars().all(|sign| sign.is_ascii_punctuation() && !"\\.".contains(sign));
    let is_padded = text.starts_with(' ') && text.ends_with(' ');
    let has_symbols = text.contains('<') && text.contains('>') || text.contains(" | ");
    let is_cut_short = after.starts_with(char::is_alphanumeric);
    if is_prime || is_cut_short || text.trim().is_empty() || !is_operator && (is_padded || has_symbols) {
        return;
    }
    let why = if part.text == "'" { "single quotes cannot hold a space" } else { "backticks quote nothing" };
    found
        .warning(part.span_of(text.len() + 2), format!("this is not one terminal: {why}"))
        .label("each quote is a terminal of its own, to be found in the input")
        .note("if that is meant, put a backslash before each")
        .help(format!("write {}", quoted(text)));
}

/// `'\r\n'` and `'\''`.
fn check_escapes(part: &Part, found: &mut Problems) {
    if part.onwards().starts_with(r"'\''") {
        found.warning(part.span_of(4), "single quotes take no escapes").help("for the quote, write \"'\"");
    }
    let Some(text) = part.literal().filter(|_| part.text.starts_with('\'')) else { return };
    let double = format!("\"{text}\"");
    let Ok(meant) = serde_json::from_str::<String>(&double) else { return };
    // The reader has its own words for one escape. And `'\begin'` is meant as it stands.
    let is_escapes_alone = text.starts_with("\\u") || !meant.contains(char::is_alphanumeric);
    if text.len() > 2 && meant != text && (is_escapes_alone || meant.ends_with('\n')) {
        found
            .warning(part.span, format!("{} has a backslash in it: single quotes take no escapes", part.text))
            .note(format!("if that is meant, write {}", quoted(text)))
            .help(format!("write {double}"));
    }
}

/// `"[0-9]+"` where a literal stands.
fn check_quoted_pattern(part: &Part, found: &mut Problems) {
    let text = part.literal().unwrap_or_default();
    let is_class = |rest: &str| rest.split_once(']').is_some_and(|(members, _)| has_range(members));
    let has_class = text.split('[').skip(1).any(is_class) || text.starts_with("[^") && text.contains(']');
    let has_escape =
        [r"\d+", r"\w+", r"\s+", r"\d*", r"\w*", r"\s*"].iter().any(|escape| text.contains(escape));
    if has_class || has_escape {
        found
            .warning(part.span, format!("{} is exactly that text, and not a pattern", part.text))
            .note("if that is meant, give it a name with @Name, and use the name")
            .help(lexeme_advice(text));
    }
}

/// `<arg-list>`, `<if statement>` and `<assoc=right>`.
fn check_angle_brackets(part: &Part, found: &mut Problems) {
    let Some((name, _)) = part.onwards()[1..].split_once('>') else { return };
    let span = part.span_of(name.len() + 2);
    if let Some(side) = name.strip_prefix("assoc=") {
        let annotation = if side == "right" { "@Right" } else { "@Left" };
        found
            .warning(span, "this is no option in cfg5, but a row of terminals")
            .help(format!("remove it, and list the operator after {annotation}"));
    } else if let Some(spelt) = as_nonterminal(name) {
        found
            .warning(span, format!("`<{name}>` is not a nonterminal, but a row of terminals"))
            .note("a name has only letters, digits, `_`, `.` and `'`; if terminals are meant, write `\\<`")
            .help(format!("write {spelt}"));
    }
}

fn check_comment(part: &Part, found: &mut Problems) {
    let line = part.onwards();
    if !line.starts_with("/*") {
        return;
    }
    let length = line[2..].find("*/").map_or(2, |end| end + 4);
    found
        .warning(part.span_of(length), "`/*` starts no comment in cfg5")
        .label("this is read as part of the rule")
        .note("for any number of slashes, write `\"/\"*`")
        .help("a comment runs from `#` or `//` to the end of the line");
}

/// The `#x20` of W3C's grammars.
fn check_character_code(part: &Part, found: &mut Problems) {
    let after = part.afterwards();
    let Some(rest) = after.trim_start().strip_prefix("#x") else { return };
    let digits = rest.split(|character: char| !character.is_alphanumeric()).next().unwrap_or_default();
    let Some(character) = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32) else { return };
    let end = part.item.span.end + after.len() - rest.len() + digits.len();
    let span = Span::new(part.span.file, end - digits.len() - 2..end);
    found
        .warning(span, format!("`#x{digits}` starts a comment, so the rest of this line is not read"))
        .help(format!("for that character, write {}", quoted(&character.to_string())));
}
