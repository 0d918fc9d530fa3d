//! What is known of each state before any function is built.

use std::collections::BTreeSet;

use cfg5_gex::internal::tables::{Definition, LrAction, LrTable};

use super::waiting::Waiting;
use crate::back_end::direct::tokens::Tokens;

/// How a function is left: the left side reduced, and how many of the caller's states that pops too.
pub type Way = (u32, usize);

pub struct Context<'a> {
    pub grammar: &'a Definition,
    pub table: &'a LrTable,
    pub tokens: &'a Tokens<'a>,
    /// By state: the production that it reduces whatever comes next.
    pub defaults: Vec<Option<u32>>,
    pub successors: Vec<Vec<u32>>,
    pub ways: Vec<Vec<Way>>,
    pub is_function: Vec<bool>,
    /// `None` if no action ever waits.
    pub waiting: Option<Waiting>,
    pub builds_trees: bool,
}

impl<'a> Context<'a> {
    pub fn new(grammar: &'a Definition, table: &'a LrTable, tokens: &'a Tokens, builds_trees: bool) -> Self {
        let (mut defaults, mut successors, mut ways) = (Vec::new(), Vec::new(), Vec::new());
        let lefts = table.lefts() as u32;
        for state in 0..table.states {
            let mut actions: BTreeSet<_> =
                grammar.terminal_ids().map(|next| table.folding_action(state, next)).collect();
            actions.remove(&LrAction::Error);
            let (mut next, mut own, mut starts_symbol) = (BTreeSet::new(), BTreeSet::new(), false);
            for &action in &actions {
                match action {
                    LrAction::Shift(edge) => starts_symbol |= next.insert(table.edges[edge as usize].state),
                    LrAction::Reduce(number @ 1..) => {
                        let production = &table.productions[number as usize];
                        own.extend(production.length().checked_sub(1).map(|more| (production.left, more)));
                        starts_symbol |= production.length() == 0;
                    }
                    _ => {}
                }
            }
            let gotos = (0..lefts).filter(|_| starts_symbol).map(|left| table.goto(state, left).state);
            next.extend(gotos.filter(|&next| next != 0));
            defaults.push(match Vec::from_iter(actions)[..] {
                [LrAction::Reduce(production @ 1..)] => Some(production),
                _ => None,
            });
            successors.push(Vec::from_iter(next));
            ways.push(own);
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for state in (0..ways.len()).rev() {
                let later = successors[state].iter().flat_map(|&next| &ways[next as usize]);
                let more: Vec<_> =
                    later.filter_map(|&(left, more)| Some((left, more.checked_sub(1)?))).collect();
                more.into_iter().for_each(|way| has_changed |= ways[state].insert(way));
            }
        }
        let (ways, is_function) =
            (ways.into_iter().map(Vec::from_iter).collect(), vec![false; defaults.len()]);
        let waiting = table.waits().then(|| Waiting::new(table, grammar.terminals.len()));
        Self { grammar, table, tokens, defaults, successors, ways, is_function, waiting, builds_trees }
    }
}

impl Context<'_> {
    /// Whether `way` leads from the state that `left` has led to, on to the next round of a loop.
    /// A loop that is folded goes through several left sides, which have no names.
    pub fn goes_round(&self, left: u32, (next, more): Way) -> bool {
        let is_fold = |left: u32| left as usize >= self.table.names.len();
        more == 0 && (next == left || is_fold(left) && is_fold(next))
    }
}
