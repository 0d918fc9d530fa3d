//! All the scanner's patterns as one byte-level NFA.

use cfg5_gex::internal::tables::{Accept, Closing, Limit, Limits};
use regex_automata::nfa::thompson::{self, State, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_syntax::ast::Ast;
use regex_syntax::hir::{self, Hir};

use super::closing;
use super::traits::Traits;
use crate::front_end::resolve::annotations::Lexeme;
use crate::front_end::resolve::pattern::{Pattern, parse_pattern};
use crate::support::diagnostics::Problems;
use crate::support::source::Span;

#[derive(Debug)]
pub enum Node {
    /// Inclusive ranges of bytes, and where each leads.
    Bytes(Vec<(u8, u8, u32)>),
    /// In order of preference.
    Split(Vec<u32>),
    Match,
}

#[derive(Debug)]
pub struct Entry {
    pub start: u32,
    pub size: usize,
    pub accept: Accept,
    /// Whether it prefers its first match to its longest.
    pub is_lazy: bool,
    /// Whether it is a literal of two or more word characters.
    pub is_keyword: bool,
    pub is_literal: bool,
    /// Whether it has no characters beyond ASCII but those that `(?i)` adds.
    pub is_ascii: bool,
    /// Whether it is tried only at the start of the input.
    pub is_preamble: bool,
    /// With this, the pattern is only the opening.
    pub closing: Option<Closing>,
    pub span: Span,
    /// What messages call it.
    pub name: String,
    /// The author's name for it, if it is a lexeme and has one.
    pub lexeme: Option<String>,
}

impl Entry {
    fn new(accept: Accept, span: Span, name: String) -> Self {
        Self {
            start: 0,
            size: 0,
            accept,
            is_lazy: false,
            is_keyword: false,
            is_literal: false,
            is_ascii: false,
            is_preamble: false,
            closing: None,
            span,
            name,
            lexeme: None,
        }
    }

    /// What a state accepts in which this has matched.
    pub fn state_accept(&self) -> Accept {
        match self.accept {
            _ if self.closing.is_some() => Accept::Opening,
            // From a lone start, anything will do that is not nothing.
            Accept::Nothing => Accept::Ignored,
            accept => accept,
        }
    }
}

#[derive(Debug, Default)]
pub struct Nfa {
    pub nodes: Vec<Node>,
    /// The pattern that each node belongs to.
    pub owners: Vec<usize>,
    /// In order of priority.
    pub patterns: Vec<Entry>,
    pub is_bytes: bool,
    pub limits: Limits,
}

impl Nfa {
    /// The patterns that are tried at every position.
    pub fn ordinary(&self) -> impl Iterator<Item = usize> {
        (0..self.patterns.len()).filter(|&index| !self.patterns[index].is_preamble)
    }

    fn add(&mut self, nodes: Vec<Node>, entry: Entry) {
        self.nodes.extend(nodes);
        self.owners.resize(self.nodes.len(), self.patterns.len());
        self.patterns.push(entry);
    }

    pub fn add_literal(&mut self, text: &str, accept: Accept, span: Span, name: String) {
        let is_word = |character: char| {
            regex_syntax::is_word_character(character) && (character.is_ascii() || !self.is_bytes)
        };
        let is_keyword = text.chars().count() > 1 && text.chars().all(is_word);
        self.add_text(text, Entry { is_keyword, is_literal: true, ..Entry::new(accept, span, name) });
    }

    fn add_text(&mut self, text: &str, entry: Entry) {
        let start = self.nodes.len() as u32;
        let chain = text.bytes().zip(start + 1..).map(|(byte, next)| Node::Bytes(vec![(byte, byte, next)]));
        self.add(chain.chain([Node::Match]).collect(), Entry { start, ..entry });
    }

    /// `named` has the author's name for it, and where that is declared.
    pub fn add_lexeme(
        &mut self,
        lexeme: &Lexeme,
        accept: Accept,
        named: Option<(&str, Span)>,
        problems: &mut Problems,
    ) {
        let name = named.map_or("", |named| named.0);
        let entry = |span| match named {
            Some((name, span)) => {
                Entry { lexeme: Some(name.into()), ..Entry::new(accept, span, format!("the lexeme {name}")) }
            }
            None => Entry::new(accept, span, "this @Ignore pattern".into()),
        };
        let (pattern, close) = match lexeme {
            Lexeme::Pattern(pattern) => (pattern, None),
            Lexeme::Fence(pattern, close) => (pattern, Some(close)),
            Lexeme::Nested(open, close) => {
                let (pieces, nesting) = (vec![close.value.clone()], Some(open.value.clone()));
                let closing = Some(Closing { name: name.into(), pieces, margins: (0, 0), nesting });
                return self.add_text(&open.value, Entry { closing, ..entry(open.span) });
            }
        };
        let is_ignored = accept == Accept::Ignored && close.is_none();
        let Some((tree, is_preamble)) = parse_pattern(pattern, is_ignored, problems) else { return };
        let Some(hir) = translate(pattern, &tree, self.is_bytes, problems) else { return };
        let mut entry = Entry { is_preamble, ..entry(pattern.span) };
        if !is_ignored && Traits::of(&hir).can_be_empty {
            let error = problems.error(pattern.span, format!("{} matches the empty string", entry.name));
            error.help("a token needs at least one character: let the pattern demand one, as `+` does, and put `?` after the lexeme in the rule");
            return;
        }
        entry.closing = close.and_then(|close| closing::fence(name, &hir, pattern.span, close, problems));
        self.add_regex(&hir, pattern.span, entry, problems);
    }

    /// Adds a pattern for one word character, which is never a token.
    pub fn add_word_character(&mut self, span: Span, problems: &mut Problems) {
        let hir = regex_syntax::parse(if self.is_bytes { r"(?-u)\w" } else { r"\w" })
            .expect("the pattern is valid");
        self.add_regex(&hir, span, Entry::new(Accept::Nothing, span, "a word character".into()), problems);
    }

    fn add_regex(&mut self, hir: &Hir, span: Span, entry: Entry, problems: &mut Problems) {
        let config = thompson::Config::new()
            .which_captures(WhichCaptures::None)
            .utf8(!self.is_bytes)
            .nfa_size_limit(Some(self.limits.get(Limit::Pattern)));
        let Ok(compiled) = thompson::Compiler::new().configure(config).build_from_hir(hir) else {
            let error = problems.limit(span, Limit::Pattern, &self.limits);
            error.help("a counted repetition copies what it repeats: use a smaller count");
            return;
        };
        let offset = self.nodes.len() as u32;
        let nodes: Vec<_> = compiled.states().iter().map(|state| node(state, offset)).collect();
        let (start, size) = (offset + compiled.start_anchored().as_u32(), nodes.len());
        let Traits { is_lazy, is_ascii, .. } = Traits::of(hir);
        self.add(nodes, Entry { start, size, is_lazy, is_ascii, ..entry });
    }
}

fn node(state: &State, offset: u32) -> Node {
    let id = |state: &StateID| offset + state.as_u32();
    let range = |range: &thompson::Transition| (range.start, range.end, id(&range.next));
    match state {
        State::ByteRange { trans } => Node::Bytes(vec![range(trans)]),
        State::Sparse(sparse) => Node::Bytes(sparse.transitions.iter().map(range).collect()),
        State::Dense(dense) => Node::Bytes(
            (0..=255).filter_map(|byte| Some((byte, byte, id(&dense.matches_byte(byte)?)))).collect(),
        ),
        State::Union { alternates } => Node::Split(alternates.iter().map(id).collect()),
        State::BinaryUnion { alt1, alt2 } => Node::Split(vec![id(alt1), id(alt2)]),
        State::Capture { next, .. } => Node::Split(vec![id(next)]),
        // Assertions have been refused.
        State::Look { .. } | State::Fail => Node::Split(Vec::new()),
        State::Match { .. } => Node::Match,
    }
}

fn translate(pattern: &Pattern, tree: &Ast, is_bytes: bool, problems: &mut Problems) -> Option<Hir> {
    let mut translator = hir::translate::TranslatorBuilder::new().unicode(!is_bytes).utf8(!is_bytes).build();
    let mistake = match translator.translate(&pattern.text, tree) {
        Ok(hir) => return Some(hir),
        Err(mistake) => mistake,
    };
    let place = pattern.span_of(mistake.span().start.offset, mistake.span().end.offset);
    let error = problems.error(place, format!("invalid pattern: {}", mistake.kind()));
    match mistake.kind() {
        hir::ErrorKind::InvalidUtf8 => error.help("for input that is not text, add `@Bytes`"),
        hir::ErrorKind::UnicodeNotAllowed if is_bytes => {
            error.help("under @Bytes a pattern matches bytes; for characters in UTF-8, write `(?u:...)`")
        }
        _ => error,
    };
    None
}
