//! The brackets, terminators and empty strings of BNF and EBNF.

use std::collections::BTreeSet;

use super::regex::lexeme_advice;
use super::style::Style;
use super::written::{Kind, Part, WrittenRule};
use crate::support::diagnostics::Problems;

pub fn check_rule(rule: &WrittenRule, style: &Style, found: &mut Problems) {
    for alternatives in &rule.groups {
        check_split_brackets(alternatives, found);
        check_lone_words(rule, alternatives, found);
    }
    for sequence in rule.sequences() {
        for (open, close) in Brackets::new(sequence).pairs {
            check_brackets(rule, sequence, (open, close), style, found);
        }
        check_letter_e(sequence, found);
        if !style.has_parentheses && !style.is_regulated {
            check_parentheses(rule, sequence, found);
        }
    }
}

/// The bare `[ ]` and `{ }` of a sequence, by index.
#[derive(Default)]
struct Brackets {
    pairs: Vec<(usize, usize)>,
    unclosed: Vec<usize>,
    unopened: Vec<usize>,
}

impl Brackets {
    fn new(sequence: &[Part]) -> Self {
        let mut brackets = Self::default();
        for (at, part) in sequence.iter().enumerate() {
            if part.is_sign("[{") {
                brackets.unclosed.push(at);
            } else if part.is_sign("]}") {
                match brackets.unclosed.pop_if(|open| is_pair(&sequence[*open], part)) {
                    Some(open) => brackets.pairs.push((open, at)),
                    None => brackets.unopened.push(at),
                }
            }
        }
        brackets
    }
}

fn is_pair(open: &Part, close: &Part) -> bool {
    matches!((open.text, close.text), ("[", "]") | ("{", "}"))
}

fn check_brackets(
    rule: &WrittenRule,
    sequence: &[Part],
    (open, close): (usize, usize),
    style: &Style,
    found: &mut Problems,
) {
    let (opener, inside, closer) = (&sequence[open], &sequence[open + 1..close], &sequence[close]);
    let Some(first) = inside.first() else { return };
    if closer.is_quantified() && !opener.is_quantified() {
        let (left, right) = (opener.text, closer.text);
        let sign = closer.text_of(closer.item.quantifiers[0].span);
        found
            .warning(closer.item.span, format!("this `{sign}` applies to the terminal `{right}` alone"))
            .note(format!("if that is meant, write `\"{right}\"{sign}`"))
            .help(format!("only parentheses group: write `( ... ){sign}`, or `({left} ... {right}){sign}` to keep the brackets"));
        return;
    }
    let leader = match first.kind {
        Kind::Group(group) => &rule.groups[group][0][0],
        _ => first,
    };
    let starts_with_separator = first.is_sign(",") && inside.len() > 1;
    let quotes_all_else = !style.has_bare_signs && !style.quoted.is_empty();
    let starts_with_quoted_sign = leader.kind == Kind::Quoted && leader.is_punctuation() && quotes_all_else;
    let is_plain_ebnf = !style.has_bare_signs && !style.has_bare_words && !style.has_quantifiers;
    let starts_with_keyword = leader.kind == Kind::Quoted && open > 0;
    let is_between_keywords = open > 0
        && opener.text == "{"
        && sequence[open - 1].kind == Kind::Quoted
        && sequence.get(close + 1).is_some_and(|next| next.kind == Kind::Quoted);
    let repeats_what_came = sequence.len() == 4 && opener.text == "{" && sequence[0].text == first.text;
    if starts_with_separator
        || starts_with_quoted_sign
        || quotes_all_else && style.quoted.contains(opener.text)
        || is_plain_ebnf && (starts_with_keyword || is_between_keywords)
        || repeats_what_came
    {
        warn_of_brackets(opener, closer, found);
    }
}

/// In `{ a | b }`, one alternative has the `{` and another the `}`.
fn check_split_brackets(alternatives: &[Vec<Part>], found: &mut Problems) {
    let mut opener = None;
    for sequence in alternatives {
        let Brackets { unclosed, unopened, .. } = Brackets::new(sequence);
        if let Some(&close) = unopened.first().filter(|&&close| close > 0)
            && let Some(opener) = opener.take_if(|opener: &mut &Part| is_pair(opener, &sequence[close]))
        {
            warn_of_brackets(opener, &sequence[close], found);
        }
        let has_content = |&&open: &&usize| open + 1 < sequence.len();
        // An interval such as `[ 0 , 1 \)` is closed by another bracket.
        let is_interval = sequence.last().is_some_and(|last| last.literal() == Some(")"));
        if let Some(&open) = unclosed.last().filter(has_content).filter(|_| !is_interval) {
            opener = Some(&sequence[open]);
        }
    }
}

fn warn_of_brackets(opener: &Part, closer: &Part, found: &mut Problems) {
    let (left, right) = (opener.text, closer.text);
    let (meaning, sign) = if left == "[" { ("an optional part", "?") } else { ("a repetition", "*") };
    found
        .warning(opener.span, format!("`{left}` and `{right}` are terminals in cfg5, and not {meaning}"))
        .also(closer.span, "")
        .note("if the brackets are meant, put them in quotes")
        .help(format!("write `( ... ){sign}`"));
}

/// Parentheses that change nothing, in a grammar that has none as terminals.
fn check_parentheses(rule: &WrittenRule, sequence: &[Part], found: &mut Problems) {
    for part in sequence.iter().filter(|part| !part.is_quantified() && !part.text.contains('\n')) {
        let (Kind::Group(group), None) = (part.kind, &part.item.field) else { continue };
        let [inside] = &rule.groups[group][..] else { continue };
        let is_symbol = |part: &Part| matches!(part.kind, Kind::Nonterminal | Kind::Lexeme);
        let is_idle = match &inside[..] {
            _ if inside.iter().any(|part| matches!(part.kind, Kind::Action | Kind::Broken)) => false,
            [only] => only.kind == Kind::Nonterminal,
            _ => part.text.starts_with("( ") && sequence.len() > 1 && inside.iter().any(is_symbol),
        };
        if is_idle {
            found
                .warning(part.span_of(1), "these parentheses only group, and are not looked for in the input")
                .help("for the characters, write `\\(` and `\\)`; otherwise remove them");
        }
    }
}

/// The `e` of `Digits e Digits`.
fn check_letter_e(sequence: &[Part], found: &mut Problems) {
    let has_symbols =
        sequence.iter().any(|part| !matches!(part.kind, Kind::Empty | Kind::Action) && !part.is_sign(";"));
    for part in sequence.iter().filter(|part| part.text == "e" && (has_symbols || part.is_quantified())) {
        warn_of_letter_e(part, found);
    }
}

fn warn_of_letter_e(part: &Part, found: &mut Problems) {
    found
        .warning(part.span, "`e` is the empty string, and not a letter")
        .help("for the letter, write \"e\"; for the empty string without this warning, `ε`");
}

/// Alternatives of one word: `e` among letters, `epsilon`, and the `...` of `0 | 1 | ... | 9`.
fn check_lone_words(rule: &WrittenRule, alternatives: &[Vec<Part>], found: &mut Problems) {
    let lone = Vec::from_iter(alternatives.iter().filter(|parts| parts.len() == 1).map(|parts| &parts[0]));
    let texts = BTreeSet::from_iter(lone.iter().filter_map(|part| part.literal()));
    let has_all = |letters: &[&str]| letters.iter().all(|letter| texts.contains(letter));
    let is_among_letters = has_all(&["E"]) || has_all(&["b", "c", "d"]) || has_all(&["i", "o", "u"]);
    let is_list_of_words = alternatives.len() > 2 && lone.len() == alternatives.len();
    let is_recursive = || rule.parts().any(|part| part.text.trim_matches(['<', '>']) == rule.left);
    for (at, part) in lone.iter().enumerate() {
        let means_empty = match (part.kind, part.text) {
            (Kind::Word, "epsilon" | "Epsilon" | "EPSILON" | "eps" | "ϵ" | "𝜀") => !is_list_of_words,
            (Kind::Word, "λ" | "Λ" | "lambda" | "empty") => at + 1 == lone.len() && is_recursive(),
            _ => false,
        };
        if means_empty {
            found
                .warning(part.span, format!("`{}` is that text, and not the empty string", part.text))
                .help("for the empty string, write `e` or `ε`; if the text is meant, put it in quotes");
        } else if part.text == "e" && is_among_letters {
            warn_of_letter_e(part, found);
        } else if matches!(part.text, ".." | "..." | "…") {
            check_ellipsis(&lone, at, found);
        }
    }
}

fn check_ellipsis(lone: &[&Part], at: usize, found: &mut Problems) {
    let character = |part: &&Part| part.literal()?.parse().ok().filter(char::is_ascii_alphanumeric);
    let mut before = lone[..at].iter().rev().map_while(character);
    let (Some(mut first), Some(last)) = (before.next(), lone.get(at + 1).and_then(character)) else { return };
    for earlier in before {
        if earlier as u32 + 1 != first as u32 {
            break;
        }
        first = earlier;
    }
    if first < last {
        found
            .warning(
                lone[at].span,
                format!("`{}` is that text, and not the characters between", lone[at].text),
            )
            .help(lexeme_advice(&format!("[{first}-{last}]")));
    }
}

/// A `;` or `.` at the end of every rule of a file, and nowhere else.
pub fn check_terminators(rules: &[WrittenRule], found: &mut Problems) {
    let file = |rule: &WrittenRule| rule.last().map(|last| last.span.file);
    for rules in rules.chunk_by(|one, other| file(one) == file(other)) {
        let ends = Vec::from_iter(rules.iter().filter_map(WrittenRule::last));
        let sign = ends.first().map_or("", |end| end.text);
        let parts = || rules.iter().flat_map(WrittenRule::parts);
        let ends_each = ends.iter().all(|end| end.text == sign && !end.is_quantified());
        if !matches!(sign, ";" | ".")
            || !ends_each
            || parts().filter(|part| part.text == sign).count() > ends.len()
        {
            continue;
        }
        // One statement may well end so, unless its other signs are quoted as ANTLR has them.
        let has_several_lefts = rules.iter().any(|rule| rule.left != rules[0].left);
        let is_quoted = |part: &Part| {
            part.kind == Kind::Quoted && (part.text.starts_with('\'') || part.literal() == Some(sign))
        };
        if has_several_lefts || parts().any(is_quoted) {
            found
                .warning(ends[0].span, format!("every rule ends in `{sign}`, which is a terminal in cfg5"))
                .label("this must be in the input")
                .note(format!("where that is meant, write \"{sign}\""))
                .help(format!("a rule ends with its line: remove each closing `{sign}`"));
        }
    }
}
