//! The predictive machine. It runs the rules, which are stored as code.

use crate::grammar::Grammar;
use crate::host::Host;
use crate::parser::machine::{FINE, Machine, TOO_DEEP, UNEXPECTED};
use crate::scanner::automaton::END_OF_INPUT;

/// Matches the terminal that is its operand.
pub const OP_MATCH: usize = 0;
/// Expands a nonterminal and comes back.
pub const OP_EXPAND: usize = 1;
/// Expands a nonterminal, with nothing to come back to.
pub const OP_EXPAND_LAST: usize = 2;
/// Goes on at the address popped from the stack.
pub const OP_RETURN: usize = 3;
/// Pushes the last token onto a user stack.
pub const OP_PUSH: usize = 4;
/// Calls a func.
pub const OP_CALL: usize = 5;
/// Ends a numbered rule, then returns.
pub const OP_EXIT: usize = 6;
/// Accepts, if the input has ended.
pub const OP_ACCEPT: usize = 7;
/// The parse has reached a rule that was applied deep in the form.
pub const OP_REACH: usize = 8;
/// Takes the next item from the form.
pub const OP_DRAIN: usize = 9;

/// How far before a rule's body its reach op is.
pub const REACH_DISTANCE: usize = 1;
/// How far before a rule's body its exit op is.
pub const EXIT_DISTANCE: usize = 3;

#[inline]
pub fn opcode_at(grammar: &Grammar, address: usize) -> usize {
    grammar.code[address] & 15
}

#[inline]
pub fn operand_at(grammar: &Grammar, address: usize) -> usize {
    grammar.code[address] >> 4
}

/// The rules of `nonterminal` that predict `terminal`, as an index into the choice tables; 0 if none do.
#[inline]
pub fn choice_for(grammar: &Grammar, nonterminal: usize, terminal: usize) -> usize {
    let block =
        grammar.predict_blocks[nonterminal * grammar.predict_width + (terminal >> grammar.predict_shift)];
    let cell = grammar.predict_cells[block + (terminal & ((1 << grammar.predict_shift) - 1))];
    if cell == 0 { 0 } else { grammar.choice_base[nonterminal] + cell }
}

impl Machine {
    /// After a failure, what is left to parse is as it was before the op that failed.
    pub fn run_predictive(&mut self, grammar: &Grammar, host: &mut impl Host, input: &[u8]) -> usize {
        let mut status = FINE;
        while status == FINE {
            let opcode = opcode_at(grammar, self.address);
            let operand = operand_at(grammar, self.address);
            match opcode {
                OP_MATCH => {
                    if operand != self.lookahead.terminal {
                        return UNEXPECTED;
                    }
                    self.address += 1;
                    self.consume(grammar, input);
                    self.actions.tell_token(grammar, host, self.matched);
                }
                OP_EXPAND | OP_EXPAND_LAST => {
                    status = self.expand(grammar, host, input, operand, opcode == OP_EXPAND);
                }
                OP_RETURN => self.leave(grammar),
                OP_PUSH => {
                    self.address += 1;
                    self.actions.push_once(grammar, host, input, operand, self.matched);
                }
                OP_CALL => {
                    self.address += 1;
                    status = self.actions.call_once(grammar, host, input, operand, self.matched);
                }
                OP_EXIT => {
                    self.leave(grammar);
                    self.actions.tell_exit(grammar, host, operand);
                }
                OP_ACCEPT => {
                    return if self.lookahead.terminal == END_OF_INPUT { FINE } else { UNEXPECTED };
                }
                _ => {
                    if grammar.has_rounds && grammar.regulated && opcode == OP_DRAIN {
                        self.skip_draining(grammar, host, input);
                    }
                    status = self.run_regulated_op(grammar, host, opcode, operand);
                }
            }
        }
        status
    }

    /// Goes to the body of the rule that the lookahead predicts for `top`.
    #[inline]
    fn expand(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        top: usize,
        comes_back: bool,
    ) -> usize {
        if self.is_too_deep(grammar) {
            return TOO_DEEP;
        }
        if grammar.has_rounds && grammar.round_function[top] != 0 && self.may_skip_rounds(grammar, host) {
            self.skip_rounds(grammar, host, input, top);
        }
        self.on_top_at[top] = self.lookahead.start;
        let choice = choice_for(grammar, top, self.lookahead.terminal);
        let mut rule = grammar.choice_rule[choice];
        if choice == 0 {
            if !grammar.runs_ahead || grammar.sole_rule[top] == 0 || !self.may_run_ahead(grammar, host, input)
            {
                return UNEXPECTED;
            }
            rule = grammar.sole_rule[top] - 1;
        }
        if comes_back {
            self.stack.push((self.address + 1) as u32);
        }
        self.address = grammar.rule_lead[rule];
        if self.actions.is_marked(grammar, host, rule) {
            self.stack.push((self.address - EXIT_DISTANCE) as u32);
            self.actions.tell_apply(grammar, host, rule);
            self.actions.tell_enter(grammar, host, rule, self.lookahead.start);
        }
        if grammar.regulated {
            self.put_on_top(grammar, grammar.rule_rest[rule]);
        }
        FINE
    }

    /// Goes on at the address on top of the stack.
    #[inline]
    pub fn leave(&mut self, grammar: &Grammar) {
        self.address = self.top();
        self.stack.truncate(self.stack.len() - 1);
        if grammar.contextual {
            self.memo.forget_above(grammar, self.stack.len());
        }
    }
}
