//! Other tools' notation inside a pattern.

use crate::front_end::resolve::annotations::{Annotations, Ignored, Lexeme};
use crate::front_end::resolve::pattern::Pattern;
use crate::support::diagnostics::Problems;

const POSIX_CLASSES: [&str; 9] =
    ["alpha", "digit", "alnum", "space", "upper", "lower", "xdigit", "punct", "blank"];

pub fn check(annotations: &Annotations, found: &mut Problems) {
    let named = annotations.lexemes.iter().filter_map(|(_, lexeme)| lexeme.as_ref());
    let ignored = annotations.ignored.iter().filter_map(|ignored| match ignored {
        Ignored::Written(lexeme) => Some(lexeme),
        Ignored::Named(_) => None,
    });
    for lexeme in named.chain(ignored) {
        if let Lexeme::Pattern(pattern) = lexeme {
            check_doubled_backslashes(pattern, found);
            check_range(pattern, found);
            check_negation(pattern, found);
            check_posix_class(pattern, found);
            check_space_between_classes(pattern, found);
        }
    }
}

/// `"\\s+"`, as a string of Java or JSON would have it.
fn check_doubled_backslashes(pattern: &Pattern, found: &mut Problems) {
    let text = &pattern.text;
    let has_single_ones = text.replace(r"\\", "").contains('\\');
    let signs = [
        r"\\s+", r"\\s*", r"\\d+", r"\\d*", r"\\d{", r"\\w+", r"\\w*", r"\\t\\", r"\\r\\n", r"\\n\\", r" \\t",
    ];
    if let Some(at) = signs.iter().filter_map(|sign| Some(text.find(sign)? + sign.find('\\')?)).min()
        && !has_single_ones
    {
        let letter = &text[at + 2..at + 3];
        found
            .warning(pattern.span_of(at, at + 3), format!("this matches a backslash and the letter {letter}"))
            .note(format!("if that is meant, write `\\x5C{letter}`"))
            .help(format!(
                "a pattern is passed on as it is written, so one backslash is enough: `\\{letter}`"
            ));
    }
}

/// `'a'..'z'`.
fn check_range(pattern: &Pattern, found: &mut Problems) {
    let is_range = |bytes: &[u8]| matches!(*bytes, [b'\'', first, b'\'', b'.', b'.', b'\'', last, b'\''] if first < last && last.is_ascii());
    if let Some(at) = pattern.text.as_bytes().windows(8).position(is_range) {
        let (first, last) = (&pattern.text[at + 1..at + 2], &pattern.text[at + 6..at + 7]);
        found
            .warning(pattern.span_of(at, at + 8), "this is no range in a pattern: it matches its quotes too")
            .help(format!("write `[{first}-{last}]`"));
    }
}

/// `~[\r\n]`. A tilde before letters is more likely meant.
fn check_negation(pattern: &Pattern, found: &mut Problems) {
    let starts = [r"~[\r", r"~[\n", "~[\"", "~['"];
    if let Some(at) = starts.iter().filter_map(|start| pattern.text.find(start)).min()
        && !pattern.text[..at].ends_with('\\')
    {
        found
            .warning(pattern.span_of(at, at + 2), "`~` is no negation in a pattern: it matches a tilde")
            .note("if that is meant, write `\\~`")
            .help("write `[^` in place of `~[`");
    }
}

/// `[:alpha:]` outside a class.
fn check_posix_class(pattern: &Pattern, found: &mut Problems) {
    for name in POSIX_CLASSES {
        let class = format!("[:{name}:]");
        let Some(at) = pattern.text.find(&class) else { continue };
        let before = &pattern.text[..at];
        if before.matches('[').count() == before.matches(']').count() && !before.contains("\\]") {
            found
                .warning(
                    pattern.span_of(at, at + class.len()),
                    format!("this matches a colon or a letter of \"{name}\""),
                )
                .help(format!("write `[{class}]`"));
        }
    }
}

/// `[a-z] [a-z0-9]*`, where ANTLR ignores the space.
fn check_space_between_classes(pattern: &Pattern, found: &mut Problems) {
    let text = &pattern.text;
    let Some((first, second)) = text.split_once("] [") else { return };
    let is_one_class = |members: &str| !members.contains(['[', ']']);
    let first_members = first.strip_prefix('[').filter(|members| is_one_class(members));
    let second_members = second.strip_suffix("]*").filter(|members| is_one_class(members));
    if first_members.is_some() && second_members.is_some() {
        found
            .warning(pattern.span_of(first.len() + 1, first.len() + 2), "this space must be in the input")
            .note("if that is meant, write `[ ]`")
            .help("remove it: a space in a pattern matches a space");
    }
}
