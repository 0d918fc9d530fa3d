//! The entry points by which direct code keeps nodes in the form. It calls them only under `TASK_TREE`.

use crate::grammar::Grammar;
use crate::parser::machine::Machine;
use crate::parser::predictive::{OP_ACCEPT, OP_REACH, opcode_at, operand_at};
use crate::regulation::form::mark_item;

impl Machine {
    /// Puts a mark at the front of the form that closes one node. Any op but those of the other marks would do.
    #[inline]
    pub fn direct_put_close(&mut self, grammar: &Grammar) {
        debug_assert!(grammar.direct_marks);
        self.form.close_with_mark(grammar, 0, grammar.item_code + grammar.drain_address);
    }

    /// The same for a chain of nodes. Its mark is the op that accepts.
    #[inline]
    pub fn direct_put_close_chain(&mut self, grammar: &Grammar) {
        debug_assert!(grammar.direct_marks);
        self.form.close_with_mark(grammar, 0, grammar.item_code);
    }

    /// Opens and closes the nodes of the marks at the front of the form. The next token is at `at`.
    pub fn direct_take_marks(&mut self, grammar: &Grammar, at: usize) {
        debug_assert!(grammar.direct_marks);
        while self.form.first() == mark_item(grammar) {
            let mark = self.form.take_first(grammar);
            let address = mark - grammar.item_code;
            let opcode = opcode_at(grammar, address);
            if opcode == OP_REACH {
                self.actions.tree.open_rule(grammar.invalid + operand_at(grammar, address), at);
            } else if grammar.direct_chains && opcode == OP_ACCEPT {
                self.actions.tree.close_chain(grammar);
            } else {
                self.actions.tree.close_rule(grammar);
            }
        }
    }

    /// Takes the near step that starts with the rule `step`, whose lead then runs at once.
    #[inline(always)]
    pub fn direct_marked_rewrites(&mut self, grammar: &Grammar, step: usize, at: usize) {
        debug_assert!(grammar.direct_marks);
        self.rewrite_with_marks(grammar, step, true);
        if grammar.rule_number[step] != 0 {
            self.actions.tree.open_rule(grammar.invalid + step, at);
        }
    }

    /// Lets the regulator choose a step, and takes it. False to bail.
    pub fn direct_marked_step(&mut self, grammar: &Grammar, top: usize, choice: usize, at: usize) -> bool {
        debug_assert!(grammar.direct_marks);
        if !self.chooses_step(grammar, top, choice, at) {
            return false;
        }
        self.rewrite_with_marks(grammar, self.regulator.step, false);
        self.regulator.advance_program(grammar);
        true
    }

    #[inline]
    fn rewrite_with_marks(&mut self, grammar: &Grammar, step: usize, runs_lead: bool) {
        let mut lead_waits = !runs_lead;
        for rule in grammar.list(grammar.step_rules[step]) {
            if grammar.rule_number[rule] != 0 && self.form.counts[grammar.rule_left[rule]] > 0 {
                self.form.apply_marked(grammar, rule, lead_waits);
            } else {
                self.form.apply_unmarked(grammar, rule, lead_waits);
            }
            lead_waits = true;
        }
    }
}
