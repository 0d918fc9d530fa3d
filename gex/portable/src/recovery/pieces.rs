//! Text that is no token: where such a piece ends, and what would have closed it.

use crate::NONE;
use crate::grammar::Grammar;
use crate::recovery::scout::{BYTES_PER_STEP, Scout};
use crate::recovery::search::TOKENS_TO_GO_ON;
use crate::scanner::automaton::{DEAD_STATE, Lexeme, START_STATE, next_state, state_after};
use crate::scanner::patterns::{PATTERN_FENCE, candidates_at};
use crate::text::position::is_line_break;
use crate::text::quoting::after_character;
use crate::text::unicode::{is_continuation, is_word_byte};

/// So many signs at the end of its line may not belong to a string that is never closed, as in `f("a);`.
const PIECE_SIGNS: usize = 4;
/// One that could go on over lines may end after so many of them. The parse must then take so many tokens.
const PIECE_LINES: usize = 256;
const PIECE_TOKENS: usize = 12;

/// Where the line of `start` ends, but not beyond `limit`.
fn end_of_line(input: &[u8], start: usize, limit: usize) -> usize {
    let mut at = start;
    while at < limit && !is_line_break(input[at]) {
        at += 1;
    }
    at
}

#[inline]
fn is_quote(byte: u8) -> bool {
    byte == b'"' || byte == b'\'' || byte == b'`'
}

#[inline]
fn is_sign(byte: u8) -> bool {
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
        while !grammar.bytes && stuck_at > start && stuck_at < input.len() && is_continuation(input[stuck_at])
        {
            stuck_at -= 1;
        }
        stuck_at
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

    /// Fills `candidates` if a string or a comment at the fault is never closed. The shortest piece that lets the
    /// parse go on is taken for it. Returns where that starts, if it reaches to the end of the input, or else `NONE`.
    pub fn search_unclosed(&mut self, grammar: &Grammar, input: &[u8]) -> usize {
        self.repairs.clear();
        self.candidates.clear();
        let mut token = self.fault;
        let mut stuck_at = self.stuck_at(grammar, input, token.start);
        if !self.is_unclosed(grammar, input, token, stuck_at) {
            // The opening of a comment may have been read as two tokens.
            let site = self.fault_site;
            if site == 0 || self.moves[site - 1].next_edit < self.machine.script.edits.len() {
                return NONE;
            }
            token = self.moves[site - 1].token;
            self.undo(grammar);
            stuck_at = self.stuck_at(grammar, input, token.start);
            if token.end < self.fault.start || !self.is_unclosed(grammar, input, token, stuck_at) {
                self.seek(grammar, input, site);
                return NONE;
            }
        }
        self.find_viable(grammar);
        let first_end = end_of_line(input, token.end.max(token.start + 1), stuck_at);
        let count = if first_end + 2 < stuck_at { PIECE_TOKENS } else { TOKENS_TO_GO_ON };
        let mut end = first_end;
        while end > token.end.max(token.start + 1) && end + PIECE_SIGNS > first_end && is_sign(input[end - 1])
        {
            end -= 1;
        }
        let mut lines = 0;
        while lines < PIECE_LINES && self.has_time() {
            let untried = self.repairs.len();
            self.propose_drop(
                grammar,
                input,
                NONE,
                Lexeme { terminal: grammar.invalid, start: token.start, end },
            );
            self.try_repairs(grammar, input, untried, count);
            if !self.candidates.is_empty() {
                return NONE;
            }
            if end >= stuck_at {
                break;
            }
            lines += 1;
            end = if end < first_end { end + 1 } else { end_of_line(input, end + 1, stuck_at) };
        }
        if count == PIECE_TOKENS && end == input.len() {
            return token.start;
        }
        self.seek(grammar, input, self.fault_site);
        NONE
    }

    /// Whether the scanner, from the start of `token`, has gone beyond that until its line or the input ended.
    fn is_unclosed(&mut self, grammar: &Grammar, input: &[u8], token: Lexeme, stuck_at: usize) -> bool {
        if token.terminal != grammar.invalid {
            return stuck_at == input.len() && stuck_at > token.end + 1 && token.end > token.start;
        }
        let has_ended = stuck_at == input.len() || is_line_break(input[stuck_at]);
        has_ended && stuck_at > token.start && !is_word_byte(input[token.start])
    }

    /// Sets the scanner's `closer` to a text that makes a token or ignored text of `piece`. Returns what that is, or
    /// `NONE` if it finds none.
    pub fn close_piece(&mut self, grammar: &Grammar, input: &[u8], piece: Lexeme) -> usize {
        self.steps += ((piece.end - piece.start) / BYTES_PER_STEP) as u64;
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
