//! Pieces of regular expressions in the body of a rule.

use std::collections::BTreeSet;

use cfg5_gex::internal::text::quoted;

use super::written::{Kind, Part};
use crate::front_end::resolve::names::Names;
use crate::front_end::syntax::strings::write_pattern;
use crate::support::diagnostics::Problems;
use crate::support::source::Span;

/// A longer count is not written out in the advice.
const MOST_COPIES: usize = 6;

pub fn check(sequence: &[Part], at: usize, names: &Names, found: &mut Problems) {
    let part = &sequence[at];
    check_class(part, names, found);
    check_range(&sequence[at..], found);
    check_escape(part, found);
    check_wildcard(sequence[..at].last(), part, found);
    check_quantifiers(part, sequence.get(at + 1), found);
    if at > 0 {
        check_count(&sequence[at - 1], part, found);
    } else {
        check_anchors(sequence, found);
    }
}

/// How to match `pattern` in cfg5.
pub fn lexeme_advice(pattern: &str) -> String {
    format!(
        "a pattern belongs in a lexeme: write `@Lex Name {}`, and Name in the rule",
        write_pattern(pattern)
    )
}

fn check_class(part: &Part, names: &Names, found: &mut Problems) {
    let line = part.onwards();
    let is_negated = part.is_sign("~") && line.starts_with("~[");
    if !part.is_sign("[") && !is_negated {
        return;
    }
    let start = usize::from(is_negated) + 1;
    let Some(end) = class_end(line, start) else { return };
    let (members, after) = (&line[start..end], &line[end + 1..]);
    let quantifier = if after.starts_with(['*', '+', '?']) { &after[..1] } else { "" };
    if !is_class(members, names) {
        return;
    }
    let written = &line[..end + 1 + quantifier.len()];
    let pattern = format!("[{}{members}]{quantifier}", if is_negated { "^" } else { "" });
    found
        .warning(part.span_of(written.len()), format!("`{written}` is no character class in a rule"))
        .label("these brackets are terminals, to be found in the input")
        .note("if that is meant, put the brackets in quotes")
        .help(lexeme_advice(&pattern));
}

/// Where the `]` is, if it comes before the next `[`.
fn class_end(line: &str, start: usize) -> Option<usize> {
    let mut is_escaped = false;
    for (offset, character) in line[start..].char_indices() {
        match character {
            ']' if !is_escaped => return Some(start + offset),
            '[' if !is_escaped => return None,
            _ => is_escaped = character == '\\' && !is_escaped,
        }
    }
    None
}

fn is_class(members: &str, names: &Names) -> bool {
    let mut words = members.split(|character: char| !character.is_alphanumeric() && character != '_');
    let has_nonterminal = members.split('<').skip(1).any(|rest| rest.starts_with(char::is_alphabetic));
    if has_nonterminal || words.any(|word| names.is_declared(word)) {
        return false;
    }
    let characters = Vec::from_iter(members.chars());
    let is_escape = |pair: &[char]| pair[0] == '\\' && pair[1].is_ascii_alphabetic();
    let is_quoted = members.matches('"').count() > 1 || members.matches('\'').count() > 1;
    let is_padded = members.starts_with(' ') && members.ends_with(' ');
    if is_padded || members.contains("  ") || is_quoted && !members.starts_with('^') {
        return false;
    }
    if has_range(members) || characters.windows(2).any(is_escape) || members.starts_with('^') {
        return true;
    }
    // A list of members has no character twice, unlike most words.
    let is_set = BTreeSet::from_iter(&characters).len() == characters.len();
    is_set && characters.len() > 1 && !members.contains([' ', '$', '@'])
}

pub fn has_range(text: &str) -> bool {
    let characters = Vec::from_iter(text.chars());
    characters.windows(3).any(|three| three[1] == '-' && is_range(three[0], three[2]))
}

fn is_range(first: char, last: char) -> bool {
    let kinds = [char::is_numeric, char::is_lowercase, char::is_uppercase];
    first < last && kinds.iter().any(|is_kind| is_kind(first) && is_kind(last))
}

fn only_character(text: &str) -> Option<char> {
    text.parse().ok()
}

/// `'a'..'z'`, `0..9` and `a-z`.
fn check_range(parts: &[Part], found: &mut Problems) {
    let Some((first, last, span)) = range_of_parts(parts).or_else(|| range_in_word(&parts[0])) else {
        return;
    };
    found
        .warning(span, format!("`{}` is no range of characters in a rule", parts[0].text_of(span)))
        .label("this must be in the input as it stands")
        .help(lexeme_advice(&format!("[{first}-{last}]")));
}

fn range_of_parts(parts: &[Part]) -> Option<(char, char, Span)> {
    let [first, between, rest @ ..] = parts else { return None };
    let is_inclusive = between.text == ".." && rest.first()?.is_sign("=");
    let last = rest.get(usize::from(is_inclusive))?;
    let is_tight = first.touches(between) && between.touches(last);
    let are_quoted = first.kind == Kind::Quoted && last.kind == Kind::Quoted;
    let is_joined = match between.text {
        ".." | "..." | "…" => true,
        "-" => is_tight || are_quoted,
        _ => false,
    };
    let (from, to) = (only_character(first.literal()?)?, only_character(last.literal()?)?);
    (is_joined && is_range(from, to)).then_some((from, to, first.span.to(last.span)))
}

fn range_in_word(part: &Part) -> Option<(char, char, Span)> {
    let (first, last) = part.text.split_once("..").filter(|_| part.kind == Kind::Word)?;
    let (from, to) = (only_character(first)?, only_character(last.trim_start_matches('.'))?);
    is_range(from, to).then_some((from, to, part.span))
}

/// A letter or a digit needs no backslash, but for `e`.
fn check_escape(part: &Part, found: &mut Problems) {
    let Some(letter) = part.literal().and_then(only_character).filter(|_| part.kind == Kind::Escaped) else {
        return;
    };
    // The reader has its own words for the control characters.
    if !letter.is_ascii_alphanumeric() || "enrt".contains(letter) {
        return;
    }
    let line = part.onwards();
    let length = match letter {
        'p' | 'P' | 'x' | 'u' if line[2..].starts_with('{') => line.find('}').map_or(2, |end| end + 1),
        'x' | 'u' | 'U' => 2 + line[2..].chars().take_while(char::is_ascii_hexdigit).count(),
        _ => 2,
    };
    let escape = &line[..length];
    let warning = found.warning(part.span_of(length), format!("`{escape}` is no escape in a rule"));
    warning.label(format!("the backslash only makes the character {letter} a terminal"));
    if "dDwWsSpPxuUfva".contains(letter) {
        warning.help(lexeme_advice(escape));
    } else {
        warning.help(format!("for that character, write \"{letter}\""));
    }
}

/// After a lexeme, full stops are more likely meant.
fn check_wildcard(previous: Option<&Part>, part: &Part, found: &mut Problems) {
    let line = part.onwards();
    let is_repeated_stop = part.kind == Kind::Word && (line.starts_with(".*") || line.starts_with(".+"));
    if is_repeated_stop && previous.is_none_or(|previous| previous.kind != Kind::Lexeme) {
        found
            .warning(part.item.span, "`.` is a full stop in a rule, and not any character")
            .note("if full stops are meant, write \".\"")
            .help(lexeme_advice(".+"));
    }
}

/// `x{4}`, `x{2,}` and `x{2,4}`.
fn check_count(counted: &Part, brace: &Part, found: &mut Problems) {
    let Some((count, _)) = brace.onwards().split_once('}').filter(|_| brace.is_sign("{")) else { return };
    let count = &count[1..];
    let (least, most) = count.split_once(',').unwrap_or((count, count));
    let (least, most) = (least.trim_end(), most.trim());
    let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if !is_number(least) || !is_number(most) || least.is_empty() && most.is_empty() {
        return;
    }
    let warning =
        found.warning(brace.span_of(count.len() + 2), format!("`{{{count}}}` is no count in a rule"));
    warning.label("these braces are terminals, to be found in the input");
    warning.note("if that is meant, put spaces inside them");
    warning.help(match written_out(counted, least, most) {
        Some(copies) => format!("write it out, as `{copies}`; a count works only in the pattern of a @Lex"),
        None => "write it out; a count works only in the pattern of a @Lex".into(),
    });
}

fn written_out(counted: &Part, least: &str, most: &str) -> Option<String> {
    let operand = counted.text;
    let is_plain = !counted.is_quantified() && counted.kind != Kind::Sign && !operand.contains('\n');
    let least: usize = if least.is_empty() { 0 } else { least.parse().ok()? };
    let most: Option<usize> = if most.is_empty() { None } else { Some(most.parse().ok()?) };
    if !is_plain || least.max(most.unwrap_or(0)) > MOST_COPIES || most == Some(0) {
        return None;
    }
    let mut copies = vec![operand.to_owned(); least];
    match most {
        None => copies.push(format!("{operand}*")),
        // Nested, since `x? x?` would be ambiguous.
        Some(most) if most != least => {
            let wrap = |inner, _| format!("({operand} {inner})?");
            copies.push((1..most.checked_sub(least)?).fold(format!("{operand}?"), wrap));
        }
        Some(_) => {}
    }
    Some(copies.join(" "))
}

/// `x*?` and `x++`; and the operator in `<a> + <b>`.
fn check_quantifiers(part: &Part, next: Option<&Part>, found: &mut Problems) {
    let operand_end = part.item.field.as_ref().map_or(part.span.end, |field| field.span.end);
    match &part.item.quantifiers[..] {
        _ if part.kind == Kind::Broken => {}
        [first, .., last] => {
            let span = first.span.to(last.span);
            let signs = part.text_of(span);
            found
                .warning(span, format!("`{signs}` is one quantifier applied to another"))
                .note("no quantifier in a rule is lazy or possessive: the grammar decides where a repetition ends")
                .help(format!("keep one of them; for the text itself, write {}", quoted(signs)));
        }
        [only] if only.span.start > operand_end => check_operator(part, only.span, next, found),
        _ => {}
    }
}

/// A `quantifier` with a space before it and a symbol after it.
fn check_operator(part: &Part, quantifier: Span, next: Option<&Part>, found: &mut Problems) {
    let has_operand = next.is_some_and(|next| next.kind != Kind::Action && !next.is_sign(";"));
    if !has_operand || part.is_group() || !part.item.pushes.is_empty() {
        return;
    }
    let (operand, sign) = (part.text, part.text_of(quantifier));
    found
        .warning(quantifier, format!("this `{sign}` is a quantifier on {operand}, and not a terminal"))
        .help(format!("for the character, write `\\{sign}`; for the quantifier, `{operand}{sign}`"));
}

fn check_anchors(sequence: &[Part], found: &mut Problems) {
    if let [first, _, .., last] = sequence
        && first.is_sign("^")
        && last.is_sign("$")
    {
        found
            .warning(first.span, "`^` and `$` are terminals in a rule, and not anchors")
            .also(last.span, "")
            .help(
                "remove both, since the whole input is parsed anyway; if they are meant, put them in quotes",
            );
    }
}
