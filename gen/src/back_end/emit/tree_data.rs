//! What the runtime needs to build trees.

use cfg5_gex::internal::tables::{Definition, Shortest, Symbol, TerminalKind};

use super::data::Data;
use crate::back_end::direct::Direct;

/// Whether a node can be without a token.
pub fn has_empty_nodes(grammar: &Definition) -> bool {
    let shortest = Shortest::consumed(grammar, |_| true);
    let mut numbered = grammar.rules.iter().filter(|rule| rule.number.is_some());
    numbered.any(|rule| shortest.can_be_empty(Symbol::Nonterminal(rule.left)))
}

/// The runtime's flags for what direct code does to a tree.
pub fn direct_tree_flags(direct: &Direct) -> [(&'static str, bool); 6] {
    [
        ("direct_trees", direct.builds_trees),
        ("skips_late", direct.builds_trees && direct.skips_late),
        ("direct_chains", direct.has_op("begin_chain")),
        ("direct_marks", direct.has_op("take_marks")),
        ("takes_bytes", direct.has_op("take_byte")),
        ("looks_up_rules", !direct.by_terminal.is_empty()),
    ]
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
}
