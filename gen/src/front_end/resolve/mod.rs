//! From syntax to meaning: includes, annotations, macros, names, sugar and regulation.
//!
//! A mistake is reported and then stands as a terminal of its own that nothing else matches, so that
//! later passes can assume a well-formed grammar and still find the other mistakes.

pub mod annotations;
pub mod arguments;
pub mod collect;
pub mod desugar;
mod fields;
mod fragments;
pub mod includes;
pub mod macros;
pub mod names;
pub mod outputs;
pub mod pattern;
mod precedence;
pub mod regulation;

use cfg5_gex::internal::tables::{Action, NonterminalId};

use crate::support::source::Span;

/// Where each part of the desugared grammar was written.
#[derive(Debug, Default)]
pub struct Origins {
    /// A terminal's declaration, or else its first use. The end of input may have neither.
    pub terminals: Vec<Option<Span>>,
    /// A nonterminal's first rule or `@Trap`; for a synthetic one, its construct.
    pub nonterminals: Vec<Span>,
    pub rules: Vec<RuleOrigin>,
    pub actions: Vec<(Action, Span)>,
    /// The nonterminal of each `*`, also the one within a `+`.
    pub loops: Vec<NonterminalId>,
}

#[derive(Clone, Copy, Debug)]
pub struct RuleOrigin {
    pub span: Span,
    pub role: Role,
}

/// What choosing a rule means in terms of what the author wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Alternative,
    Repeat,
    StopRepeating,
    Take,
    Skip,
}
