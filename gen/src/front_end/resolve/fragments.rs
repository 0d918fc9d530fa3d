//! `@Fragment`: a named piece of a pattern, which later patterns write as `{Name}`.

use std::collections::BTreeMap;

use cfg5_gex::internal::tables::{Limit, Limits};
use regex_syntax::ast::parse::Parser;
use regex_syntax::ast::{self, Ast, ClassSetItem};

use super::pattern::{Pattern, parse_pattern};
use crate::front_end::syntax::Name;
use crate::support::diagnostics::{Problems, nearest};
use crate::support::source::Span;

/// What a character of a pattern takes once it is compiled.
const LEAST_BYTES_PER_CHARACTER: usize = 16;

#[derive(Debug, Default)]
pub struct Fragments(BTreeMap<String, (String, Span)>);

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
        // Where each fragment in a class starts, once it is written out, and where it is named.
        let mut members = BTreeMap::new();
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
                    if classes > 0 {
                        members.insert(expanded.text.len(), place);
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
                (Some(name), None) => {
                    self.warn_of_braces(name, pattern.span_of(at, at + name.len() + 2), problems);
                    1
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
        if let Some(place) = end_of_range(&expanded.text, &members) {
            problems
                .error(place, "a fragment cannot be the end of a range")
                .help("for the character `-`, write `\\-`");
            return None;
        }
        Some(expanded)
    }

    /// In a class, the braces round an unknown name are members like any other.
    fn warn_of_braces(&self, name: &str, place: Span, problems: &mut Problems) {
        let near = nearest(name, self.0.keys().map(String::as_str));
        if near.is_none() && name.len() == 1 {
            return;
        }
        let message =
            format!("no fragment above this is called {name}, so the class has these braces and letters");
        let warning = problems.warning(place, message);
        warning.note("if that is meant, write `\\{`");
        if let Some(near) = near {
            warning.help(format!("did you mean {near}?"));
        }
    }
}

/// In `[+-{Digit}]`, the range would end at the `[` that the fragment starts with.
fn end_of_range(text: &str, members: &BTreeMap<usize, Span>) -> Option<Span> {
    struct Finder<'a>(&'a BTreeMap<usize, Span>);

    impl ast::Visitor for Finder<'_> {
        type Output = ();
        type Err = Span;

        fn finish(self) -> Result<(), Span> {
            Ok(())
        }

        fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Span> {
            let ClassSetItem::Range(range) = item else { return Ok(()) };
            self.0.get(&range.end.span.start.offset).map_or(Ok(()), |&place| Err(place))
        }
    }

    if members.is_empty() {
        return None;
    }
    match Parser::new().parse(text) {
        Ok(tree) => ast::visit(&tree, Finder(members)).err(),
        Err(error) if *error.kind() == ast::ErrorKind::ClassRangeInvalid => {
            members.get(&(error.span().end.offset - 1)).copied()
        }
        Err(_) => None,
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
