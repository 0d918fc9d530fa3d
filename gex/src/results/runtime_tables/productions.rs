//! What each production of an LR table does to a tree.

use cfg5_portable::tree::bottom_up::{SHAPE_GROUP, SHAPE_LOOP_END, SHAPE_NODE, SHAPE_OPEN_NODE};

use super::sink::TableSink;
use crate::tables::{Definition, LrProduction, LrTable, RuleId};

/// The kind of the nodes that a rule makes, if it makes any.
pub fn node_kind(grammar: &Definition, rule: RuleId) -> Option<u32> {
    grammar.rules[rule].number.map(|_| grammar.terminals.len() as u32 + rule.0)
}

pub fn write_productions(grammar: &Definition, table: &LrTable, sink: &mut impl TableSink) {
    let kind = |production: &LrProduction| production.rule.and_then(|rule| node_kind(grammar, rule));
    let kinds = table.productions.iter().map(|production| kind(production).unwrap_or(0));
    sink.table("production_kind", "By production: the kind of the node that it makes, or 0.", kinds);
    let shapes = shapes(grammar, table).into_iter().map(|shape| shape as u32);
    sink.table("production_shape", "By production: one of the `SHAPE_` constants.", shapes);
}

/// Whether a fold makes a node.
pub fn has_open_nodes(grammar: &Definition, table: &LrTable) -> bool {
    shapes(grammar, table).contains(&SHAPE_OPEN_NODE)
}

fn shapes(grammar: &Definition, table: &LrTable) -> Vec<usize> {
    let is_fold = |production: &LrProduction| production.left as usize >= table.names.len();
    let is_node =
        |production: &LrProduction| production.rule.and_then(|rule| node_kind(grammar, rule)).is_some();
    let has_open_nodes = table.productions.iter().any(|one| is_fold(one) && is_node(one));
    let shape = |production: &LrProduction| match (is_node(production), is_fold(production)) {
        (true, true) => SHAPE_OPEN_NODE,
        (true, false) => SHAPE_NODE,
        (false, false) if has_open_nodes && production.rule.is_none() => SHAPE_LOOP_END,
        (false, _) => SHAPE_GROUP,
    };
    table.productions.iter().map(shape).collect()
}
