//! Contextual scanning, in which only the terminals that can come compete.

use crate::NONE;
use crate::grammar::Grammar;
use crate::parser::machine::Machine;
use crate::parser::predictive::{
    OP_ACCEPT, OP_DRAIN, OP_EXIT, OP_EXPAND, OP_EXPAND_LAST, OP_MATCH, OP_RETURN, choice_for, opcode_at,
    operand_at,
};
use crate::scanner::automaton::{END_OF_INPUT, Lexeme};
use crate::scanner::patterns::{PATTERN_KEYWORD, candidates_at};

const STARTS_OTHERWISE: usize = 0;
const STARTS_WITH_IT: usize = 1;
/// It does not start with the terminal, but may be empty before it.
const LEAVES_IT_OPEN: usize = 2;

/// After so many cells of the form, a search asks the heaps instead.
const NEAR_CELLS: usize = 8;

#[inline]
fn nonterminal_verdict(grammar: &Grammar, nonterminal: usize, terminal: usize) -> usize {
    let choice = choice_for(grammar, nonterminal, terminal);
    if choice == 0 {
        return STARTS_OTHERWISE;
    }
    if grammar.choice_consumes[choice] != 0 { STARTS_WITH_IT } else { LEAVES_IT_OPEN }
}

/// Whether the code at `start` starts with `terminal`.
#[inline]
fn code_verdict(grammar: &Grammar, start: usize, terminal: usize) -> usize {
    let mut address = start;
    loop {
        let opcode = opcode_at(grammar, address);
        let operand = operand_at(grammar, address);
        if opcode == OP_MATCH {
            return if operand == terminal { STARTS_WITH_IT } else { STARTS_OTHERWISE };
        }
        if opcode == OP_EXPAND || opcode == OP_EXPAND_LAST {
            let verdict = nonterminal_verdict(grammar, operand, terminal);
            if verdict != LEAVES_IT_OPEN || opcode == OP_EXPAND_LAST {
                return verdict;
            }
        }
        if opcode == OP_RETURN || opcode == OP_EXIT || opcode == OP_ACCEPT || opcode == OP_DRAIN {
            return LEAVES_IT_OPEN;
        }
        address += 1;
    }
}

fn item_verdict(grammar: &Grammar, item: usize, terminal: usize) -> usize {
    if item < grammar.item_resume {
        return nonterminal_verdict(grammar, item, terminal);
    }
    if item == grammar.item_resume {
        return LEAVES_IT_OPEN;
    }
    code_verdict(grammar, item - grammar.item_code, terminal)
}

impl Machine {
    /// The first token from `first` on. If none that can come is there, any other, for the error to name.
    pub fn next_token_in_context(&mut self, grammar: &Grammar, input: &[u8], first: usize) -> Lexeme {
        let mut start = first;
        while start < input.len() {
            let mut token = self.best_in_context(grammar, input, start);
            if token.terminal == grammar.invalid {
                token = self.scanner.any_token(grammar, input, start);
            }
            if token.terminal != grammar.ignored {
                return Lexeme { terminal: token.terminal.min(grammar.invalid), start, end: token.end };
            }
            start = token.end;
        }
        Lexeme { terminal: END_OF_INPUT, start, end: start }
    }

    fn best_in_context(&mut self, grammar: &Grammar, input: &[u8], start: usize) -> Lexeme {
        let mut best = Lexeme { terminal: grammar.invalid, start, end: start };
        for pattern in grammar.list(candidates_at(grammar, input, start)) {
            let terminal = grammar.pattern_accept[pattern];
            // To spell out a keyword is quicker than to ask whether it can come.
            if grammar.pattern_kind[pattern] == PATTERN_KEYWORD {
                let end = self.scanner.try_pattern(grammar, pattern, input, start);
                if end > best.end && self.competes(grammar, terminal) {
                    best = Lexeme { terminal, start, end };
                }
            } else if self.competes(grammar, terminal) {
                best = self.scanner.challenge(grammar, pattern, input, best);
            }
            if best.terminal > grammar.invalid {
                break;
            }
        }
        best
    }

    /// A terminal competes if it can come, and ignored text unless a verbatim terminal can.
    pub fn competes(&mut self, grammar: &Grammar, terminal: usize) -> bool {
        if terminal != grammar.ignored {
            return self.can_come(grammar, terminal);
        }
        for verbatim in grammar.list(grammar.verbatim) {
            if self.can_come(grammar, verbatim) {
                return false;
            }
        }
        true
    }

    /// Whether what is left to parse can start with `terminal`, regulation aside.
    pub fn can_come(&mut self, grammar: &Grammar, terminal: usize) -> bool {
        if grammar.lr {
            return self.lr_can_come(grammar, terminal);
        }
        let mut verdict = code_verdict(grammar, self.address, terminal);
        if verdict != LEAVES_IT_OPEN {
            return verdict == STARTS_WITH_IT;
        }
        let mut height = self.stack.len();
        while verdict == LEAVES_IT_OPEN && height > 0 {
            // The answer that is noted is the height to which a search can skip.
            let known = self.memo.recall(grammar, terminal, height + 1, height, 0);
            height = known.min(height) - 1;
            verdict = code_verdict(grammar, self.stack[height] as usize, terminal);
        }
        self.memo.conclude(height + 1);
        // The form lies between the entries of the stack, and may have its say first.
        if grammar.regulated {
            let cell = self.deciding_cell(grammar, terminal);
            if cell != NONE && self.form.cells[cell].floor as usize > height {
                verdict = item_verdict(grammar, self.form.cells[cell].item, terminal);
            }
        }
        verdict == STARTS_WITH_IT
    }

    /// The first cell of the form that does not leave it open whether `terminal` can come, or `NONE`.
    fn deciding_cell(&self, grammar: &Grammar, terminal: usize) -> usize {
        let mut cell = self.form.cells[0].next;
        let mut passed = 0;
        while passed < NEAR_CELLS {
            if cell == 0 {
                return NONE;
            }
            if item_verdict(grammar, self.form.cells[cell].item, terminal) != LEAVES_IT_OPEN {
                return cell;
            }
            cell = self.form.cells[cell].next;
            passed += 1;
        }
        let mut first = NONE;
        for item in 0..self.form.heaps.len() {
            if !self.form.heaps[item].is_empty() && item_verdict(grammar, item, terminal) != LEAVES_IT_OPEN {
                let leftmost = self.form.heaps[item][0];
                if first == NONE || self.form.is_left_of(leftmost, first) {
                    first = leftmost;
                }
            }
        }
        first
    }
}
