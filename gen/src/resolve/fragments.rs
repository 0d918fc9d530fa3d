//! `@Fragment`: a named piece of a pattern, which later patterns write as `{Name}`.

use std::collections::HashMap;

use cfg5_gex::internal::tables::{Limit, Limits};

use super::pattern::{Pattern, parse_pattern};
use crate::diagnostics::Problems;
use crate::source::Span;
use crate::syntax::Name;

/// What a character of a pattern takes once it is compiled.
const LEAST_BYTES_PER_CHARACTER: usize = 16;

#[derive(Debug, Default)]
pub struct Fragments(HashMap<String, (String, Span)>);

impl Fragments {
    pub fn declare(&mut self, name: Name, pattern: Pattern, problems: &mut Problems) {
        if !is_name(&name.value) {
            problems.error(name.span, "the name of a fragment starts with a letter");
        }
        // A mistake is reported here, and not again at each use.
        let text =
            if parse_pattern(&pattern, false, problems).is_some() { pattern.text } else { "[a]".into() };
        if let Some((old, first)) = self.0.insert(name.value.clone(), (text.clone(), name.span))
            && old != text
        {
            problems
                .error(name.span, format!("the fragment {} is declared twice", name.value))
                .also(first, "also declared here");
        }
    }

    /// `None` if it names an unknown fragment, or grows too long.
    pub fn expand(&self, pattern: Pattern, limits: &Limits, problems: &mut Problems) -> Option<Pattern> {
        let (text, mut expanded) =
            (&pattern.text, Pattern { text: String::new(), offsets: Vec::new(), ..pattern });
        let (mut at, mut classes) = (0, 0usize);
        while let Some(character) = text[at..].chars().next() {
            let rest = &text[at..];
            let name = braced_name(rest);
            let length = match (name, name.and_then(|name| self.0.get(name))) {
                (Some(name), Some((fragment, _))) => {
                    let place = pattern.span_of(at, at + name.len() + 2);
                    if classes > 0 && !is_class(fragment) {
                        problems.error(
                            place,
                            format!("{name} is not one class, so it cannot stand inside `[ ]`"),
                        );
                        return None;
                    }
                    expanded.text += &if classes > 0 { fragment.clone() } else { format!("(?:{fragment})") };
                    expanded.offsets.resize(expanded.text.len(), pattern.offsets[at]);
                    if expanded.text.len() > limits.get(Limit::Pattern) / LEAST_BYTES_PER_CHARACTER {
                        problems.limit(place, Limit::Pattern, limits);
                        return None;
                    }
                    at += name.len() + 2;
                    continue;
                }
                (Some(name), None) if classes == 0 => {
                    let error = problems.error(
                        pattern.span_of(at, at + name.len() + 2),
                        format!("no fragment above this is called {name}"),
                    );
                    error.suggest(
                        name,
                        self.0.keys().map(String::as_str),
                        str::to_owned,
                        "for a brace, write `\\{`",
                    );
                    return None;
                }
                _ if character == '\\' => escape_length(rest),
                // Right after the opening, a `]` is a member.
                _ if character == '[' => {
                    classes += 1;
                    ["[^]", "[]"].into_iter().find(|start| rest.starts_with(start)).map_or(1, str::len)
                }
                _ => {
                    classes = classes.saturating_sub((character == ']').into());
                    character.len_utf8()
                }
            };
            expanded.text += &rest[..length];
            expanded.offsets.extend(&pattern.offsets[at..at + length]);
            at += length;
        }
        expanded.offsets.push(pattern.offsets[at]);
        Some(expanded)
    }
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || "_.".contains(character)
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(is_name_character)
}

/// The name in a `{Name}` at the start of `text`.
fn braced_name(text: &str) -> Option<&str> {
    let inner = text.strip_prefix('{')?;
    let (name, after) = inner.split_at(inner.find(|character| !is_name_character(character))?);
    (is_name(name) && after.starts_with('}')).then_some(name)
}

fn is_class(text: &str) -> bool {
    use regex_syntax::ast::{Ast, parse::Parser};
    matches!(Parser::new().parse(text), Ok(Ast::ClassBracketed(_) | Ast::ClassPerl(_) | Ast::ClassUnicode(_)))
}

/// The braces of `\p{Greek}` and the like belong to the escape.
fn escape_length(text: &str) -> usize {
    match text.as_bytes() {
        [_, b'p' | b'P' | b'x' | b'u' | b'U' | b'b', b'{', ..] => {
            text.find('}').map_or(text.len(), |end| end + 1)
        }
        _ => text.chars().take(2).map(char::len_utf8).sum(),
    }
}
