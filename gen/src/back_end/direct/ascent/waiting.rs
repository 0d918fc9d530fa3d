//! The states in which actions may be waiting. Only there does direct code ask the runtime whether they are.

use cfg5_gex::internal::tables::{LrAction, LrEdge, LrTable, TerminalId};

use crate::support::graphs::reached;

/// Both are by state.
pub struct Waiting {
    /// Whether an edge that waits can lie below it on the stack.
    pub is_possible: Vec<bool>,
    /// Whether such an edge starts in it.
    pub can_start: Vec<bool>,
}

/// The edges that a parser which folds can take from `state`.
pub fn edges_from(table: &LrTable, state: u32, terminals: usize) -> Vec<&LrEdge> {
    let shift = |terminal| match table.folding_action(state, terminal) {
        LrAction::Shift(edge) => Some(&table.edges[edge as usize]),
        _ => None,
    };
    let gotos = (0..table.lefts() as u32).map(|left| table.goto(state, left));
    TerminalId::range(terminals).filter_map(shift).chain(gotos).filter(|edge| edge.state != 0).collect()
}

impl Waiting {
    pub fn new(table: &LrTable, terminals: usize) -> Self {
        let edges: Vec<_> = (0..table.states).map(|state| edges_from(table, state, terminals)).collect();
        let waits = |edge: &&&LrEdge| edge.actions.is_none();
        let starts = edges.iter().flatten().filter(waits).map(|edge| edge.state as usize);
        Self {
            is_possible: reached(edges.len(), starts, |state: usize| {
                edges[state].iter().map(|edge| edge.state as usize)
            }),
            can_start: edges.iter().map(|edges| edges.iter().any(|edge| waits(&edge))).collect(),
        }
    }
}
