//! How the predictive machine works through the form.

use crate::grammar::Grammar;
use crate::host::Host;
use crate::parser::machine::{FINE, Machine, TOO_DEEP, TOO_IDLE, UNEXPECTED};
use crate::parser::predictive::{OP_EXIT, OP_REACH, choice_for, opcode_at};

impl Machine {
    /// Empties the form, and lets the regulator forget all steps.
    pub fn start_regulation(&mut self, grammar: &Grammar) {
        if grammar.regulated {
            self.form.reset(grammar);
            self.regulator.reset(grammar);
        }
    }

    /// Runs a reach op or a drain op.
    #[inline]
    pub fn run_regulated_op(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        opcode: usize,
        operand: usize,
    ) -> usize {
        if !grammar.regulated {
            return UNEXPECTED;
        }
        if opcode != OP_REACH && self.form.first() >= grammar.item_resume {
            self.pop_item(grammar);
            return FINE;
        }
        if grammar.main && self.is_due {
            return UNEXPECTED;
        }
        if opcode == OP_REACH {
            self.reach_rule(grammar, host, operand);
            return FINE;
        }
        self.take_step(grammar, host, self.form.first())
    }

    /// Puts a list of items at the front of the form, to be drained before the stack goes on.
    #[inline]
    pub fn put_on_top(&mut self, grammar: &Grammar, items: usize) {
        if grammar.lists[items] == 0 {
            return;
        }
        // Rule marks move to the form, or each round of a list would start a stretch of its own there.
        let mut kept = self.stack.len();
        while opcode_at(grammar, self.stack[kept - 1] as usize) == OP_EXIT {
            kept -= 1;
        }
        let is_draining = self.stack[kept - 1] as usize == grammar.drain_address;
        if !is_draining {
            self.form.insert_last(grammar, 0, grammar.item_resume);
        }
        for index in kept..self.stack.len() {
            self.form.close_with_mark(grammar, 0, grammar.item_code + self.stack[index] as usize);
        }
        self.stack.truncate(kept);
        if !is_draining {
            self.stack.push(grammar.drain_address as u32);
        }
        if grammar.contextual {
            self.memo.forget_above(grammar, kept);
            let first = self.form.cells[0].next;
            self.form.cells[first].floor = (self.stack.len() - 1) as u32;
        }
        self.form.insert(grammar, 0, items + 1, items + 1 + grammar.lists[items]);
    }

    /// Takes the first item off the form, and goes to the code that comes next.
    pub fn pop_item(&mut self, grammar: &Grammar) -> usize {
        let item = self.form.take_first(grammar);
        self.address = grammar.drain_address;
        if item == grammar.item_resume {
            self.leave(grammar);
        } else if item >= grammar.item_code {
            self.stack.push(grammar.drain_address as u32);
            self.address = item - grammar.item_code;
        }
        item
    }

    /// For direct code: counts a step at `at`, and has the regulator choose it. False to bail.
    #[inline]
    pub fn chooses_step(&mut self, grammar: &Grammar, top: usize, choice: usize, at: usize) -> bool {
        self.direct_count_idle(grammar, at) && self.regulator.decide(grammar, &self.form, top, choice) == FINE
    }

    /// Takes the step that the regulator chooses for the nonterminal at the front of the form.
    fn take_step(&mut self, grammar: &Grammar, host: &mut impl Host, top: usize) -> usize {
        if self.is_too_deep(grammar) {
            return TOO_DEEP;
        }
        let size = self.form.length + self.stack.len() as u64;
        if !self.regulator.count_idle_step(grammar, self.lookahead.start, size) {
            return TOO_IDLE;
        }
        self.on_top_at[top] = self.lookahead.start;
        let choice = choice_for(grammar, top, self.lookahead.terminal);
        let status = self.regulator.decide(grammar, &self.form, top, choice);
        if status != FINE {
            return status;
        }
        let step = self.regulator.step;
        self.apply_step(grammar, host, step);
        if self.regulator.is_near {
            self.stack.push(grammar.drain_address as u32);
            self.address = grammar.rule_lead[step];
            if self.actions.is_marked(grammar, host, step) {
                self.actions.tell_enter(grammar, host, step, self.lookahead.start);
            }
        }
        FINE
    }

    /// Rewrites the form. The lead of a near step's first rule runs at once, and any other waits there.
    fn apply_step(&mut self, grammar: &Grammar, host: &mut impl Host, step: usize) {
        let mut lead_waits = !self.regulator.is_near;
        for rule in grammar.list(grammar.step_rules[step]) {
            if self.actions.is_marked(grammar, host, rule) && self.form.counts[grammar.rule_left[rule]] > 0 {
                self.actions.tell_apply(grammar, host, rule);
                self.form.apply_marked(grammar, rule, lead_waits);
            } else {
                self.form.apply_unmarked(grammar, rule, lead_waits);
            }
            lead_waits = true;
            if grammar.recovers && self.regulator.is_waived {
                break;
            }
        }
        self.regulator.advance_program(grammar);
    }

    /// Enters a rule that was applied deep in the form.
    fn reach_rule(&mut self, grammar: &Grammar, host: &mut impl Host, rule: usize) {
        self.address += 1;
        self.regulator.note_if_forced(grammar, rule, self.lookahead.terminal);
        if self.actions.is_marked(grammar, host, rule) {
            self.actions.tell_enter(grammar, host, rule, self.lookahead.start);
        }
    }
}
