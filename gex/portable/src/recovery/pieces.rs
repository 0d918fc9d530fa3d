//! Text that is no token: where such a piece ends, and what would have closed it.

use crate::NONE;
use crate::grammar::Grammar;
use crate::recovery::scout::{BYTES_PER_STEP, Scout};
use crate::scanner::automaton::{DEAD_STATE, Lexeme, START_STATE, next_state, state_after};
use crate::scanner::patterns::{PATTERN_FENCE, candidates_at};
use crate::text::position::is_line_break;
use crate::text::quoting::after_character;
use crate::text::unicode::{is_word_byte, valid_end};

/// Where the line of `start` ends, but not beyond `limit`.
pub fn end_of_line(input: &[u8], start: usize, limit: usize) -> usize {
    let mut at = start;
    while at < limit && !is_line_break(input[at]) {
        at += 1;
    }
    at
}

#[inline]
pub fn is_quote(byte: u8) -> bool {
    byte == b'"' || byte == b'\'' || byte == b'`'
}

#[inline]
pub fn is_sign(byte: u8) -> bool {
    byte > b' ' && byte < 127 && !is_word_byte(byte)
}

impl Scout {
    /// How far the scanner can get from `start` before it gives up.
    pub fn stuck_at(&mut self, grammar: &Grammar, input: &[u8], start: usize) -> usize {
        let mut stuck_at = start;
        if !grammar.contextual {
            self.machine.scanner.run_automaton(grammar, START_STATE, input, start);
            stuck_at = self.machine.scanner.stuck_at;
        }
        if grammar.alone && start < input.len() {
            for pattern in grammar.list(candidates_at(grammar, input, start)) {
                if self.competes(grammar, pattern) {
                    let end = self
                        .machine
                        .scanner
                        .run_automaton(grammar, grammar.pattern_start[pattern], input, start)
                        .end;
                    stuck_at = stuck_at.max(self.machine.scanner.stuck_at);
                    if end > start && grammar.pattern_kind[pattern] >= PATTERN_FENCE {
                        self.machine.scanner.try_pattern(grammar, pattern, input, start);
                        stuck_at = stuck_at.max(self.machine.scanner.stuck_at);
                    }
                }
            }
        }
        self.steps += (1 + (stuck_at - start) / BYTES_PER_STEP) as u64;
        if grammar.bytes { stuck_at } else { valid_end(input, start, stuck_at) }
    }

    fn competes(&mut self, grammar: &Grammar, pattern: usize) -> bool {
        !grammar.contextual || self.machine.competes(grammar, grammar.pattern_accept[pattern])
    }

    /// `token` as it would be dropped. Text that is no token goes on until a token or ignored text starts.
    pub fn whole_token(&mut self, grammar: &Grammar, input: &[u8], token: Lexeme) -> Lexeme {
        if token.terminal != grammar.invalid {
            return token;
        }
        let mut end = self.end_of_attempt(grammar, input, token.start);
        while end < input.len() && self.has_time() {
            let next = self.machine.scan_from(grammar, input, end);
            if next.terminal != grammar.invalid || next.start > end {
                self.steps += ((next.end - end) / BYTES_PER_STEP) as u64;
                break;
            }
            end = self.end_of_attempt(grammar, input, end);
        }
        Lexeme { terminal: token.terminal, start: token.start, end }
    }

    /// Where a token that starts and then fails was meant to end, within its line.
    fn end_of_attempt(&mut self, grammar: &Grammar, input: &[u8], start: usize) -> usize {
        let second = if grammar.bytes { start + 1 } else { after_character(input, start) };
        let stuck_at = self.stuck_at(grammar, input, start);
        let mut end = end_of_line(input, second, stuck_at);
        // A string with a wrong escape or a wrong byte goes on to its closing quote.
        if is_quote(input[start]) && stuck_at > start && end == stuck_at {
            while end < input.len() && !is_line_break(input[end]) {
                end += 1;
                if input[end - 1] == input[start] && input[end - 2] != b'\\' {
                    break;
                }
            }
        }
        self.steps += ((end - start) / BYTES_PER_STEP) as u64;
        end
    }

    /// Sets the scanner's `closer` to a text that makes a token or ignored text of `piece`. Returns what that is, or
    /// `NONE` if it finds none.
    pub fn close_piece(&mut self, grammar: &Grammar, input: &[u8], piece: Lexeme) -> usize {
        self.steps += ((piece.end - piece.start) / BYTES_PER_STEP) as u64;
        if !grammar.bytes && valid_end(input, piece.start, piece.end) < piece.end {
            return NONE;
        }
        if !grammar.alone {
            return self
                .close_from(grammar, state_after(grammar, START_STATE, input, piece.start, piece.end));
        }
        for pattern in grammar.list(candidates_at(grammar, input, piece.start)) {
            let first = grammar.pattern_start[pattern];
            if grammar.pattern_kind[pattern] >= PATTERN_FENCE {
                let opened = self.machine.scanner.run_automaton(grammar, first, input, piece.start).end;
                if opened > piece.start && opened <= piece.end {
                    self.machine.scanner.spell_closer(grammar, pattern, input, piece.start, opened);
                    return grammar.pattern_accept[pattern];
                }
            } else if self.close_from(grammar, state_after(grammar, first, input, piece.start, piece.end))
                != NONE
            {
                return grammar.pattern_accept[pattern];
            }
        }
        NONE
    }

    /// Looks for one sign, and then for two, after which the scanner has a match.
    fn close_from(&mut self, grammar: &Grammar, state: usize) -> usize {
        if state == DEAD_STATE || grammar.scan_accept[state] != grammar.invalid {
            return NONE;
        }
        self.machine.scanner.closer.clear();
        let accept = self.close_with_sign(grammar, state);
        if accept != NONE {
            return accept;
        }
        for byte in 33..127 {
            if is_sign(byte as u8) {
                self.machine.scanner.closer.clear();
                self.machine.scanner.closer.push(byte as u8);
                let after_two = self.close_with_sign(grammar, next_state(grammar, state, byte as u8));
                if after_two != NONE {
                    return after_two;
                }
            }
        }
        NONE
    }

    fn close_with_sign(&mut self, grammar: &Grammar, state: usize) -> usize {
        self.steps += 16;
        for byte in 33..127 {
            let accept = grammar.scan_accept[next_state(grammar, state, byte as u8)];
            if accept != grammar.invalid && is_sign(byte as u8) {
                self.machine.scanner.closer.push(byte as u8);
                return accept;
            }
        }
        NONE
    }
}
