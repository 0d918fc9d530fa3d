//! The entry points by which direct code builds a tree. It calls those of the builder only under `TASK_TREE`.

use crate::grammar::Grammar;
use crate::tree::builder::TreeBuilder;

/// The terminal of a token that is this one byte.
#[inline(always)]
pub fn terminal_of_byte(grammar: &Grammar, byte: usize) -> usize {
    debug_assert!(grammar.takes_bytes);
    grammar.byte_terminal[byte]
}

/// The number for a statement that is `by_terminal`.
#[inline(always)]
pub fn number_by_terminal(grammar: &Grammar, row: usize, terminal: usize) -> usize {
    debug_assert!(grammar.looks_up_rules);
    grammar.by_terminal[row + terminal]
}

impl TreeBuilder {
    #[inline(always)]
    pub fn direct_token(&mut self, grammar: &Grammar, terminal: usize, start: usize, end: usize) {
        debug_assert!(grammar.direct_trees);
        if grammar.lr {
            self.shift(terminal, start, end);
        } else {
            self.add_leaf(terminal, start, end);
        }
    }

    /// Opens a node of the kind `number` before the token at `start`, or reduces that production.
    #[inline(always)]
    pub fn direct_rule(&mut self, grammar: &Grammar, number: usize, start: usize) {
        debug_assert!(grammar.direct_trees);
        if grammar.lr {
            self.reduce(grammar, number);
        } else {
            self.open_rule(number, start);
        }
    }

    /// Does both: for a node that has only this token, or for a production that ends with it.
    #[inline(always)]
    pub fn direct_rule_of_token(
        &mut self,
        grammar: &Grammar,
        number: usize,
        terminal: usize,
        start: usize,
        end: usize,
    ) {
        debug_assert!(grammar.direct_trees);
        if grammar.lr {
            self.shift(terminal, start, end);
            self.reduce(grammar, number);
        } else {
            self.add_rule_of_leaf(number, terminal, start, end);
        }
    }

    #[inline(always)]
    pub fn direct_close(&mut self, grammar: &Grammar) {
        debug_assert!(grammar.direct_trees && !grammar.lr);
        self.close_rule(grammar);
    }
}
