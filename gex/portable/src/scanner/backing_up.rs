//! Keeps scanning linear where the automaton can go far beyond a match, and must then back up.

use crate::grammar::Grammar;
use crate::scanner::automaton::{DEAD_STATE, Lexeme, Scanner, next_state, state_after, unmatched_terminal};

/// A scanner state and a place from which no match lies ahead. A later run stops where it meets one.
#[derive(Clone, Copy, Default)]
pub struct DeadEnd {
    pub state: usize,
    pub at: usize,
}

impl Scanner {
    /// The longest match at `start`, from the state `first`.
    #[inline]
    pub fn longest_match(&mut self, grammar: &Grammar, first: usize, input: &[u8], start: usize) -> Lexeme {
        if !grammar.backs_up {
            return self.run_automaton(grammar, first, input, start);
        }
        let token = if self.dead_ends.is_empty() {
            self.run_automaton(grammar, first, input, start)
        } else {
            self.run_beside_dead_ends(grammar, first, input, start)
        };
        if self.stuck_at - token.end > grammar.far {
            let state = state_after(grammar, first, input, start, token.end);
            self.dead_ends.push(DeadEnd { state, at: token.end });
            self.has_backed_up = true;
            if self.stuck_at == input.len() {
                self.has_met_end = true;
            }
        }
        token
    }

    pub fn forget_dead_ends(&mut self, grammar: &Grammar) {
        if grammar.backs_up {
            self.dead_ends.clear();
            self.has_backed_up = false;
            self.has_met_end = false;
        }
    }

    #[cold]
    fn run_beside_dead_ends(
        &mut self,
        grammar: &Grammar,
        first: usize,
        input: &[u8],
        start: usize,
    ) -> Lexeme {
        self.advance_dead_ends(grammar, input, start);
        self.followed.clear();
        for index in 0..self.dead_ends.len() {
            self.followed.push(self.dead_ends[index]);
        }
        let mut terminal = unmatched_terminal(grammar, input, start);
        let mut end = start;
        let mut state = first;
        let mut at = start;
        while at < input.len() {
            let next = next_state(grammar, state, input[at]);
            if next == DEAD_STATE || self.meets_dead_end(grammar, state, input, at) {
                break;
            }
            state = next;
            at += 1;
            if grammar.scan_accept[state] != grammar.invalid {
                terminal = grammar.scan_accept[state];
                end = at;
            }
        }
        self.stuck_at = at;
        Lexeme { terminal, start, end }
    }

    /// Whether a followed dead end has `state` at `at`. If none does, those there move on by a byte.
    fn meets_dead_end(&mut self, grammar: &Grammar, state: usize, input: &[u8], at: usize) -> bool {
        for index in 0..self.followed.len() {
            let other = self.followed[index];
            if other.at == at {
                if other.state == state {
                    return true;
                }
                self.followed[index] =
                    DeadEnd { state: next_state(grammar, other.state, input[at]), at: at + 1 };
            }
        }
        false
    }

    /// Brings the dead ends up to `start`, and drops those that die or merge on the way.
    fn advance_dead_ends(&mut self, grammar: &Grammar, input: &[u8], start: usize) {
        while self.is_listed.len() < grammar.scan_accept.len() {
            self.is_listed.push(false);
        }
        let mut kept = 0;
        for index in 0..self.dead_ends.len() {
            let old = self.dead_ends[index];
            let state = state_after(grammar, old.state, input, old.at, start);
            if old.at <= start {
                if state == DEAD_STATE || self.is_listed[state] {
                    continue;
                }
                self.is_listed[state] = true;
            }
            self.dead_ends[kept] = DeadEnd { state, at: old.at.max(start) };
            kept += 1;
        }
        self.dead_ends.truncate(kept);
        for index in 0..kept {
            self.is_listed[self.dead_ends[index].state] = false;
        }
    }
}
