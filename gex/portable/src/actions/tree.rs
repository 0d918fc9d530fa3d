//! The derivation tree, as one array of numbers. No depth of it can overflow the call stack.

use crate::grammar::Grammar;
use crate::scanner::automaton::Lexeme;

/// The field of a node that has its terminal, or `INVALID` plus its rule.
pub const NODE_KIND: usize = 0;
/// The field that has the node after its last descendant. While a rule is open, it has its parent.
pub const NODE_AFTER: usize = 1;
/// The field that has the offset of its first token.
pub const NODE_START: usize = 2;
/// The field that has the offset after its last token.
pub const NODE_END: usize = 3;
/// How many fields a node has. A node is known by the index of its first.
pub const NODE_SIZE: usize = 4;

/// Builds the derivation tree.
#[derive(Default)]
pub struct TreeBuilder {
    /// The fields of the nodes, in pre-order.
    pub nodes: Vec<usize>,
    /// Whether to list the numbers of the rules in `order`, as they are applied.
    pub keeps_order: bool,
    pub order: Vec<usize>,
    /// The innermost rule that is open.
    parent: usize,
    /// Where the last token ended.
    last_end: usize,
}

impl TreeBuilder {
    #[inline]
    fn add_node(&mut self, kind: usize, after: usize, start: usize, end: usize) {
        self.nodes.push(kind);
        self.nodes.push(after);
        self.nodes.push(start);
        self.nodes.push(end);
    }

    #[inline]
    pub fn add_token(&mut self, token: Lexeme) {
        self.add_node(token.terminal, self.nodes.len() + NODE_SIZE, token.start, token.end);
        self.last_end = token.end;
    }

    #[inline]
    pub fn open_rule(&mut self, grammar: &Grammar, rule: usize, offset: usize) {
        let node = self.nodes.len();
        self.add_node(grammar.invalid + rule, self.parent, offset, offset);
        self.parent = node;
    }

    pub fn close_rule(&mut self) {
        let node = self.parent;
        self.parent = self.nodes[node + NODE_AFTER];
        self.nodes[node + NODE_AFTER] = self.nodes.len();
        if self.last_end <= self.nodes[node + NODE_START] {
            return;
        }
        self.nodes[node + NODE_END] = self.last_end;
        // Empty nodes start at the next token, which for trailing ones lies outside this rule.
        let mut last = self.nodes.len() - NODE_SIZE;
        while self.nodes[last + NODE_START] > self.last_end {
            self.nodes[last + NODE_START] = self.last_end;
            self.nodes[last + NODE_END] = self.last_end;
            last -= NODE_SIZE;
        }
    }
}
