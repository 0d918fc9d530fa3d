//! Reads the arguments of an annotation, and reports the first that is not as it should be.

use cfg5_gex::internal::tables::Limit;
use cfg5_gex::internal::text::{character_name, listed};

use super::pattern::Pattern;
use crate::front_end::syntax::{Annotation, Atom, Name, strings};
use crate::support::diagnostics::Problems;
use crate::support::source::{Span, Spanned};

pub struct Arguments<'a> {
    annotation: &'a Annotation,
    /// What follows the name in a correct use.
    usage: &'a str,
    next: usize,
    failed: bool,
    pub problems: &'a mut Problems,
}

impl<'a> Arguments<'a> {
    pub fn new(annotation: &'a Annotation, usage: &'a str, problems: &'a mut Problems) -> Self {
        Self { annotation, usage, next: 0, failed: false, problems }
    }

    fn take<T>(&mut self, expected: &str, convert: impl FnOnce(&Atom) -> Option<T>) -> Option<Spanned<T>> {
        let argument = self.annotation.arguments.get(self.next).filter(|_| !self.failed);
        let converted =
            argument.and_then(|atom| Some(Spanned { value: convert(&atom.value)?, span: atom.span }));
        if converted.is_none() {
            self.fail(&format!("needs {expected} here"));
        }
        self.next += 1;
        converted
    }

    fn fail(&mut self, complaint: &str) {
        let Annotation { name, arguments } = self.annotation;
        let argument = arguments.get(self.next);
        if std::mem::replace(&mut self.failed, true)
            || argument.is_some_and(|atom| atom.value == Atom::Broken)
        {
            return;
        }
        let end = arguments.last().map_or(name.span, |last| last.span);
        let span = argument.map_or(Span { start: end.end, ..end }, |argument| argument.span);
        let error = self.problems.error(span, format!("@{} {complaint}", name.value));
        match argument.map(|argument| &argument.value) {
            Some(Atom::Empty) => error.note("`e` and `ε` stand for the empty string; the letter is \"e\""),
            Some(&Atom::Character(character)) => match character_name(character) {
                Some(name) => error.label(format!("this is {}", strings::with_article(name))),
                None => error,
            },
            _ => error,
        }
        .help(format!("write `{}`", format!("@{} {}", name.value, self.usage).trim_end()));
    }

    /// Whether the arguments were right and none is left.
    pub fn end(&mut self) -> bool {
        if self.next < self.annotation.arguments.len() {
            self.fail("takes nothing more here");
        }
        !self.failed
    }

    /// One or more.
    pub fn many<T>(&mut self, mut read: impl FnMut(&mut Self) -> Option<T>) -> Vec<T> {
        (0..self.annotation.arguments.len().max(1)).map_while(|_| read(self)).collect()
    }

    pub fn is_at_word(&self) -> bool {
        self.annotation.arguments.get(self.next).is_some_and(|atom| matches!(atom.value, Atom::Word(_)))
    }

    /// What a word stands for. The `choices` are in lower case.
    pub fn one_of<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<Spanned<T>> {
        let words = Vec::from_iter(choices.iter().map(|choice| choice.0));
        self.take(&listed(&words, "or"), |atom| match atom {
            Atom::Word(word) => Some(choices.iter().find(|choice| choice.0 == word.to_lowercase())?.1),
            _ => None,
        })
    }

    /// What follows `@Limit`.
    pub fn limit(&mut self) -> Option<(Limit, u64)> {
        let limit = self.one_of(&Vec::from_iter(Limit::all().map(|limit| (limit.name(), limit))))?.value;
        let value = self.take(&format!("a number from 1 to {}", limit.highest()), |atom| match atom {
            Atom::Word(word) => {
                word.replace('_', "").parse().ok().filter(|value| (1..=limit.highest()).contains(value))
            }
            _ => None,
        })?;
        Some((limit, value.value))
    }

    pub fn label(&mut self) -> Option<Name> {
        self.take("a label", |atom| if let Atom::Dollar(label) = atom { Some(label.clone()) } else { None })
    }

    pub fn word(&mut self) -> Option<Name> {
        self.take("a name", |atom| match atom {
            Atom::Word(word) => Some(word.clone()),
            _ => None,
        })
    }

    /// A word that does not name a terminal, and so may be `e`.
    pub fn any_word(&mut self) -> Option<Name> {
        let is_e = |atom: &Spanned<Atom>| atom.span.range().len() == 1;
        let empty = if self.annotation.arguments.get(self.next).is_some_and(is_e) { "e" } else { "ε" };
        self.take("a name", |atom| match atom {
            Atom::Word(word) => Some(word.clone()),
            Atom::Empty => Some(empty.into()),
            _ => None,
        })
    }

    pub fn nonterminal(&mut self) -> Option<Name> {
        self.take("a nonterminal", |atom| match atom {
            Atom::Nonterminal(name) => Some(name.clone()),
            _ => None,
        })
    }

    pub fn word_or_nonterminal(&mut self) -> Option<Name> {
        self.take("a name", |atom| match atom {
            Atom::Word(name) | Atom::Nonterminal(name) => Some(name.clone()),
            _ => None,
        })
    }

    /// Any spelling of a terminal, the end of input's `<name>` among them.
    pub fn terminal(&mut self) -> Option<Spanned<Atom>> {
        self.take("a terminal", |atom| match atom {
            Atom::Dollar(_) | Atom::Empty | Atom::Broken => None,
            _ => Some(atom.clone()),
        })
    }

    pub fn pattern(&mut self) -> Option<Pattern> {
        let Spanned { value: (text, offsets), span } =
            self.take("a pattern in quotes", |atom| match atom {
                Atom::DoubleQuoted(raw) | Atom::SingleQuoted(raw) => Some(strings::pattern(raw)),
                _ => None,
            })?;
        Some(Pattern { text, span, offsets })
    }

    /// A word or a string.
    pub fn text(&mut self) -> Option<Name> {
        let Spanned { value: (text, has_escapes), span } =
            self.take("a word or a string", |atom| match atom {
                Atom::Word(text) | Atom::SingleQuoted(text) => Some((text.clone(), false)),
                Atom::DoubleQuoted(raw) => Some((raw.clone(), true)),
                _ => None,
            })?;
        let value = if has_escapes { strings::text(&text, span, self.problems) } else { Some(text) };
        self.failed |= value.is_none();
        Some(Spanned { value: value?, span })
    }
}

/// `lead` starts the list of the `known` annotations, which is given if none is near.
pub fn report_unknown<'a>(
    annotation: &Annotation,
    known: impl Iterator<Item = &'a str>,
    lead: &str,
    problems: &mut Problems,
) {
    let (Name { value: written, span }, known) = (&annotation.name, Vec::from_iter(known));
    let all = format!("{lead} @{}", known.join(", @"));
    let error = problems.error(*span, format!("unknown annotation @{written}"));
    error.suggest(written, known, |name| format!("@{name}"), all);
}
