//! The tables of the LR method.

use crate::results::runtime_tables::sink::TableSink;
use crate::tables::{Action, Definition, LrAction, LrTable, RuleId};

use super::numbers::{ActionNumber, action_number};

fn action_code(grammar: &Definition, action: Action) -> u32 {
    match action_number(grammar, action) {
        ActionNumber::Push(stack) => 2 * stack,
        ActionNumber::Call(func) => 2 * func + 1,
    }
}

pub fn write_lr_certainties(sink: &mut impl TableSink, grammar: &Definition, table: &LrTable) {
    let terminals = grammar.terminals.len();
    let reductions = (0..table.states).map(|state| table.sole_reduction(state, terminals).unwrap_or(0));
    let doc = "By LR state: the production to reduce, if no lookahead would do anything else; else 0.";
    sink.table("sole_reduction", doc, reductions);
    let certain = |state| {
        table.certain_actions(state, terminals).into_iter().map(|action| action_code(grammar, action))
    };
    let doc = "By LR state: the list of actions that its step runs first, whatever the lookahead.";
    sink.list_table("certain_actions", doc, (0..table.states).map(certain));
}

pub fn write_lr(sink: &mut impl TableSink, grammar: &Definition, table: &LrTable) {
    let mut actions = table.actions.clone();
    actions.cells.iter_mut().filter(|cell| **cell == LrAction::Refuse.cell()).for_each(|cell| *cell = 0);
    let doc = "For a lookahead: 0 for an error, 2e + 1 to shift along edge e, 2p + 2 to reduce production p.";
    sink.packed("action", "LR state", doc, &actions);
    let doc = "For a lookahead: 0, or the production to reduce instead if no rule is marked.";
    sink.packed("fold", "LR state", doc, &table.folds);
    sink.packed("goto", "LR state", "For a production's left side: an edge.", &table.gotos);

    let code = |&action: &Action| action_code(grammar, action);
    let edges = || table.edges.iter();
    sink.table("edge_state", "By edge: the state that it leads to.", edges().map(|edge| edge.state));
    let waits = edges().map(|edge| edge.actions.is_none().into());
    sink.table("edge_waits", "By edge: 1 if the actions before its symbol are not yet decided.", waits);
    let lists = edges().map(|edge| edge.actions.iter().flatten().map(code));
    sink.list_table("edge_actions", "By edge: the list of those actions, if they are.", lists);

    let productions = || table.productions.iter();
    sink.table("production_left", "By production: its left side.", productions().map(|one| one.left));
    let lengths = productions().map(|one| one.length() as u32);
    sink.table("production_length", "By production: how many states it pops.", lengths);
    let numbered = |rule: RuleId| grammar.rules[rule].number.map(|_| rule.0 + 1);
    let rules = productions().map(|one| one.rule.and_then(numbered).unwrap_or(0));
    sink.table("production_rule", "By production: 1 more than its rule if that has a number, else 0.", rules);
    let starts =
        productions().scan(0, |next, one| Some(std::mem::replace(next, *next + one.gaps.len() as u32)));
    sink.table(
        "production_gaps",
        "By production: its first gap. It has one more gap than its length.",
        starts,
    );
    let gaps = productions().flat_map(|one| &one.gaps).map(|gap| gap.iter().map(code));
    sink.list_table(
        "gap_actions",
        "By gap: the list of its actions. 2s pushes onto stack s, and 2f + 1 calls f.",
        gaps,
    );
}
