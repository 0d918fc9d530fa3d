//! What the runtime needs to build trees.

use cfg5_gex::internal::tables::{Definition, LrProduction, LrTable, Shortest, Symbol, Tables, TerminalKind};
use cfg5_portable::tree::bottom_up::{SHAPE_GROUP, SHAPE_LOOP_END, SHAPE_NODE, SHAPE_OPEN_NODE};

use super::data::Data;
use crate::back_end::direct::Direct;
use crate::back_end::direct::numbers::node_kind;

/// Whether a node can be without a token.
pub fn has_empty_nodes(grammar: &Definition) -> bool {
    let shortest = Shortest::consumed(grammar, |_| true);
    let mut numbered = grammar.rules.iter().filter(|rule| rule.number.is_some());
    numbered.any(|rule| shortest.can_be_empty(Symbol::Nonterminal(rule.left)))
}

impl Data {
    pub(super) fn add_direct_trees(&mut self, grammar: &Definition, direct: &Direct) {
        let doc = "By row plus terminal: the kind of node, or the production, that the direct code wants.";
        self.table("by_terminal", doc, direct.by_terminal.iter().copied());
        let mut terminals = Vec::new();
        for terminal in grammar.terminal_ids() {
            if let TerminalKind::Literal(text) = &grammar.terminals[terminal].kind
                && let &[byte] = text.as_bytes()
            {
                terminals.resize(terminals.len().max(usize::from(byte) + 1), 0);
                terminals[usize::from(byte)] = terminal.0;
            }
        }
        self.table("byte_terminal", "By byte: the literal that is just this byte.", terminals);
    }

    pub(super) fn add_trees(&mut self, tables: &Tables) {
        let grammar = &tables.grammar;
        let doc = "The kinds of nodes from this one on are of ignored text. Those of rules come before.";
        self.constant("first_ignored_kind", doc, grammar.terminals.len() + grammar.rules.len());
        let Some(table) = tables.lr() else { return };
        let kind = |production: &LrProduction| production.rule.and_then(|rule| node_kind(grammar, rule));
        let kinds = table.productions.iter().map(|production| kind(production).unwrap_or(0));
        self.table("production_kind", "By production: the kind of the node that it makes, or 0.", kinds);
        let shapes = shapes(grammar, table).into_iter().map(|shape| shape as u32);
        self.table("production_shape", "By production: one of the `SHAPE_` constants.", shapes);
    }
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
