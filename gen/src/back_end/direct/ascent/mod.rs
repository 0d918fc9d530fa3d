//! Builds the parsing functions of an LR table: recursive ascent (Pennello, "Very fast LR parsing", 1986).
//!
//! A function starts in one state, and returns when a reduction pops that. Within it the stack is known, so a
//! chain of reductions costs nothing. Only states that recur, or that are large, get a function.

mod builder;
mod context;
mod moves;
mod plan;
mod sharing;
mod waiting;

use cfg5_gex::internal::tables::{Definition, LrTable, NonterminalId, Shortest, Symbol};

use self::builder::Routine;
use self::context::Context;
use self::waiting::edges_from;
use super::rounds::Parsers;
use super::tokens::Tokens;
use super::{Extras, alike};
use crate::support::graphs::{breadth_first, components};

const MOST_STATES: u32 = 2_500;

pub fn build(grammar: &Definition, table: &LrTable, tokens: &Tokens, extras: Extras) -> Option<Parsers> {
    let Extras { has_rounds, builds_trees } = extras;
    if table.states > MOST_STATES || has_cycle(grammar) {
        return None;
    }
    let merged = alike::merged(grammar, table, builds_trees);
    let mut context = Context::new(grammar, &merged, tokens, builds_trees);
    context.plan();
    let loops = if has_rounds { loops(table, &context) } else { Vec::new() };
    let rounds =
        loops.into_iter().map(|(state, left)| (state as usize, Routine { state, round_of: Some(left) }));
    let starts = grammar.starts().count() as u32;
    Parsers::new((0..starts).map(Routine::from), rounds, |routine, routines| {
        let about = match routine {
            Routine { state, .. } if state < starts => "the whole input".into(),
            Routine { state, .. } if context.is_shared(state) => "what several LR states start with".into(),
            Routine { state, round_of: None } => format!("from LR state {state} on"),
            Routine { state, .. } => format!("one round of the loop in LR state {state}"),
        };
        Some((about, context.graph(routine, routines)?))
    })
}

/// Each state in which a round can start, with a left side that leads to it. The outermost come first.
fn loops(table: &LrTable, context: &Context) -> Vec<(u32, u32)> {
    let (lefts, count) = (table.lefts() as u32, table.states as usize);
    let mut reached_by = vec![None; count];
    for state in 0..table.states {
        for left in 0..lefts {
            reached_by[table.goto(state, left).state as usize] = Some(left);
        }
    }
    let terminals = context.grammar.terminals.len();
    let successors =
        |state: usize| edges_from(table, state as u32, terminals).into_iter().map(|edge| edge.state as usize);
    let as_loop = |state: usize| {
        let left = reached_by[state]?;
        let goes_round = context.ways[state].iter().any(|&way| context.goes_round(left, way));
        (state != 0 && goes_round).then_some((state as u32, left))
    };
    breadth_first(count, 0, successors).into_iter().filter_map(as_loop).collect()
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
