//! Which terminals could have come where a parse failed.

use crate::NONE;
use crate::errors::messages::{more_phrase, separator};
use crate::grammar::Grammar;
use crate::parser::lr::{goto_edge, is_shift, lr_move};
use crate::parser::machine::{BLOCKED, Machine};
use crate::parser::predictive::{
    OP_ACCEPT, OP_DRAIN, OP_EXIT, OP_EXPAND, OP_EXPAND_LAST, OP_MATCH, OP_RETURN, choice_for, opcode_at,
    operand_at,
};
use crate::scanner::automaton::END_OF_INPUT;

/// A message names all expected terminals if they are no more than this.
pub const MOST_EXPECTED: usize = 10;
/// If they are more, it names this many.
pub const KEPT_EXPECTED: usize = 7;

pub fn is_among(wanted: usize, terminals: &[usize]) -> bool {
    for index in 0..terminals.len() {
        if terminals[index] == wanted {
            return true;
        }
    }
    false
}

/// Messages list terminals in the order of the grammar, and the end of input last. `place` counts from 1.
fn terminal_in_place(grammar: &Grammar, place: usize) -> usize {
    if place == grammar.invalid { END_OF_INPUT } else { place }
}

/// Whether `expected[index]` is one of those that say most, which a list that is cut short keeps.
fn is_kept(grammar: &Grammar, expected: &[usize], index: usize) -> bool {
    let rank = grammar.terminal_rank[expected[index]];
    let mut better = 0;
    for other in 0..expected.len() {
        let other_rank = grammar.terminal_rank[expected[other]];
        if other_rank < rank || (other_rank == rank && other < index) {
            better += 1;
        }
        if better == KEPT_EXPECTED {
            return false;
        }
    }
    true
}

#[cold]
pub fn expected_phrase(grammar: &Grammar, expected: &[usize]) -> Vec<u8> {
    let is_cut = expected.len() > MOST_EXPECTED;
    let count = if is_cut { KEPT_EXPECTED + 1 } else { expected.len() };
    let mut out: Vec<u8> = Vec::new();
    let mut named = 0;
    for index in 0..expected.len() {
        if !is_cut || is_kept(grammar, expected, index) {
            out = join![out, separator(named, count), grammar.terminal_names[expected[index]]];
            named += 1;
        }
    }
    if is_cut {
        return join![out, separator(named, count), more_phrase(expected.len() - named)];
    }
    out
}

fn any_starts_with(grammar: &Grammar, nonterminals: &[usize], terminal: usize) -> bool {
    for index in 0..nonterminals.len() {
        if grammar.choice_consumes[choice_for(grammar, nonterminals[index], terminal)] != 0 {
            return true;
        }
    }
    false
}

/// Runs the code on `stack`, without its actions, until it has matched `terminal`. It gives up at the form.
fn would_match(grammar: &Grammar, stack: &mut Vec<u32>, terminal: usize) -> bool {
    while !stack.is_empty() {
        let height = stack.len() - 1;
        let address = stack[height] as usize;
        let opcode = opcode_at(grammar, address);
        let operand = operand_at(grammar, address);
        stack.truncate(height);
        if opcode != OP_RETURN && opcode != OP_EXIT && opcode != OP_EXPAND_LAST {
            stack.push((address + 1) as u32);
        }
        if opcode == OP_MATCH {
            return operand == terminal;
        }
        if opcode == OP_ACCEPT {
            return terminal == END_OF_INPUT;
        }
        if grammar.regulated && opcode == OP_DRAIN {
            return false;
        }
        if opcode == OP_EXPAND || opcode == OP_EXPAND_LAST {
            let choice = choice_for(grammar, operand, terminal);
            if choice == 0 {
                return false;
            }
            let rule = grammar.choice_rule[choice];
            if grammar.regulated && grammar.lists[grammar.rule_rest[rule]] != 0 {
                stack.push(grammar.drain_address as u32);
            }
            stack.push(grammar.rule_lead[rule] as u32);
        }
    }
    false
}

impl Machine {
    /// Fills `expected`, and uses the stack up. True if that is one terminal, and the parse would go on with it.
    #[cold]
    pub fn find_expected(&mut self, grammar: &Grammar, expected: &mut Vec<usize>) -> bool {
        let is_token = self.lookahead.terminal != grammar.invalid;
        if grammar.lr {
            self.find_shiftable(grammar, expected);
            return is_token && expected.len() == 1 && self.lr_is_mended_by(grammar, expected[0]);
        }
        let mut failed_stack: Vec<u32> = Vec::new();
        for index in 0..self.stack.len() {
            failed_stack.push(self.stack[index]);
        }
        failed_stack.push(self.address as u32);
        self.find_predicted(grammar, expected);
        is_token && expected.len() == 1 && self.is_mended_by(grammar, expected[0], &mut failed_stack)
    }

    /// The wrong token may have caused reductions, so those are taken back first.
    #[cold]
    fn find_shiftable(&mut self, grammar: &Grammar, expected: &mut Vec<usize>) {
        self.stack.truncate(self.intact);
        for index in 0..self.popped.len() {
            self.stack.push(self.popped[self.popped.len() - 1 - index]);
        }
        for place in 1..grammar.invalid + 1 {
            let terminal = terminal_in_place(grammar, place);
            if self.lr_can_come(grammar, terminal) {
                expected.push(terminal);
            }
        }
    }

    /// Whether the lookahead could follow `missing`, which can come.
    #[cold]
    fn lr_is_mended_by(&mut self, grammar: &Grammar, missing: usize) -> bool {
        if missing == END_OF_INPUT {
            return true;
        }
        if grammar.contextual {
            self.memo.forget_above(grammar, 0);
        }
        let mut next_move = lr_move(grammar, self.top(), missing);
        while !is_shift(next_move) {
            let production = (next_move >> 1) - 1;
            self.stack.truncate(self.stack.len() - grammar.production_length[production]);
            let edge = goto_edge(grammar, self.top(), production);
            self.stack.push(grammar.edge_state[edge] as u32);
            next_move = lr_move(grammar, self.top(), missing);
        }
        self.stack.push(grammar.edge_state[next_move >> 1] as u32);
        self.lr_can_come(grammar, self.lookahead.terminal)
    }

    /// The terminals that start a nonterminal which was on top before this lookahead, or what is left to parse.
    #[cold]
    fn find_predicted(&mut self, grammar: &Grammar, expected: &mut Vec<usize>) {
        let mut allowed: Vec<usize> = Vec::new();
        self.find_allowed(grammar, &mut allowed);
        let solid = self.pop_to_solid_symbol(grammar);
        let mut were_on_top: Vec<usize> = Vec::new();
        for nonterminal in 0..grammar.nonterminal_count {
            if self.on_top_at[nonterminal] == self.lookahead.start {
                were_on_top.push(nonterminal);
            }
        }
        for index in 0..allowed.len() {
            let terminal = allowed[index];
            let can_start = terminal == solid || any_starts_with(grammar, &were_on_top, terminal);
            if can_start && terminal != self.lookahead.terminal {
                expected.push(terminal);
            }
        }
    }

    /// All terminals, but for those whose every step regulation blocks.
    #[cold]
    fn find_allowed(&mut self, grammar: &Grammar, allowed: &mut Vec<usize>) {
        let mut top = NONE;
        if grammar.regulated && self.address == grammar.drain_address {
            if self.regulator.find_deep_step(grammar, &self.form, self.form.first()) == BLOCKED {
                top = self.form.first();
            }
        }
        for place in 1..grammar.invalid + 1 {
            let terminal = terminal_in_place(grammar, place);
            if grammar.regulated && top != NONE {
                let choice = choice_for(grammar, top, terminal);
                if choice != 0 && self.regulator.find_near_step(grammar, &self.form, choice) == BLOCKED {
                    continue;
                }
            }
            allowed.push(terminal);
        }
    }

    /// Pops symbols until one cannot be empty. Returns that one if it is a terminal, or else `NONE`.
    #[cold]
    fn pop_to_solid_symbol(&mut self, grammar: &Grammar) -> usize {
        loop {
            let opcode = opcode_at(grammar, self.address);
            let operand = operand_at(grammar, self.address);
            self.address += 1;
            if opcode == OP_MATCH {
                return operand;
            }
            if opcode == OP_ACCEPT {
                return END_OF_INPUT;
            }
            let mut top = if opcode == OP_EXPAND || opcode == OP_EXPAND_LAST { operand } else { NONE };
            if grammar.regulated && opcode == OP_DRAIN {
                let item = self.pop_item(grammar);
                top = if item < grammar.item_resume { item } else { NONE };
            }
            if opcode == OP_RETURN || opcode == OP_EXPAND_LAST {
                self.leave(grammar);
            }
            if top != NONE {
                self.on_top_at[top] = self.lookahead.start;
                if grammar.can_be_empty[top] == 0 {
                    return NONE;
                }
            }
        }
    }

    /// Whether the lookahead could follow `missing`, from the `stack` that the machine failed with.
    #[cold]
    fn is_mended_by(&self, grammar: &Grammar, missing: usize, stack: &mut Vec<u32>) -> bool {
        let found = self.lookahead.terminal;
        // A nonterminal that was left empty before the lookahead would have taken the missing terminal instead.
        for nonterminal in 0..grammar.nonterminal_count {
            let was_on_top = self.on_top_at[nonterminal] == self.lookahead.start;
            let was_passed = was_on_top && choice_for(grammar, nonterminal, found) != 0;
            if was_passed && grammar.choice_consumes[choice_for(grammar, nonterminal, missing)] != 0 {
                return false;
            }
        }
        would_match(grammar, stack, missing)
            && (missing == END_OF_INPUT || would_match(grammar, stack, found))
    }
}
