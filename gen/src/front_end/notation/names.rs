//! Bare words that were meant as names. Any word that is not declared is a valid literal.

use std::collections::{BTreeMap, BTreeSet};

use super::written::{Kind, Part, WrittenRule};
use crate::front_end::resolve::names::{Key, Names};
use crate::support::diagnostics::Problems;

/// Longer words are not compared with the names of lexemes.
const LONGEST_NAME: usize = 40;

/// What grammars call their lexemes, and seldom their keywords.
const USUAL_NAMES: &str = "id ident identifier name word number num integer int float decimal digit digits letter \
    alpha char character string str text value key literal variable comment newline nl eol crlf ws whitespace \
    space lparen rparen lbrace rbrace lbrack rbrack lbracket rbracket comma semi semicolon colon dot plus minus";

/// What languages with capitals in their keywords have, among lexemes.
const USUAL_KEYWORDS: &str = "true false none null nil nan infinity";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Case {
    Lower,
    Capitalised,
    Upper,
}

fn case(word: &str) -> Option<Case> {
    match word.chars().next()? {
        _ if word.chars().count() < 2 => None,
        first if first.is_lowercase() => Some(Case::Lower),
        first if !first.is_uppercase() => None,
        _ if word.contains(char::is_lowercase) => Some(Case::Capitalised),
        _ => Some(Case::Upper),
    }
}

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}

/// What the grammar as a whole says of its words.
struct Vocabulary<'a> {
    names: &'a Names<'a>,
    /// By their names in lower case.
    lexemes: BTreeMap<String, &'a str>,
    used: BTreeSet<&'a str>,
    lexeme_cases: BTreeSet<Case>,
    /// How the words are written that are surely keywords.
    keyword_cases: BTreeSet<Case>,
    listed_keywords: BTreeSet<&'a str>,
}

pub fn check(rules: &[WrittenRule], names: &Names, found: &mut Problems) {
    let vocabulary = Vocabulary::new(rules, names);
    let mut parts = Vec::from_iter(rules.iter().flat_map(WrittenRule::parts));
    parts.sort_by_key(|part| part.span);
    let mut seen = BTreeSet::new();
    for part in parts {
        if part.kind == Kind::Word && seen.insert(part.text) {
            vocabulary.check(part, found);
        }
    }
    for rule in rules {
        check_missing_brackets(rule, names, found);
    }
}

impl<'a> Vocabulary<'a> {
    fn new(rules: &'a [WrittenRule], names: &'a Names) -> Self {
        let declared = || names.annotations.lexemes.iter().map(|(name, _)| name.value.as_str());
        let parts = rules.iter().flat_map(WrittenRule::parts);
        let leaders = rules.iter().flat_map(WrittenRule::sequences).filter_map(leading_keyword);
        let mut keyword_cases = BTreeSet::from_iter(leaders.filter_map(case));
        // No language has both `let` and `Print`.
        if keyword_cases.contains(&Case::Lower) {
            keyword_cases.remove(&Case::Capitalised);
        }
        let groups = rules.iter().flat_map(|rule| &rule.groups);
        // A name of one capital suits either way to write names.
        let cases = |name: &str| case(name).map_or(vec![Case::Capitalised, Case::Upper], |case| vec![case]);
        Self {
            names,
            lexemes: declared().map(|name| (name.to_lowercase(), name)).collect(),
            used: parts.filter(|part| part.kind == Kind::Lexeme).map(|part| part.text).collect(),
            lexeme_cases: declared().flat_map(cases).collect(),
            keyword_cases,
            listed_keywords: groups.flat_map(|group| listed_keywords(group)).collect(),
        }
    }

    fn check(&self, part: &Part, found: &mut Problems) {
        let word = part.text;
        let Some(help) = self.advice(word) else { return };
        // The argument of a macro may name a stack or a level, and then never becomes a literal.
        let is_literal = self.names.terminal(&Key::Literal(word.into())).is_some();
        if !is_literal || self.names.is_in_broken_text(word) {
            return;
        }
        found
            .warning(part.span, format!("no lexeme is called {word}, so this matches the text \"{word}\""))
            .note("if the text is meant, put it in quotes")
            .help(help);
    }

    /// `None` if `word` looks like a keyword.
    fn advice(&self, word: &str) -> Option<String> {
        if let Some(lexeme) = self.lexeme_like(word) {
            return Some(format!("did you mean {lexeme}?"));
        }
        if word.contains('.') && word.split('.').any(|piece| self.names.is_declared(piece)) {
            return Some(format!(
                "a `.` is part of a word: write `{}`",
                word.replace('.', " . ").replace(".  .", "..").trim()
            ));
        }
        if self.names.annotations.fragments.contains(word) {
            return Some(format!("a fragment serves only in patterns: write `@Lex {word} \"{{{word}}}\"`"));
        }
        let case = case(word).filter(|&case| case != Case::Lower)?;
        let has_such_keywords = self.keyword_cases.contains(&case);
        if let Some(advice) = built_in(word).filter(|_| word != "ANY" || !has_such_keywords) {
            return Some(advice);
        }
        let is_suspect = match case {
            _ if is_among(USUAL_KEYWORDS, word) || self.listed_keywords.contains(word) => false,
            Case::Capitalised if is_among(USUAL_NAMES, word) => true,
            _ => !has_such_keywords && (is_among(USUAL_NAMES, word) || self.lexeme_cases.contains(&case)),
        };
        is_suspect.then(|| format!("declare it, as in `@Lex {word} \"pattern\"`"))
    }

    fn may_be_keyword(&self, word: &str, case: Case) -> bool {
        case == Case::Lower || self.keyword_cases.contains(&case) || self.listed_keywords.contains(word)
    }

    /// The lexeme that `word` differs from in case, or by a slip.
    fn lexeme_like(&self, word: &str) -> Option<&'a str> {
        let case = case(word).filter(|_| word.len() < LONGEST_NAME)?;
        if let Some(&lexeme) = self.lexemes.get(&word.to_lowercase()) {
            // The type `string` may well stand beside the lexeme String.
            let is_keyword = self.may_be_keyword(word, case);

            return Some(lexeme).filter(|_| !is_keyword || !self.used.contains(lexeme));
        }
        let may_be_keyword = case != Case::Capitalised && self.may_be_keyword(word, case);
        let is_near =
            |name: &&str| name.len().abs_diff(word.len()) <= 1 && strsim::osa_distance(name, word) == 1;
        self.lexemes.values().copied().filter(|_| word.len() > 2 && !may_be_keyword).find(is_near)
    }
}

fn is_unusual_word(part: &Part) -> bool {
    let is_usual = is_among(USUAL_NAMES, part.text) || is_among(USUAL_KEYWORDS, part.text);
    part.kind == Kind::Word && !is_usual && built_in(part.text).is_none()
}

/// The word that a statement starts with.
fn leading_keyword<'a>(sequence: &[Part<'a>]) -> Option<&'a str> {
    let [first, second, ..] = sequence else { return None };
    (is_unusual_word(first) && !second.is_sign("=,")).then_some(first.text)
}

/// The words of a choice such as `Int | Bool`, which has no lexeme and not only the usual names of lexemes.
fn listed_keywords<'a>(alternatives: &[Vec<Part<'a>>]) -> Vec<&'a str> {
    let choices = || alternatives.iter().filter(|parts| parts.len() == 1).map(|parts| &parts[0]);
    let words = Vec::from_iter(choices().filter(|part| part.kind == Kind::Word).map(|part| part.text));
    let has_lexeme = choices().any(|part| part.kind == Kind::Lexeme);
    if words.len() > 1 && !has_lexeme && choices().any(is_unusual_word) { words } else { Vec::new() }
}

/// Advice on a name that ANTLR or pest predefines.
fn built_in(word: &str) -> Option<String> {
    let pattern = match word {
        "EOF" | "EOI" => {
            return Some(format!(
                "remove it, since the whole input is parsed anyway; or write `@EndOfFile {word}`"
            ));
        }
        "SOI" => return Some("remove it, since a parse begins at the start of the input".into()),
        "ANY" => "(?s).",
        "NEWLINE" => r"\r\n|\n|\r",
        "ASCII_DIGIT" => "[0-9]",
        "ASCII_NONZERO_DIGIT" => "[1-9]",
        "ASCII_BIN_DIGIT" => "[01]",
        "ASCII_OCT_DIGIT" => "[0-7]",
        "ASCII_HEX_DIGIT" => "[0-9a-fA-F]",
        "ASCII_ALPHA" => "[a-zA-Z]",
        "ASCII_ALPHA_LOWER" => "[a-z]",
        "ASCII_ALPHA_UPPER" => "[A-Z]",
        "ASCII_ALPHANUMERIC" => "[a-zA-Z0-9]",
        _ => return None,
    };
    Some(format!("cfg5 predefines no lexeme: write `@Lex {word} \"{pattern}\"`"))
}

/// A keyword often has the name of its rule, so only a place that suits no keyword is a sign.
fn check_missing_brackets(rule: &WrittenRule, names: &Names, found: &mut Problems) {
    let leads = |word: &str| rule.alternatives().iter().any(|parts| parts[0].text == word);
    let may_recur = rule.alternatives().len() > 1 && !leads(rule.left);
    for sequence in rule.sequences() {
        for (at, part) in sequence.iter().enumerate() {
            if part.kind != Kind::Word || !names.is_taken(part.text) {
                continue;
            }
            let (before, after) = (sequence[..at].last(), sequence.get(at + 1));
            let has_one_bracket = before.is_some_and(|sign| sign.is_sign("<") && sign.touches(part))
                || after.is_some_and(|sign| sign.is_sign(">") && part.touches(sign));
            let is_parenthesised =
                before.and_then(Part::literal) == Some("(") && after.and_then(Part::literal) == Some(")");
            let ends_own_rule = may_recur && part.text == rule.left && before.is_some() && after.is_none();
            if has_one_bracket || is_parenthesised || ends_own_rule {
                let word = part.text;
                found
                    .warning(part.span, format!("this matches the text \"{word}\""))
                    .note("if the text is meant, put it in quotes")
                    .help(format!("for the nonterminal, write <{word}>"));
            }
        }
    }
}
