//! Lets direct code parse the bulk of a pipe, which cannot be read twice.
//!
//! The tables run the parse. At a loop of the grammar, the direct code takes as many rounds as it can.
//! The tables go on at the start of a round that is sure to begin well, so they know all that an error would tell of.
//! Under regulation, to drain the form is a loop too. A round of it takes items until one has consumed a token.

use crate::NONE;
use crate::actions::dispatch::prints;
use crate::grammar::Grammar;
use crate::host::Host;
use crate::parser::lr::goto_on;
use crate::parser::machine::{FINE, Machine};
use crate::program::attempts::Attempts;
use crate::program::checkpoints::Checkpoints;
use crate::program::printer::VIEW_ACTIONS;
use crate::scanner::automaton::Lexeme;

/// No round is tried on a higher stack, so that direct code cannot take it past its limit.
const HIGHEST_STACK: usize = 64;
/// The same for the cells of the form, which each checkpoint copies.
const MOST_CELLS: usize = 256;

/// The start of a round.
#[derive(Clone, Copy, Default)]
pub struct Round {
    /// The loop's nonterminal, or the LR state. The number after all nonterminals stands for draining the form.
    pub top: usize,
    pub start: usize,
}

/// What the tables and the direct code tell each other of rounds.
#[derive(Default)]
pub struct Rounds {
    pub attempts: Attempts,
    checkpoints: Checkpoints,
    /// The direct code bails on a token that ends beyond this.
    pub mark: usize,
    /// Where that token ended, or `NONE` if it has met none.
    pub overshoot: usize,
    /// The left side that the last round has reduced to.
    pub left: usize,
}

/// A token that ends beyond this could be another if the window went on.
#[inline]
fn certain_limit(grammar: &Grammar, window: &[u8]) -> usize {
    // The scanner may look at a byte beyond a token for each of its states, or back up some way and not bail.
    let states = grammar.scan_accept.len();
    let overrun = if grammar.backs_up { states.max(grammar.far + 1) } else { states };
    window.len().saturating_sub(overrun)
}

#[inline(always)]
fn drains(grammar: &Grammar, round: Round) -> bool {
    grammar.regulated && round.top == grammar.nonterminal_count
}

impl Machine {
    #[inline(always)]
    pub fn may_skip_rounds(&self, grammar: &Grammar, host: &mut impl Host) -> bool {
        prints(grammar, host)
            && !self.actions.printer.lists_rules()
            && !(grammar.recovers && self.script.is_followed)
    }

    /// Passes over items at the front of the form.
    #[inline(always)]
    pub fn skip_draining(&mut self, grammar: &Grammar, host: &mut impl Host, window: &[u8]) {
        let is_at_end = self.form.first() == grammar.item_resume;
        if grammar.round_function[grammar.nonterminal_count] != 0
            && !is_at_end
            && self.may_skip_rounds(grammar, host)
        {
            self.skip_rounds(grammar, host, window, grammar.nonterminal_count);
        }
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
        if first.start >= certain_limit(grammar, window) || (grammar.backs_up && self.scanner.has_backed_up) {
            return;
        }
        // The steps that have been taken at this token must still count towards their limit.
        if grammar.regulated && (self.form.cells.len() > MOST_CELLS || self.regulator.idle_at == first.start)
        {
            return;
        }
        if !self.rounds.attempts.begin(height, first.start, window.len()) {
            return;
        }
        let has_actions =
            grammar.runs_ahead && (grammar.translates || self.actions.printer.view == VIEW_ACTIONS);
        self.actions.is_rehearsing = !has_actions;
        let last = if grammar.regulated || (grammar.runs_ahead && has_actions) {
            self.take_rounds_with_effects(grammar, host, window, first)
        } else {
            self.rehearse_rounds(grammar, host, window, first)
        };
        if last.start > first.start {
            self.go_to_round(grammar, window, last);
        }
    }

    /// Has the direct code parse `round`, and returns the one after it. That starts at `NONE` if it bails.
    #[inline(always)]
    fn parse_round(&mut self, grammar: &Grammar, host: &mut impl Host, window: &[u8], round: Round) -> Round {
        let function = grammar.round_function[round.top];
        let mut start = host.parse_round(self, window, function, round.start);
        if grammar.regulated {
            while start == round.start && drains(grammar, round) && self.form.cells.len() <= MOST_CELLS {
                start = host.parse_round(self, window, function, round.start);
            }
            if self.form.cells.len() > MOST_CELLS {
                start = NONE;
            }
        }
        if grammar.lr && start != NONE {
            let below = self.stack[self.stack.len() - 2] as usize;
            return Round { top: grammar.edge_state[goto_on(grammar, below, self.rounds.left)], start };
        }
        Round { top: round.top, start }
    }

    /// Parses rounds until one fails. Returns the last that is sure to begin well; those before it are certain.
    fn try_rounds(&mut self, grammar: &Grammar, host: &mut impl Host, window: &[u8], first: Round) -> Round {
        let height = self.stack.len();
        let limit = certain_limit(grammar, window);
        let reach = self.rounds.attempts.reach(height);
        let mut last = first;
        let mut next = first;
        self.rounds.overshoot = NONE;
        while grammar.round_function[next.top] != 0 {
            if (grammar.runs_ahead || grammar.regulated) && next.start >= self.rounds.checkpoints.due_at {
                self.rounds.checkpoints.save(grammar, &self.actions, next);
                if grammar.regulated {
                    self.rounds.checkpoints.save_form(grammar, &self.form, self.regulator.last_rule);
                }
            }
            if grammar.recovers && !grammar.regulated {
                self.copy_stack_if_due(grammar, next);
            }
            self.rounds.mark = next.start + reach.min(window.len() - next.start);
            let after = self.parse_round(grammar, host, window, next);
            if after.start > limit || after.start == next.start {
                break;
            }
            last = next;
            next = after;
        }
        let is_too_long = self.rounds.overshoot != NONE;
        // The tables drain in smaller steps, and after each of them the same round would be too long again.
        let failed_until = if is_too_long && drains(grammar, next) { self.rounds.mark } else { next.start };
        self.rounds.attempts.end(height, next.start, failed_until, is_too_long);
        // A round that is merely too long has begun well.
        if self.rounds.overshoot <= limit { next } else { last }
    }

    #[inline(always)]
    fn copy_stack_if_due(&mut self, grammar: &Grammar, round: Round) {
        let offset = self.rounds.attempts.window_start + round.start as u64;
        if !self.resume_points.is_due(offset) {
            return;
        }
        if grammar.lr {
            self.resume_points.save(&self.stack, self.stack.len() - 1, round.top, offset);
        } else {
            self.resume_points.save(&self.stack, self.stack.len(), self.address, offset);
        }
    }

    /// Tries rounds without their actions.
    fn rehearse_rounds(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        window: &[u8],
        first: Round,
    ) -> Round {
        if grammar.runs_ahead {
            self.rounds.checkpoints.due_at = NONE;
        }
        self.actions.is_rehearsing = true;
        let last = self.try_rounds(grammar, host, window, first);
        self.actions.is_rehearsing = false;
        last
    }

    /// Tries rounds, and leaves just the effects of the certain ones. Returns the round at which the tables go on.
    fn take_rounds_with_effects(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        window: &[u8],
        first: Round,
    ) -> Round {
        if !self.rounds.checkpoints.start(grammar, &self.actions, first) {
            // Even a rehearsal changes the form.
            if grammar.regulated {
                return first;
            }
            let rehearsed = self.rehearse_rounds(grammar, host, window, first);
            // No action of that round has been tried, and one that fails wants the token matched before it.
            return self.perform_rounds(grammar, host, window, first, rehearsed);
        }
        let last = self.try_rounds(grammar, host, window, first);
        let restored = self.rounds.checkpoints.restore(grammar, &mut self.actions, last.start);
        if grammar.regulated {
            self.regulator.last_rule = self.rounds.checkpoints.restore_form(&mut self.form);
            self.regulator.idle_at = NONE;
        }
        self.perform_rounds(grammar, host, window, restored, last);
        self.actions.done = 0;
        last
    }

    /// Parses the rounds before `last` again, for their effects, until an action fails.
    /// Returns the last round that is whole, from whose start the actions that are done are counted.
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
        self.rounds.mark = NONE;
        while round.start < last.start {
            let done_before = self.actions.done;
            let next = self.parse_round(grammar, host, window, round);
            if next.start == NONE {
                break;
            }
            self.actions.done -= done_before;
            previous = round;
            round = next;
        }
        previous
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
