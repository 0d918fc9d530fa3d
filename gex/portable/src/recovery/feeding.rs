//! What one token does to the scout's stack, under each method.

use crate::grammar::Grammar;
use crate::parser::lr::{MOVE_ACCEPT, MOVE_FAIL, folding_move, goto_edge, is_shift};
use crate::parser::machine::{FINE, TOO_DEEP, UNEXPECTED};
use crate::parser::predictive::{
    OP_ACCEPT, OP_DRAIN, OP_EXPAND, OP_EXPAND_LAST, OP_MATCH, OP_REACH, OP_RETURN, choice_for, opcode_at,
    operand_at,
};
use crate::recovery::costs::{ROLE_WORD, is_opener, spelling_role};
use crate::recovery::scout::{Scout, symbol_at};
use crate::scanner::automaton::{END_OF_INPUT, Lexeme};

/// Only damaged tables take more steps for one token than this, and this many more for each entry of the stack.
const RUNAWAY_STEPS: u64 = 100_000_000;
const RUNAWAY_STEPS_PER_ENTRY: u64 = 4096;

impl Scout {
    /// For the end of input, `FINE` means that the input is accepted.
    #[inline]
    pub fn take_token(&mut self, grammar: &Grammar, token: Lexeme) -> usize {
        let most = self.steps + RUNAWAY_STEPS + RUNAWAY_STEPS_PER_ENTRY * self.machine.stack.len() as u64;
        if grammar.lr {
            return self.shift_token(grammar, token, most);
        }
        if grammar.regulated {
            self.machine.regulator.forget_token();
        }
        self.match_token(grammar, token, most)
    }

    fn shift_token(&mut self, grammar: &Grammar, token: Lexeme, most: u64) -> usize {
        while self.steps < most && !self.machine.is_too_deep(grammar) {
            self.steps += 1;
            let next_move = folding_move(grammar, self.machine.top(), token.terminal);
            if next_move == MOVE_ACCEPT {
                return FINE;
            }
            if is_shift(next_move) {
                self.push(grammar.edge_state[next_move >> 1], token);
                if token.terminal != END_OF_INPUT {
                    return FINE;
                }
            } else if next_move == MOVE_FAIL || !self.reduce(grammar, (next_move >> 1) - 1, token) {
                return UNEXPECTED;
            }
        }
        TOO_DEEP
    }

    /// False if the tables are damaged.
    #[inline]
    pub fn reduce(&mut self, grammar: &Grammar, production: usize, lookahead: Lexeme) -> bool {
        let length = grammar.production_length[production];
        if length >= self.machine.stack.len() {
            return false;
        }
        let height = self.machine.stack.len() - length;
        let start = if length == 0 { lookahead.start } else { self.origin_of(height).start };
        self.pop_to(height);
        self.push(grammar.edge_state[goto_edge(grammar, self.machine.top(), production)], symbol_at(start));
        true
    }

    fn match_token(&mut self, grammar: &Grammar, token: Lexeme, most: u64) -> usize {
        while self.steps < most && !self.machine.is_too_deep(grammar) {
            self.steps += 1;
            let opcode = opcode_at(grammar, self.machine.top());
            let operand = operand_at(grammar, self.machine.top());
            if (opcode == OP_MATCH && operand != token.terminal) || opcode == OP_ACCEPT {
                return if opcode == OP_ACCEPT && token.terminal == END_OF_INPUT { FINE } else { UNEXPECTED };
            }
            if grammar.regulated && opcode == OP_DRAIN {
                let status = self.drain(grammar, token);
                if status != FINE {
                    return status;
                }
                continue;
            }
            self.pass_op(grammar, token);
            if opcode == OP_MATCH && token.terminal != END_OF_INPUT {
                return FINE;
            }
            if grammar.regulated && opcode == OP_REACH {
                self.machine.regulator.note_if_forced(grammar, operand, token.terminal);
            }
            if opcode == OP_EXPAND || opcode == OP_EXPAND_LAST {
                let choice = choice_for(grammar, operand, token.terminal);
                if choice == 0 {
                    return UNEXPECTED;
                }
                let rule = grammar.choice_rule[choice];
                if grammar.regulated {
                    self.put_in_front(grammar, grammar.rule_rest[rule], token);
                }
                self.push(grammar.rule_lead[rule], token);
            }
        }
        TOO_DEEP
    }

    /// Moves the address on top past its op, or pops it if that is the last of its code.
    #[inline]
    pub fn pass_op(&mut self, grammar: &Grammar, lookahead: Lexeme) {
        let address = self.machine.top();
        let opcode = opcode_at(grammar, address);
        let height = self.machine.stack.len() - 1;
        let mut origin = self.origin_of(height);
        if opcode == OP_MATCH && is_opener(grammar, lookahead.terminal) && !ends_with_word(grammar, address) {
            origin = lookahead;
        }
        self.pop_to(height);
        if opcode != OP_RETURN && opcode != OP_EXPAND_LAST {
            self.push(address + 1, origin);
        }
    }
}

/// Whether the code at `start` ends by matching a word.
fn ends_with_word(grammar: &Grammar, start: usize) -> bool {
    let mut is_word = false;
    let mut address = start;
    while opcode_at(grammar, address) != OP_RETURN {
        let opcode = opcode_at(grammar, address);
        if opcode == OP_EXPAND_LAST {
            return false;
        }
        if opcode == OP_MATCH || opcode == OP_EXPAND {
            is_word = opcode == OP_MATCH && spelling_role(grammar, operand_at(grammar, address)) == ROLE_WORD;
        }
        address += 1;
    }
    is_word
}
