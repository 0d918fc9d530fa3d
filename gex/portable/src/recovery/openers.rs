//! Finds the token that a closer belongs to. The end of input stands for none.

use crate::NONE;
use crate::grammar::Grammar;
use crate::parser::lr::goto_edge;
use crate::recovery::completion::{ESCAPE_POPPED, ESCAPE_PRODUCTION, ESCAPE_TERMINALS, escape_from};
use crate::recovery::costs::{ROLE_SIGN, ROLE_WORD, is_closer, is_opener, spelling_role};
use crate::recovery::indentation::near_line_start;
use crate::recovery::scout::{Scout, symbol_at};
use crate::scanner::automaton::{END_OF_INPUT, Lexeme};

/// How many entries of the stack a search for an opener reads.
const OPENER_ENTRIES: usize = 256;

impl Scout {
    pub fn forget_unclosed(&mut self) {
        self.unclosed = symbol_at(0);
    }

    /// After a move for a token that was put in: notes its opener, if it is the first closer.
    pub fn note_unclosed(&mut self, grammar: &Grammar, input: &[u8]) {
        if self.unclosed.terminal == END_OF_INPUT && is_closer(grammar, self.token.terminal) {
            self.unclosed = self.opener_of_token(grammar, input);
        }
    }

    /// What `closer` would close if it came next.
    pub fn opener_for(&mut self, grammar: &Grammar, input: &[u8], closer: usize) -> Lexeme {
        if !self.feed(grammar, closer) {
            return symbol_at(0);
        }
        let opener = self.opener_of_token(grammar, input);
        self.undo(grammar);
        opener
    }

    /// What the closer that was just taken has closed.
    fn opener_of_token(&mut self, grammar: &Grammar, input: &[u8]) -> Lexeme {
        let is_bracket = spelling_role(grammar, self.token.terminal) == ROLE_SIGN;
        let mut entry = self.machine.stack.len() - 1;
        if grammar.lr {
            entry = if is_bracket { self.open_bracket(grammar) } else { self.first_of_rule(grammar) };
        }
        if !is_bracket {
            entry = self.word_on_line(grammar, input, entry);
        }
        let opener = self.known_origin(entry);
        let fits =
            if is_bracket { is_opener(grammar, opener.terminal) } else { self.is_word(grammar, entry) };
        if fits && opener.start < self.token.start { opener } else { symbol_at(0) }
    }

    /// A parse that began with a copy of another's stack must start over to learn where those entries came from.
    fn known_origin(&mut self, entry: usize) -> Lexeme {
        let origin = self.origin_of(entry);
        if self.has_copied_stack && origin.start == 0 {
            self.wanted_from = 0;
        }
        origin
    }

    fn is_word(&self, grammar: &Grammar, entry: usize) -> bool {
        spelling_role(grammar, self.origin_of(entry).terminal) == ROLE_WORD
    }

    /// The entry of the LR stack with the bracket that the one on top closes, or else the last that was read.
    fn open_bracket(&mut self, grammar: &Grammar) -> usize {
        let mut entry = self.machine.stack.len() - 1;
        let lowest = entry.saturating_sub(OPENER_ENTRIES);
        let mut depth = 1;
        while entry > lowest && depth > 0 {
            entry -= 1;
            self.steps += 1;
            let terminal = self.known_origin(entry).terminal;
            if is_opener(grammar, terminal) {
                depth -= 1;
            } else if is_closer(grammar, terminal) && spelling_role(grammar, terminal) == ROLE_SIGN {
                depth += 1;
            }
        }
        entry
    }

    /// The entry of the LR stack with the first symbol of the written rule that is on top.
    fn first_of_rule(&mut self, grammar: &Grammar) -> usize {
        let mut entry = self.machine.stack.len() - 1;
        let mut state = self.machine.top();
        let mut reductions = 0;
        while entry > 0 && reductions < OPENER_ENTRIES {
            reductions += 1;
            self.steps += 1;
            let escape = escape_from(grammar, state, self.machine.stack[entry - 1] as usize);
            if escape == NONE {
                break;
            }
            let popped = grammar.lists[escape + ESCAPE_POPPED];
            let production = grammar.lists[escape + ESCAPE_PRODUCTION];
            if popped == 0 || popped > entry {
                break;
            }
            entry = entry + 1 - popped;
            if grammar.production_kind[production] != 0
                || grammar.lists[grammar.lists[escape + ESCAPE_TERMINALS]] > 0
            {
                break;
            }
            state =
                grammar.edge_state[goto_edge(grammar, self.machine.stack[entry - 1] as usize, production)];
        }
        entry
    }

    /// In `function f() end`, the rule that ends with `end` may start with `(`. So this goes down from `first` to a word
    /// on the same line, or else to the last entry on that.
    fn word_on_line(&mut self, grammar: &Grammar, input: &[u8], first: usize) -> usize {
        let line = near_line_start(input, self.origin_of(first).start);
        let mut entry = first;
        while entry > first.saturating_sub(OPENER_ENTRIES) && !self.is_word(grammar, entry) {
            let below = self.known_origin(entry - 1);
            if below.start < line {
                break;
            }
            self.steps += 1;
            entry -= 1;
        }
        entry
    }
}
