//! Lets direct code parse the bulk of a pipe, which cannot be read twice.
//!
//! The tables run the parse. At a loop of the grammar, the direct code takes as many rounds as the window has.
//! The tables then parse the last of those again, so that they know all that an error would tell of.

use crate::NONE;
use crate::actions::dispatch::prints;
use crate::grammar::Grammar;
use crate::host::Host;
use crate::parser::machine::{FINE, Machine};
use crate::program::printer::VIEW_ACTIONS;
use crate::scanner::automaton::Lexeme;

/// A round that fails is wasted, and so is each that is open around it. To try none deeper keeps that linear.
const HIGHEST_STACK: usize = 64;

impl Machine {
    #[inline(always)]
    pub fn may_skip_rounds(&self, grammar: &Grammar, host: &mut impl Host) -> bool {
        prints(grammar, host) && !self.actions.printer.lists_rules()
    }

    /// Passes over rounds of the loop that `function` parses one round of. The machine is before a round.
    pub fn skip_rounds(&mut self, grammar: &Grammar, host: &mut impl Host, window: &[u8], function: usize) {
        let height = self.stack.len();
        let start = self.lookahead.start;
        if height >= HIGHEST_STACK || self.is_due || self.actions.done > 0 || self.actions.pending != FINE {
            return;
        }
        if grammar.lr && grammar.runs_ahead && self.ran_ahead > 0 {
            return;
        }
        while self.untried_from.len() <= height {
            self.untried_from.push(0);
        }
        if start < self.untried_from[height] {
            return;
        }
        let mut last = self.rehearse_rounds(grammar, host, window, function);
        if grammar.runs_ahead && (grammar.translates || self.actions.printer.view == VIEW_ACTIONS) {
            last = self.perform_rounds(host, window, function, last);
        }
        if last > start {
            if grammar.lr && grammar.contextual {
                self.memo.forget_above(grammar, self.intact);
            }
            self.matched = Lexeme { terminal: self.matched.terminal, start: last, end: last };
            self.look_ahead(grammar, window);
        }
    }

    /// Parses rounds without their actions, and returns where the last starts that the window has whole.
    fn rehearse_rounds(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        window: &[u8],
        function: usize,
    ) -> usize {
        // The scanner may look at a byte beyond a token for each of its states.
        let limit = window.len().saturating_sub(grammar.scan_accept.len());
        let mut last = self.lookahead.start;
        let mut next = last;
        self.actions.is_rehearsing = true;
        loop {
            let end = host.parse_round(self, window, function, next);
            if end > limit || end == next {
                break;
            }
            last = next;
            next = end;
        }
        self.actions.is_rehearsing = false;
        self.untried_from[self.stack.len()] = next + 1;
        last
    }

    /// Parses the rounds before `last` again, with their actions. Returns where the tables are to go on.
    fn perform_rounds(&mut self, host: &mut impl Host, window: &[u8], function: usize, last: usize) -> usize {
        let mut previous = self.lookahead.start;
        let mut start = previous;
        while start < last {
            let done_before = self.actions.done;
            let end = host.parse_round(self, window, function, start);
            // An action has failed. The tables go back a round further, to have the token matched before it.
            if end == NONE {
                return previous;
            }
            self.actions.done -= done_before;
            previous = start;
            start = end;
        }
        self.actions.done = 0;
        last
    }
}
