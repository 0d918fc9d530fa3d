//! Builds the parsing functions of an LR table: recursive ascent (Pennello, "Very fast LR parsing", 1986).
//!
//! A function starts in one state, and returns when a reduction pops that. Within it the stack is known, so a
//! chain of reductions costs nothing. Only states that recur, or that are large, get a function.

mod builder;
mod context;
mod moves;
mod plan;
mod waiting;

use cfg5_gex::internal::tables::{Definition, LrTable, NonterminalId, Shortest, Symbol};

use self::context::Context;
use super::alike;
use super::graph::Graph;
use super::tokens::Tokens;
use crate::support::graphs::components;

const MOST_STATES: u32 = 2_500;

/// Each function, with what it is about.
pub fn build(grammar: &Definition, table: &LrTable, tokens: &Tokens) -> Option<Vec<(String, Graph)>> {
    if table.states > MOST_STATES || has_cycle(grammar) {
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
