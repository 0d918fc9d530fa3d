//! A loaded grammar, and the plan for its method.

use crate::format::{self, LoadError};
use crate::listener::Listener;
use crate::loaded::Loaded;
use crate::tables::{Class, Method, Tables};
use crate::{engine, general, lr};

/// A compiled grammar, ready to parse. It never changes, so threads can share it.
#[derive(Debug)]
pub struct Grammar {
    pub(crate) loaded: Loaded,
    pub(crate) plan: Plan,
}

/// What a method needs beyond the tables.
#[derive(Debug)]
pub(crate) enum Plan {
    Predictive(engine::Plan),
    /// With the transducer, which runs unless rules are wanted.
    Finite(engine::Plan, Box<Grammar>),
    General(engine::Plan, Box<general::Plan>),
    Lr(lr::Plan),
}

impl Grammar {
    /// Loads what `gen FILE binary` wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, LoadError> {
        format::decode(bytes).map(Self::new)
    }

    pub(crate) fn new(tables: Tables) -> Self {
        let engine = || engine::Plan::new(&tables);
        let plan = match (&tables.method, tables.transducer()) {
            (_, Some(transducer)) => Plan::Finite(engine(), Self::new(transducer).into()),
            (Method::Lr(table), _) => Plan::Lr(lr::Plan::new(&tables.grammar, table)),
            (Method::General, _) => Plan::General(engine(), general::Plan::new(&tables).into()),
            _ => Plan::Predictive(engine()),
        };
        Self { loaded: Loaded::new(tables), plan }
    }

    /// The kind of regulation that the grammar uses.
    pub fn class(&self) -> Class {
        self.loaded.tables.grammar.class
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
