//! Builds the parsing functions of an LR table: recursive ascent (Pennello, "Very fast LR parsing", 1986).
//!
//! A function starts in one state, and returns when a reduction pops that. Within it the stack is known, so a
//! chain of reductions costs nothing. Only states that recur, or that are large, get a function.

mod builder;
mod moves;
mod plan;

use std::collections::BTreeSet;

use cfg5_gex::internal::tables::{Definition, LrAction, LrTable, NonterminalId, Shortest, Symbol};

use super::alike;
use super::graph::Graph;
use super::tokens::Tokens;
use crate::analysis::graphs::components;

const MOST_STATES: u32 = 2_500;

/// How a function is left: the left side reduced, and how many of the caller's states that pops too.
type Way = (u32, usize);

struct Context<'a> {
    grammar: &'a Definition,
    table: &'a LrTable,
    tokens: &'a Tokens<'a>,
    /// By state: the production that it reduces whatever comes next.
    defaults: Vec<Option<u32>>,
    successors: Vec<Vec<u32>>,
    ways: Vec<Vec<Way>>,
    is_function: Vec<bool>,
}

/// Each function, with what it is about. `None` if actions may wait, which only the tables can do.
pub fn build(grammar: &Definition, table: &LrTable, tokens: &Tokens) -> Option<Vec<(String, Graph)>> {
    if table.waits() || table.states > MOST_STATES || has_cycle(grammar) {
        return None;
    }
    let table = alike::merged(table, grammar.terminals.len());
    let mut context = Context::new(grammar, &table, tokens);
    context.plan();
    let (mut functions, mut graphs) = (vec![0], Vec::new());
    while let Some(&state) = functions.get(graphs.len()) {
        let about = if state == 0 { "the whole input".into() } else { format!("from LR state {state} on") };
        graphs.push((about, context.graph(state, &mut functions)?));
    }
    Some(graphs)
}

/// Whether a nonterminal derives just itself. Reductions that do not look ahead could then go on for ever.
fn has_cycle(grammar: &Definition) -> bool {
    let (shortest, mut edges) = (Shortest::consumed(grammar, |_| true), Vec::new());
    for rule in &grammar.rules {
        let solid: Vec<_> = rule.body.iter().filter(|&&symbol| !shortest.can_be_empty(symbol)).collect();
        let is_all = |&inner: &NonterminalId| solid.is_empty() || solid == [&Symbol::Nonterminal(inner)];
        edges.extend(rule.nonterminals().filter(is_all).map(|inner| (rule.left, inner)));
    }
    edges.iter().any(|(from, to)| from == to)
        || components(grammar.nonterminals.len(), &edges).iter().any(|component| component.len() > 1)
}

impl<'a> Context<'a> {
    fn new(grammar: &'a Definition, table: &'a LrTable, tokens: &'a Tokens) -> Self {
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
        Self { grammar, table, tokens, defaults, successors, ways, is_function }
    }
}
