//! Rules as they look on the page: each part with its spelling and its surroundings.

use rustc_hash::FxHashSet;

use crate::front_end::resolve::names::Names;
use crate::front_end::syntax::{Atom, Item, Name, Operand, Rule};
use crate::support::source::{Sources, Span};

/// How far a check looks ahead, in characters, so that a long line costs no more than a short one.
const SIGHT: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Nonterminal,
    /// A word that is declared as a terminal.
    Lexeme,
    /// Any other word.
    Word,
    /// A character without a backslash.
    Sign,
    Escaped,
    Quoted,
    Empty,
    Group(usize),
    /// The use of a macro, or a parameter of one. It could stand for anything.
    Macro,
    Action,
    Broken,
}

pub struct Part<'a> {
    pub kind: Kind,
    /// Without the quantifiers, as is the span.
    pub text: &'a str,
    pub span: Span,
    pub item: &'a Item,
    file: &'a str,
}

pub struct WrittenRule<'a> {
    pub left: &'a str,
    /// The alternatives of each group. The first group is the body.
    pub groups: Vec<Vec<Vec<Part<'a>>>>,
    pub is_regulated: bool,
}

impl<'a> WrittenRule<'a> {
    pub fn new(rule: &'a Rule, parameters: &[Name], names: &Names, sources: &'a Sources) -> Self {
        let file = &sources.get(rule.left.span.file).text;
        let parameters = FxHashSet::from_iter(parameters.iter().map(|name| name.value.as_str()));
        let parts = |items: &'a Vec<Item>| {
            items.iter().map(|item| Part::new(item, &parameters, names, file)).collect()
        };
        let groups = rule.groups.iter().map(|group| group.alternatives.iter().map(parts).collect()).collect();
        Self { left: &rule.left.value, groups, is_regulated: rule.regulation.is_some() }
    }

    pub fn alternatives(&self) -> &[Vec<Part<'a>>] {
        &self.groups[0]
    }

    /// The alternatives of the body and of every group.
    pub fn sequences(&self) -> impl Iterator<Item = &[Part<'a>]> {
        self.groups.iter().flatten().map(Vec::as_slice)
    }

    pub fn parts(&self) -> impl Iterator<Item = &Part<'a>> {
        self.sequences().flatten()
    }

    /// The last part of the body.
    pub fn last(&self) -> Option<&Part<'a>> {
        self.alternatives().last()?.last()
    }
}

impl<'a> Part<'a> {
    fn new(item: &'a Item, parameters: &FxHashSet<&str>, names: &Names, file: &'a str) -> Self {
        let span = item.operand.span;
        let text = &file[span.range()];
        let kind = match &item.operand.value {
            Operand::Atom(Atom::Nonterminal(_)) => Kind::Nonterminal,
            Operand::Atom(Atom::Word(word)) if parameters.contains(word.as_str()) => Kind::Macro,
            Operand::Use(_) => Kind::Macro,
            Operand::Atom(Atom::Word(word)) if names.is_declared(word) => Kind::Lexeme,
            Operand::Atom(Atom::Word(_)) => Kind::Word,
            Operand::Atom(Atom::Character(_)) if text.starts_with('\\') => Kind::Escaped,
            Operand::Atom(Atom::Character(_)) => Kind::Sign,
            Operand::Atom(Atom::DoubleQuoted(_) | Atom::SingleQuoted(_)) => Kind::Quoted,
            Operand::Atom(Atom::Empty) => Kind::Empty,
            Operand::Atom(Atom::Broken) => Kind::Broken,
            Operand::Atom(Atom::Dollar(_)) | Operand::Output(_) => Kind::Action,
            &Operand::Group(group) => Kind::Group(group),
        };
        Self { kind, text, span, item, file }
    }

    /// Whether it is one of the `signs`, written bare.
    pub fn is_sign(&self, signs: &str) -> bool {
        self.kind == Kind::Sign && signs.contains(self.text)
    }

    pub fn is_quantified(&self) -> bool {
        !self.item.quantifiers.is_empty()
    }

    pub fn is_group(&self) -> bool {
        matches!(self.kind, Kind::Group(_))
    }

    /// The text of a literal, with any escapes in it as they are written.
    pub fn literal(&self) -> Option<&'a str> {
        match self.kind {
            Kind::Word | Kind::Sign => Some(self.text),
            Kind::Escaped => Some(&self.text[1..]),
            Kind::Quoted => Some(&self.text[1..self.text.len() - 1]),
            _ => None,
        }
    }

    /// Whether it is a literal without a letter or a digit.
    pub fn is_punctuation(&self) -> bool {
        self.literal().is_some_and(|text| text.chars().all(|character| character.is_ascii_punctuation()))
    }

    /// Whether no space stands between the two.
    pub fn touches(&self, next: &Part) -> bool {
        self.item.span.end == next.span.start
    }

    pub fn character_before(&self) -> Option<char> {
        self.file[..self.span.start].chars().next_back()
    }

    /// The line from the start of this part on, as far as a check can see.
    pub fn onwards(&self) -> &'a str {
        line_start(&self.file[self.span.start..])
    }

    /// The same, after this part and its quantifiers.
    pub fn afterwards(&self) -> &'a str {
        line_start(&self.file[self.item.span.end..])
    }

    /// The span of the first `length` bytes of [`Self::onwards`].
    pub fn span_of(&self, length: usize) -> Span {
        Span { end: self.span.start + length, ..self.span }
    }

    /// The text of a span in the same file.
    pub fn text_of(&self, span: Span) -> &'a str {
        &self.file[span.range()]
    }
}

fn line_start(text: &str) -> &str {
    let mut characters = text.char_indices().enumerate();
    let end = characters.find(|&(count, (_, character))| count == SIGHT || matches!(character, '\n' | '\r'));
    end.map_or(text, |(_, (end, _))| &text[..end])
}
