//! The passes over a whole input: by direct code, by the tables, and over the tree.

use crate::actions::dispatch::builds_tree;
use crate::grammar::Grammar;
use crate::host::Host;
use crate::parser::machine::{FINE, Machine, TOO_LARGE};

impl Machine {
    /// Starts a parse. True if there is direct code for its task, and that accepts the input.
    pub fn tries_direct_code(&mut self, grammar: &Grammar, host: &mut impl Host, input: &[u8]) -> bool {
        if builds_tree(grammar, host) {
            self.actions.tree.reserve(grammar, input.len());
        }
        self.actions.start(grammar, host);
        let lists_order = grammar.regulated && self.actions.tree.keeps_order;
        if grammar.direct && ((grammar.direct_trees && !lists_order) || !builds_tree(grammar, host)) {
            self.start_direct_code(grammar);
            return host.parse_directly(self);
        }
        false
    }

    /// Parses from the start, and skips the actions that the direct code has run.
    pub fn run_tables(&mut self, grammar: &Grammar, host: &mut impl Host, input: &[u8]) -> usize {
        if grammar.direct_trees {
            self.actions.tree.clear(grammar);
        }
        self.start(grammar, input);
        self.run(grammar, host, input)
    }

    /// Finishes any tree if `status` is `FINE`, and else fills in `error`. False in that case.
    pub fn conclude_parse(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        status: usize,
    ) -> bool {
        if status != FINE {
            self.diagnose(grammar, host, input, status);
            return false;
        }
        if builds_tree(grammar, host) {
            if !self.actions.tree.finish(grammar, input.len())
                || !self.actions.tree.fill_gaps(grammar, &mut self.scanner, input)
            {
                self.diagnose(grammar, host, input, TOO_LARGE);
                return false;
            }
        }
        true
    }
}
