//! What the machine works out once for a grammar.

use super::moves::Moves;
use super::program::Program;
use crate::regulation::regulator::Steps;
use crate::tables::{Class, Method, Tables};
use crate::unpacked::Unpacked;

#[derive(Debug)]
pub(crate) struct Plan {
    pub program: Program,
    pub steps: Steps,
    /// None if a search has chosen the regulated steps.
    moves: Option<Box<Unpacked<Moves>>>,
}

impl Plan {
    pub fn new(tables: &Tables) -> Self {
        let grammar = &tables.grammar;
        // A search may take a deep step whatever is on top, so every nonterminal must wait in the form.
        let is_searched = tables.method == Method::General && grammar.class != Class::ContextFree;
        let tracked = if is_searched { vec![true; grammar.nonterminals.len()] } else { grammar.tracked() };
        let program = Program::tracking(grammar, tables.predictive(), tracked);
        let cells = program.code.len().saturating_mul(grammar.terminals.len() + 1);
        let moves = (!is_searched).then(|| Unpacked::new(cells, Moves::MOST_CELLS).into());
        Self { program, steps: Steps::new(grammar), moves }
    }

    pub(super) fn moves(&self, tables: &Tables, marked: bool, input_length: usize) -> Option<&Moves> {
        let build = || Moves::new(tables, &self.program, &self.steps, marked);
        self.moves.as_ref()?.get(marked, input_length, build)
    }
}
