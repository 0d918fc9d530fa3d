//! The derivation tree, as one array of numbers. No depth of it can overflow the call stack.

use crate::NONE;
use crate::grammar::Grammar;

/// The word of a node that has its kind: a terminal, `INVALID` plus a rule, or that of ignored or skipped text.
pub const NODE_KIND: usize = 0;
/// The word that has the offset of its first token.
pub const NODE_START: usize = 1;
/// The word that has the end of a leaf's text. For a rule it has the node after its last descendant.
pub const NODE_END: usize = 2;
/// The word that has its parent.
pub const NODE_PARENT: usize = 3;
/// How many words a node has. A node is known by the index of its first.
pub const NODE_SIZE: usize = 4;

/// A finished tree. Its root is node 0.
#[derive(Default)]
pub struct FlatTree {
    /// The words of the nodes, in pre-order.
    pub nodes: Vec<u32>,
    /// By node, counted from 0: its label, if a search has found the fields of its parent.
    pub labels: Vec<u32>,
}

#[inline(always)]
pub fn is_rule_kind(grammar: &Grammar, kind: usize) -> bool {
    kind >= grammar.invalid && kind < grammar.first_ignored_kind
}

/// The terminal of a leaf that recovery has dropped, or `INVALID` for text that is no token. `NONE` for any other node.
#[inline]
pub fn skipped_terminal(grammar: &Grammar, kind: usize) -> usize {
    debug_assert!(grammar.recovers);
    if kind >= grammar.first_skipped_kind { kind - grammar.first_skipped_kind } else { NONE }
}

impl FlatTree {
    /// Whether it is a token that recovery has put in. No other token is empty, but for the end of input.
    #[inline]
    pub fn is_missing(&self, grammar: &Grammar, node: usize) -> bool {
        debug_assert!(grammar.recovers);
        let kind = self.kind(grammar, node);
        kind > 0 && kind < grammar.invalid && self.nodes[node + NODE_START] == self.nodes[node + NODE_END]
    }

    #[inline(always)]
    pub fn kind(&self, grammar: &Grammar, node: usize) -> usize {
        debug_assert!(!grammar.finite);
        self.nodes[node + NODE_KIND] as usize
    }

    /// Where its first token starts. An empty rule is at the next token, unless it trails in its parent.
    #[inline(always)]
    pub fn start(&self, grammar: &Grammar, node: usize) -> usize {
        debug_assert!(!grammar.finite);
        self.nodes[node + NODE_START] as usize
    }

    /// Where its last token ends.
    #[inline]
    pub fn end(&self, grammar: &Grammar, node: usize) -> usize {
        debug_assert!(!grammar.finite);
        let last = self.after(grammar, node) - NODE_SIZE;
        if is_rule_kind(grammar, self.kind(grammar, last)) {
            return self.start(grammar, last);
        }
        self.nodes[last + NODE_END] as usize
    }

    /// The node after its last descendant. Its children lie between, and each starts after the one before.
    #[inline(always)]
    pub fn after(&self, grammar: &Grammar, node: usize) -> usize {
        debug_assert!(!grammar.finite);
        let stored = self.nodes[node + NODE_END] as usize;
        if is_rule_kind(grammar, self.kind(grammar, node)) { stored } else { node + NODE_SIZE }
    }

    /// `NONE` for the root.
    #[inline]
    pub fn parent(&self, grammar: &Grammar, node: usize) -> usize {
        debug_assert!(!grammar.finite);
        if node == 0 { NONE } else { self.nodes[node + NODE_PARENT] as usize }
    }
}
