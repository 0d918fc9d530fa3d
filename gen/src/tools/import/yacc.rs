//! A yacc grammar, as far as it bears on cfg5.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::source::{Span, Spanned};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Name(String),
    Character(String),
    /// To bison, two ways to write one text are two tokens.
    String {
        text: String,
        written: String,
    },
}

impl Symbol {
    pub fn named(name: &str) -> Self {
        Self::Name(name.into())
    }

    /// Its name, or the text between its quotes.
    pub fn text(&self) -> &str {
        match self {
            Self::Name(text) | Self::Character(text) | Self::String { text, .. } => text,
        }
    }
}

pub enum Part {
    Symbol(Symbol),
    Action,
    Predicate,
}

pub struct Alternative {
    pub left: Spanned<Symbol>,
    /// Its first part, or else the `:` or `|` before it.
    pub span: Span,
    pub body: Vec<Spanned<Part>>,
    pub prec: Option<Spanned<Symbol>>,
}

impl Alternative {
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = (&Symbol, Span)> {
        self.body.iter().filter_map(|part| match &part.value {
            Part::Symbol(symbol) => Some((symbol, part.span)),
            Part::Action | Part::Predicate => None,
        })
    }

    /// Whether a part is code with more after it. Bison makes an empty rule of that.
    pub fn is_midrule(&self, index: usize) -> bool {
        !matches!(self.body[index].value, Part::Symbol(_)) && index + 1 < self.body.len()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    NonAssoc,
    /// `%precedence`.
    Undeclared,
}

/// Something that is not carried over.
#[derive(Default)]
pub struct Loss {
    pub spans: Vec<Span>,
    /// More about the first place.
    pub note: Option<String>,
}

#[derive(Default)]
pub struct Losses(pub BTreeMap<String, Loss>);

impl Losses {
    pub fn add(&mut self, what: &str, span: Span) {
        self.0.entry(what.into()).or_default().spans.push(span);
    }

    pub fn explain(&mut self, what: &str, span: Span, note: String) {
        let loss = self.0.entry(what.into()).or_default();
        loss.spans.push(span);
        loss.note.get_or_insert(note);
    }
}

/// What the directives say about conflicts.
#[derive(Default)]
pub struct Options {
    /// `lr.type` is `ielr` or `canonical-lr`.
    pub splits_states: bool,
    pub is_nondeterministic: bool,
    pub has_glr_skeleton: bool,
    /// `%no-default-prec`.
    pub needs_prec: bool,
    /// `%expect`.
    pub expected_conflicts: Option<u64>,
    /// By `%expect-rr`, or in a rule.
    pub expects_other_conflicts: bool,
}

impl Options {
    pub fn is_glr(&self) -> bool {
        self.is_nondeterministic && self.has_glr_skeleton
    }

    pub fn forbids_conflicts(&self) -> bool {
        self.expected_conflicts == Some(0) && !self.expects_other_conflicts
    }
}

#[derive(Default)]
pub struct Yacc {
    pub tokens: BTreeSet<Symbol>,
    /// Those of `%nterm`, and after `symbols::resolve` all that have rules too.
    pub nonterminals: BTreeSet<Symbol>,
    /// Tokens and their strings. After `symbols::resolve`, neither occurs twice.
    pub aliases: Vec<(Symbol, Spanned<Symbol>)>,
    /// The token with the number 0.
    pub end: Option<Symbol>,
    /// Loosest first. After `symbols::resolve`, no token has two.
    pub levels: Vec<(Fixity, Vec<Spanned<Symbol>>)>,
    /// After `symbols::resolve` there is a first, which is a nonterminal.
    pub starts: Vec<Spanned<Symbol>>,
    pub alternatives: Vec<Alternative>,
    pub options: Options,
}

impl Yacc {
    pub fn is_token(&self, symbol: &Symbol) -> bool {
        !self.nonterminals.contains(symbol)
    }
}
