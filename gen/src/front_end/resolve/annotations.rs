//! What the annotations say. Names in them are resolved later.

use std::collections::BTreeSet;

use cfg5_gex::internal::tables::{Associativity, Limits, TerminalKind};

use super::pattern::Pattern;
use crate::front_end::syntax::{Atom, Name};
use crate::support::source::{Span, Spanned};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Binary,
    Regulated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MethodName {
    Predictive,
    Lr,
    Finite,
    General,
}

#[derive(Debug, Default)]
pub struct Annotations {
    /// The default is the first.
    pub starts: Vec<Name>,
    pub end_of_file: Option<Name>,
    /// A lexeme whose pattern was malformed still has its name.
    pub lexemes: Vec<(Name, Option<Lexeme>)>,
    pub ignored: Vec<Ignored>,
    /// Only their names: patterns have them written out.
    pub fragments: BTreeSet<String>,
    pub contextual: Option<Span>,
    pub verbatim: Vec<Spanned<Atom>>,
    pub bytes: bool,
    /// A label, and its message.
    pub explanations: Vec<(Name, Name)>,
    pub aliases: Vec<(Name, Spanned<Atom>)>,
    pub keep_unused: bool,
    pub stacks: Vec<Declaration>,
    pub funcs: Vec<Declaration>,
    pub method: Option<Spanned<MethodName>>,
    pub greedy: Vec<Spanned<Atom>>,
    pub levels: Vec<(Associativity, Vec<Spanned<Atom>>)>,
    pub conflicts: Option<Name>,
    pub traps: Vec<Name>,
    pub limits: Limits,
    pub output: OutputSettings,
}

#[derive(Debug)]
pub enum Lexeme {
    Pattern(Pattern),
    /// What opens it, and what closes it.
    Fence(Pattern, Name),
    Nested(Name, Name),
}

impl Lexeme {
    pub fn kind(&self) -> TerminalKind {
        match self {
            Self::Pattern(pattern) => TerminalKind::Pattern(pattern.text.clone()),
            Self::Fence(open, close) => TerminalKind::Fence(open.text.clone(), close.value.clone()),
            Self::Nested(open, close) => TerminalKind::Nested(open.value.clone(), close.value.clone()),
        }
    }
}

#[derive(Debug)]
pub enum Ignored {
    Written(Lexeme),
    Named(Name),
}

/// What concerns only where the parser goes and what it is called.
#[derive(Clone, Debug, Default)]
pub struct OutputSettings {
    pub strategy: Option<Spanned<Strategy>>,
    pub package: Option<Spanned<Vec<String>>>,
    pub type_name: Option<Name>,
    pub file: Option<Name>,
}

impl OutputSettings {
    pub fn is_binary(&self) -> bool {
        self.strategy.as_ref().is_some_and(|strategy| strategy.value == Strategy::Binary)
    }
}

#[derive(Debug)]
pub struct Declaration {
    pub name: Name,
    /// The index of its statement, since it must come before its uses.
    pub statement: usize,
}
