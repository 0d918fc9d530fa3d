//! Whether a token near the end of the window is certain. If it is, a line gets its answer before the next comes.

use crate::NONE;
use crate::actions::dispatch::prints;
use crate::grammar::Grammar;
use crate::host::Host;
use crate::parser::machine::Machine;
use crate::program::stream::margin;
use crate::scanner::automaton::{DEAD_STATE, END_OF_INPUT, START_STATE, next_state, state_after};
use crate::scanner::patterns::{PATTERN_KEYWORD, candidates_at};
use crate::text::position::has_line_break;

/// The most bytes that a character has.
const LONGEST_CHARACTER: usize = 4;

/// Whether the scanner, from the state `first` at `start`, could take another byte after the window.
fn can_go_on(grammar: &Grammar, first: usize, window: &[u8], start: usize) -> bool {
    let state = state_after(grammar, first, window, start, window.len());
    if state == DEAD_STATE {
        return false;
    }
    for byte in 0..256 {
        if next_state(grammar, state, byte as u8) != DEAD_STATE {
            return true;
        }
    }
    false
}

impl Machine {
    /// Whether actions may run before the next token is known. They do at the end of a line.
    #[cold]
    pub fn may_run_ahead(&self, grammar: &Grammar, host: &mut impl Host, window: &[u8]) -> bool {
        let answers = prints(grammar, host) && !self.actions.printer.lists_rules();
        let has_token = self.matched.terminal != END_OF_INPUT;
        answers && has_token && has_line_break(window, self.matched.start, self.lookahead.start)
    }

    /// Whether the lookahead could be another if the window went on.
    #[inline]
    pub fn needs_more(&mut self, grammar: &Grammar, window: &[u8]) -> bool {
        if grammar.backs_up && self.scanner.has_met_end {
            return true;
        }
        let is_near_end = self.lookahead.end + margin(grammar) > window.len();
        (is_near_end || self.lookahead.terminal == grammar.invalid) && self.is_undecided(grammar, window)
    }

    /// Scans up to the lookahead again, to see whether any run was cut short by the end of the window.
    #[cold]
    fn is_undecided(&mut self, grammar: &Grammar, window: &[u8]) -> bool {
        let mut start = self.matched.end;
        while start < window.len() {
            let end = self.certain_end(grammar, window, start);
            if end != NONE && start >= self.lookahead.start {
                return false;
            }
            if end == NONE || end == start {
                return true;
            }
            start = end;
        }
        true
    }

    /// Where any ignored text at `start` ends, or `NONE` if more input could change what is scanned there.
    fn certain_end(&mut self, grammar: &Grammar, window: &[u8], start: usize) -> usize {
        if !grammar.alone {
            let token = self.scanner.longest_match(grammar, START_STATE, window, start);
            let is_open =
                self.scanner.stuck_at == window.len() && can_go_on(grammar, START_STATE, window, start);
            return if is_open { NONE } else { token.end };
        }
        // An error names a token that cannot come, so then every pattern counts.
        let found = self.lookahead.terminal;
        let is_wrong = grammar.contextual && (found == grammar.invalid || !self.can_come(grammar, found));
        for pattern in grammar.list(candidates_at(grammar, window, start)) {
            let terminal = grammar.pattern_accept[pattern];
            if grammar.contextual
                && !(is_wrong && terminal != grammar.ignored)
                && !self.competes(grammar, terminal)
            {
                continue;
            }
            let end = self.scanner.try_pattern(grammar, pattern, window, start);
            if self.could_change(grammar, pattern, window, start, end) {
                return NONE;
            }
            if terminal == grammar.ignored && end != NONE && end > start {
                return end;
            }
        }
        start
    }

    /// Whether more input could change the `end` that a pattern has just been found to have.
    fn could_change(
        &self,
        grammar: &Grammar,
        pattern: usize,
        window: &[u8],
        start: usize,
        end: usize,
    ) -> bool {
        // The end of the window may cut a character.
        if end == NONE {
            return self.scanner.stuck_at + LONGEST_CHARACTER > window.len();
        }
        if end > start && grammar.pattern_kind[pattern] == PATTERN_KEYWORD {
            return can_go_on(grammar, grammar.word_start, window, end);
        }
        self.scanner.stuck_at == window.len()
            && can_go_on(grammar, grammar.pattern_start[pattern], window, start)
    }
}
