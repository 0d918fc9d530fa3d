//! A loaded grammar, and the plan for its method.

use crate::parsers::{general, lr, predictive};
use crate::results::listener::Listener;
use crate::results::runtime_grammar::RuntimeGrammar;
use crate::tables::binary::{self, LoadError};
use crate::tables::{Class, Method, Tables};

/// A compiled grammar, ready to parse. It never changes, so threads can share it.
#[derive(Debug)]
pub struct Grammar {
    pub(crate) runtime: RuntimeGrammar,
    pub(crate) plan: Plan,
}

/// What a method needs beyond the tables.
#[derive(Debug)]
pub(crate) enum Plan {
    Predictive(predictive::Plan),
    /// With the transducer, which runs unless rules are wanted.
    Finite(predictive::Plan, Box<Grammar>),
    General(predictive::Plan, Box<general::Plan>),
    Lr(lr::Plan),
}

impl Grammar {
    /// Loads what `gen FILE binary` wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, LoadError> {
        binary::decode(bytes).map(Self::new)
    }

    pub(crate) fn new(tables: Tables) -> Self {
        let top_down = || predictive::Plan::new(&tables);
        let plan = match (&tables.method, tables.transducer()) {
            (_, Some(transducer)) => Plan::Finite(top_down(), Self::new(transducer).into()),
            (Method::Lr(table), _) => Plan::Lr(lr::Plan::new(&tables.grammar, table)),
            (Method::General, _) => Plan::General(top_down(), general::Plan::new(&tables).into()),
            _ => Plan::Predictive(top_down()),
        };
        Self { runtime: RuntimeGrammar::new(tables), plan }
    }

    /// The kind of regulation that the grammar uses.
    pub fn class(&self) -> Class {
        self.runtime.tables.grammar.class
    }

    /// The grammar that does the parsing for such a listener.
    pub(crate) fn runner<L: Listener>(&self) -> &Self {
        match &self.plan {
            Plan::Finite(_, transducer) if !L::RULES => transducer,
            _ => self,
        }
    }

    pub(crate) fn can_be_ambiguous(&self) -> bool {
        matches!(self.plan, Plan::General(..)) && self.class() == Class::ContextFree
    }
}
