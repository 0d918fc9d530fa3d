//! Lets direct code parse the bulk of a pipe, which cannot be read twice.
//!
//! The tables run the parse. At a loop of the grammar, the direct code takes as many rounds as the window has.
//! The tables then parse the last of those again, so that they know all that an error would tell of.

use crate::NONE;
use crate::actions::dispatch::prints;
use crate::grammar::Grammar;
use crate::host::Host;
use crate::parser::lr::goto_on;
use crate::parser::machine::{FINE, Machine};
use crate::program::printer::VIEW_ACTIONS;
use crate::scanner::automaton::Lexeme;

/// No round is tried on a higher stack, so that direct code cannot take it past its limit.
const HIGHEST_STACK: usize = 64;
/// An attempt can read the rest of the window and gain nothing. To allow a window only so many keeps that linear.
const MOST_ATTEMPTS: usize = 128;

/// The start of a round.
#[derive(Clone, Copy, Default)]
pub struct Round {
    /// The loop's nonterminal, or the LR state.
    pub top: usize,
    pub start: usize,
}

impl Machine {
    #[inline(always)]
    pub fn may_skip_rounds(&self, grammar: &Grammar, host: &mut impl Host) -> bool {
        prints(grammar, host) && !self.actions.printer.lists_rules()
    }

    /// Passes over rounds of the loop whose nonterminal or LR state is on top.
    pub fn skip_rounds(&mut self, grammar: &Grammar, host: &mut impl Host, window: &[u8], top: usize) {
        let height = self.stack.len();
        let first = Round { top, start: self.lookahead.start };
        if height >= HIGHEST_STACK || self.is_due || self.actions.done > 0 || self.actions.pending != FINE {
            return;
        }
        if grammar.lr && grammar.runs_ahead && self.ran_ahead > 0 {
            return;
        }
        if self.attempts == MOST_ATTEMPTS || (grammar.backs_up && self.scanner.has_backed_up) {
            return;
        }
        while self.untried_from.len() <= height {
            self.untried_from.push(0);
        }
        if first.start < self.untried_from[height] {
            return;
        }
        let mut last = self.rehearse_rounds(grammar, host, window, first);
        if grammar.runs_ahead && (grammar.translates || self.actions.printer.view == VIEW_ACTIONS) {
            last = self.perform_rounds(grammar, host, window, first, last);
        }
        // One that gains its share of the window does not count.
        if last.start - first.start <= window.len() / MOST_ATTEMPTS {
            self.attempts += 1;
        }
        if last.start > first.start {
            self.go_to_round(grammar, window, last);
        }
    }

    /// Has the direct code parse `round`, and returns the one after it. That starts at `NONE` if it bails.
    #[inline(always)]
    fn parse_round(&mut self, grammar: &Grammar, host: &mut impl Host, window: &[u8], round: Round) -> Round {
        let start = host.parse_round(self, window, grammar.round_function[round.top], round.start);
        if grammar.lr && start != NONE {
            let below = self.stack[self.stack.len() - 2] as usize;
            return Round { top: grammar.edge_state[goto_on(grammar, below, self.round_left)], start };
        }
        Round { top: round.top, start }
    }

    /// Parses rounds without their actions, and returns the last that the window has whole.
    fn rehearse_rounds(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        window: &[u8],
        first: Round,
    ) -> Round {
        // The scanner may look at a byte beyond a token for each of its states.
        let limit = window.len().saturating_sub(grammar.scan_accept.len());
        let mut last = first;
        let mut next = first;
        self.actions.is_rehearsing = true;
        while grammar.round_function[next.top] != 0 {
            let after = self.parse_round(grammar, host, window, next);
            if after.start > limit || after.start == next.start {
                break;
            }
            last = next;
            next = after;
        }
        self.actions.is_rehearsing = false;
        self.untried_from[self.stack.len()] = next.start + 1;
        last
    }

    /// Parses the rounds before `last` again, with their actions. Returns the one at which the tables go on.
    fn perform_rounds(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        window: &[u8],
        first: Round,
        last: Round,
    ) -> Round {
        let mut previous = first;
        let mut round = first;
        while round.start < last.start {
            let done_before = self.actions.done;
            let next = self.parse_round(grammar, host, window, round);
            // An action has failed. The tables go back a round further, to have the token matched before it.
            if next.start == NONE {
                return previous;
            }
            self.actions.done -= done_before;
            previous = round;
            round = next;
        }
        self.actions.done = 0;
        last
    }

    fn go_to_round(&mut self, grammar: &Grammar, window: &[u8], round: Round) {
        if grammar.lr {
            let top = self.stack.len() - 1;
            self.stack[top] = round.top as u32;
        }
        if grammar.lr && grammar.contextual {
            self.memo.forget_above(grammar, self.intact);
        }
        self.matched = Lexeme { terminal: self.matched.terminal, start: round.start, end: round.start };
        self.look_ahead(grammar, window);
    }
}
