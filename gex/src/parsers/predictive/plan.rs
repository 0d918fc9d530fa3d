//! What the machine works out once for a grammar.

use super::program::Program;
use super::superinstructions::Superinstructions;
use crate::parsers::common::lazy_table::LazyTable;
use crate::parsers::regulation::regulator::Steps;
use crate::tables::{Class, Method, Tables};

#[derive(Debug)]
pub(crate) struct Plan {
    pub program: Program,
    pub steps: Steps,
    /// None if a search has chosen the regulated steps.
    superinstructions: Option<Box<LazyTable<Superinstructions>>>,
}

impl Plan {
    pub fn new(tables: &Tables) -> Self {
        let grammar = &tables.grammar;
        // A search may take a deep step whatever is on top, so every nonterminal must wait in the form.
        let is_searched = tables.method == Method::General && grammar.class != Class::ContextFree;
        let tracked = if is_searched { vec![true; grammar.nonterminals.len()] } else { grammar.tracked() };
        let program = Program::tracking(grammar, tables.predictive(), tracked);
        let cells = program.code.len().saturating_mul(grammar.terminals.len() + 1);
        let superinstructions =
            (!is_searched).then(|| LazyTable::new(cells, Superinstructions::MOST_CELLS).into());
        Self { program, steps: Steps::new(grammar), superinstructions }
    }

    pub(super) fn superinstructions(
        &self,
        tables: &Tables,
        marked: bool,
        input_length: usize,
    ) -> Option<&Superinstructions> {
        let build = || Superinstructions::new(tables, &self.program, &self.steps, marked);
        self.superinstructions.as_ref()?.get(marked, input_length, build)
    }
}
