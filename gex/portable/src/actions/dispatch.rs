//! Sends what a parse does to the host, the tree or the printer.

use crate::grammar::Grammar;
use crate::host::{Host, TASK_CHECK, TASK_PRINT, TASK_TREE};
use crate::parser::machine::{FINE, STOPPED};
use crate::program::printer::{Printer, VIEW_LEFT_PARSE, VIEW_ORDER, VIEW_RIGHT_PARSE};
use crate::recovery::comparisons::Comparisons;
use crate::scanner::automaton::Lexeme;
use crate::tree::builder::TreeBuilder;

/// Runs the actions of a parse.
#[derive(Default)]
pub struct Actions {
    /// How many actions the direct code has run. The tables skip that many.
    pub done: u64,
    /// How the call after those failed, if it did.
    pub pending: usize,
    /// Whether the actions that have waited are told for the direct code, and so count as done.
    pub is_counting: bool,
    /// Whether the direct code is to run no actions for now.
    pub is_rehearsing: bool,
    /// The tokens that a transducer holds until the input decides whether they are pushed.
    registers: Vec<Lexeme>,
    /// The text of the output at hand.
    pub text: Vec<u8>,
    /// The last number that `fresh` gave.
    pub fresh: u64,
    /// The part of an output that read an empty stack.
    pub faulty_part: usize,
    /// Whether the parse is of a repaired input, in which only `@same` runs.
    is_muted: bool,
    pub comparisons: Comparisons,
    pub tree: TreeBuilder,
    pub printer: Printer,
}

#[inline(always)]
pub fn prints(grammar: &Grammar, host: &mut impl Host) -> bool {
    grammar.main && host.task() == TASK_PRINT
}

#[inline(always)]
pub fn builds_tree(grammar: &Grammar, host: &mut impl Host) -> bool {
    !grammar.finite && host.task() == TASK_TREE
}

impl Actions {
    pub fn start(&mut self, grammar: &Grammar, host: &mut impl Host) {
        if grammar.holds && host.task() != TASK_CHECK {
            while self.registers.len() < grammar.register_count {
                self.registers.push(Lexeme { terminal: 0, start: 0, end: 0 });
            }
        }
    }

    pub fn mute(&mut self, grammar: &Grammar) {
        self.is_muted = true;
        if grammar.compares {
            self.fresh = 0;
            self.comparisons.prepare(grammar);
        }
    }

    /// Whether to tell of rules. If not, the parser keeps no rule marks.
    #[inline(always)]
    pub fn wants_rules(&self, grammar: &Grammar, host: &mut impl Host) -> bool {
        builds_tree(grammar, host) || self.lists_rules(grammar, host)
    }

    /// Whether a program prints the numbers of the rules.
    #[inline(always)]
    pub fn lists_rules(&self, grammar: &Grammar, host: &mut impl Host) -> bool {
        !grammar.finite && prints(grammar, host) && self.printer.lists_rules()
    }

    /// Whether to tell of this rule.
    #[inline(always)]
    pub fn is_marked(&self, grammar: &Grammar, host: &mut impl Host, rule: usize) -> bool {
        self.wants_rules(grammar, host) && grammar.rule_number[rule] != 0
    }

    #[inline(always)]
    pub fn tell_token(&mut self, grammar: &Grammar, host: &mut impl Host, token: Lexeme) {
        if builds_tree(grammar, host) {
            self.tree.add_leaf(token.terminal, token.start, token.end);
        }
    }

    /// A rule is applied, which regulation may do long before the parse enters it.
    #[inline]
    pub fn tell_apply(&mut self, grammar: &Grammar, host: &mut impl Host, rule: usize) {
        if prints(grammar, host) {
            self.printer.list_rule(grammar, VIEW_ORDER, rule);
        } else if grammar.regulated && self.tree.keeps_order {
            self.tree.order.push(grammar.rule_number[rule]);
        }
    }

    #[inline]
    pub fn tell_enter(&mut self, grammar: &Grammar, host: &mut impl Host, rule: usize, offset: usize) {
        if !grammar.lr && builds_tree(grammar, host) {
            self.tree.open_rule(grammar.invalid + rule, offset);
        } else if prints(grammar, host) {
            self.printer.list_rule(grammar, VIEW_LEFT_PARSE, rule);
        }
    }

    #[inline]
    pub fn tell_exit(&mut self, grammar: &Grammar, host: &mut impl Host, rule: usize) {
        if !grammar.lr && builds_tree(grammar, host) {
            self.tree.close_rule(grammar);
        } else if prints(grammar, host) {
            self.printer.list_rule(grammar, VIEW_RIGHT_PARSE, rule);
        }
    }

    /// Whether the direct code runs its actions.
    #[inline(always)]
    pub fn are_run_directly(&self, grammar: &Grammar, host: &mut impl Host) -> bool {
        if grammar.has_rounds && prints(grammar, host) {
            return !self.is_rehearsing;
        }
        host.task() != TASK_CHECK
    }

    /// Whether the next action is to run: the task has actions, and the direct code has not run this one.
    #[inline]
    fn is_new(&mut self, grammar: &Grammar, host: &mut impl Host) -> bool {
        if grammar.direct_waits && self.is_counting {
            self.done += 1;
        } else if grammar.direct && self.done > 0 {
            self.done -= 1;
            return false;
        }
        host.task() != TASK_CHECK
    }

    #[inline]
    pub fn push_once(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        stack: usize,
        token: Lexeme,
    ) {
        if grammar.has_stacks && grammar.recovers && self.is_muted {
            if grammar.compares {
                self.comparisons.push_text(stack, &input[token.start..token.end]);
            }
        } else if grammar.has_stacks && self.is_new(grammar, host) {
            self.push(grammar, host, input, stack, token);
        }
    }

    #[inline]
    pub fn call_once(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        func: usize,
        matched: Lexeme,
    ) -> usize {
        if !(grammar.has_funcs || grammar.translates || grammar.holds) {
            return FINE;
        }
        if grammar.recovers && self.is_muted {
            if grammar.compares && func >= grammar.first_output {
                self.rehearse_output(grammar, input, func - grammar.first_output, matched);
            }
            return FINE;
        }
        if !self.is_new(grammar, host) {
            return FINE;
        }
        if grammar.direct && self.pending != FINE {
            return self.pending;
        }
        self.call(grammar, host, input, func, matched.start, matched.end)
    }

    /// Pushes a token onto a stack, or holds it in the register that is numbered after the stacks.
    #[inline(always)]
    pub fn push(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        stack: usize,
        token: Lexeme,
    ) {
        if prints(grammar, host) {
            self.printer.push_token(grammar, input, stack, token.start, token.end);
        } else if grammar.holds && stack >= grammar.stack_count {
            self.registers[stack - grammar.stack_count] = token;
        } else {
            host.push_token(stack, token.terminal, token.start, token.end);
        }
    }

    /// Funcs, outputs and releases of held tokens are numbered in that order. `start..end` was matched last.
    #[inline(always)]
    pub fn call(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        func: usize,
        start: usize,
        end: usize,
    ) -> usize {
        if grammar.holds && func >= grammar.first_release {
            self.release(grammar, host, func - grammar.first_release);
        } else if grammar.translates && func >= grammar.first_output {
            return self.run_output(grammar, host, input, func - grammar.first_output, start, end);
        } else if grammar.has_funcs && prints(grammar, host) {
            self.printer.list_call(grammar, func);
        } else if grammar.has_funcs && !host.call(func) {
            return STOPPED;
        }
        FINE
    }

    /// Pushes a held token. `release` is its register times the number of stacks, plus its stack.
    #[inline(always)]
    fn release(&mut self, grammar: &Grammar, host: &mut impl Host, release: usize) {
        let slot = release / grammar.stack_count;
        let stack = release - slot * grammar.stack_count;
        if prints(grammar, host) {
            self.printer.release(grammar, slot, stack);
        } else {
            let token = self.registers[slot];
            host.push_token(stack, token.terminal, token.start, token.end);
        }
    }
}
