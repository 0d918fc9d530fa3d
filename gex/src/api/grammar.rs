//! A loaded grammar, and the plan for its method.

use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::parsers::{general, lr, predictive};
use crate::results::listener::Listener;
use crate::results::runtime_grammar::RuntimeGrammar;
use crate::tables::binary::{self, LoadError};
use crate::tables::{Class, Method, Tables};

/// A compiled grammar, ready to parse. It never changes, so threads can share it.
#[derive(Debug)]
pub struct Grammar {
    pub(crate) runtime: Arc<RuntimeGrammar>,
    pub(crate) plan: Arc<Plan>,
    /// Under the finite method: what runs unless rules are wanted.
    transducer: Option<Box<Grammar>>,
    /// The index of the start symbol.
    pub(crate) start: usize,
    /// Made for the first error that is recovered from.
    pub(crate) recovery: Arc<OnceLock<RecoveryTables>>,
}

/// All the tables of the shared runtime, which does the recovering.
pub(crate) struct RecoveryTables(pub cfg5_portable::grammar::Grammar);

impl fmt::Debug for RecoveryTables {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("RecoveryTables").finish_non_exhaustive()
    }
}

/// What a method needs beyond the tables.
#[derive(Debug)]
pub(crate) enum Plan {
    Predictive(predictive::Plan),
    Finite(predictive::Plan),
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
        let plan = match &tables.method {
            Method::Finite(_) => Plan::Finite(top_down()),
            Method::Lr(table) => Plan::Lr(lr::Plan::new(&tables.grammar, table)),
            Method::General => Plan::General(top_down(), general::Plan::new(&tables).into()),
            Method::Predictive => Plan::Predictive(top_down()),
        };
        let transducer = tables.transducer().map(|transducer| Self::new(transducer).into());
        let (runtime, recovery) = (RuntimeGrammar::new(tables).into(), Arc::default());
        Self { runtime, plan: plan.into(), transducer, start: 0, recovery }
    }

    pub(crate) fn with_start(&self, start: usize) -> Self {
        let transducer = self.transducer.as_ref().map(|transducer| transducer.with_start(start).into());
        Self {
            runtime: self.runtime.clone(),
            plan: self.plan.clone(),
            transducer,
            start,
            recovery: self.recovery.clone(),
        }
    }

    /// The kind of regulation that the grammar uses.
    pub fn class(&self) -> Class {
        self.runtime.tables.grammar.class
    }

    /// The grammar that does the parsing for such a listener.
    pub(crate) fn runner<L: Listener>(&self) -> &Self {
        match &self.transducer {
            Some(transducer) if !L::RULES => transducer,
            _ => self,
        }
    }

    pub(crate) fn can_be_ambiguous(&self) -> bool {
        matches!(*self.plan, Plan::General(..)) && self.class() == Class::ContextFree
    }
}
