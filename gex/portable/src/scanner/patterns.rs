//! Patterns that are tried one at a time: fences, nested lexemes, and all those of a contextual scanner.

use crate::NONE;
use crate::grammar::Grammar;
use crate::scanner::automaton::{END_OF_INPUT, Lexeme, Scanner};
use crate::text::unicode::valid_end;

const PATTERN_PLAIN: usize = 0;
/// It does not match before a word character.
pub const PATTERN_KEYWORD: usize = 1;
pub const PATTERN_FENCE: usize = 2;
const PATTERN_NESTED: usize = 3;

/// Stands in the list of a closer's bytes for the text that the opening's group matched.
const GROUP: usize = 256;
/// A longer closer is searched for in linear time.
const SHORT_CLOSER: usize = 32;

/// The list of the patterns that can start at `start`, which is before the end of the input.
#[inline]
pub fn candidates_at(grammar: &Grammar, input: &[u8], start: usize) -> usize {
    grammar.candidates[input[start] as usize]
}

pub fn list_has(grammar: &Grammar, list: usize, wanted: usize) -> bool {
    for item in grammar.list(list) {
        if item == wanted {
            return true;
        }
    }
    false
}

/// Whether the bytes `start..end` come again at `at`.
#[inline]
fn repeats_at(input: &[u8], at: usize, start: usize, end: usize) -> bool {
    if end - start > input.len() - at {
        return false;
    }
    for index in start..end {
        if input[at + index - start] != input[index] {
            return false;
        }
    }
    true
}

impl Scanner {
    /// Where a pattern's match at `start` ends: `start` if there is none, and `NONE` if it is never closed.
    pub fn try_pattern(&mut self, grammar: &Grammar, pattern: usize, input: &[u8], start: usize) -> usize {
        let end = self.longest_match(grammar, grammar.pattern_start[pattern], input, start).end;
        let kind = grammar.pattern_kind[pattern];
        if end == start || kind == PATTERN_PLAIN {
            return end;
        }
        if kind == PATTERN_KEYWORD {
            let word_end = self.run_automaton(grammar, grammar.word_start, input, end).end;
            self.stuck_at = start;
            return if word_end > end { start } else { end };
        }
        self.spell_closer(grammar, pattern, input, start, end);
        let closed_at = self.find_closing(kind, input, start, end);
        self.stuck_at = closed_at.min(input.len());
        if !grammar.bytes {
            let valid = valid_end(input, end, self.stuck_at);
            if valid < self.stuck_at {
                self.stuck_at = valid;
                return NONE;
            }
        }
        closed_at
    }

    /// Works out the closer for the opening `start..end`.
    pub fn spell_closer(
        &mut self,
        grammar: &Grammar,
        pattern: usize,
        input: &[u8],
        start: usize,
        end: usize,
    ) {
        self.closer.clear();
        for code in grammar.list(grammar.pattern_closing[pattern]) {
            if code == GROUP {
                let group_end = end.saturating_sub(grammar.pattern_after[pattern]);
                // Only in a damaged binary grammar do the margins overlap.
                let group_start = group_end.min(start + grammar.pattern_before[pattern]);
                self.closer.extend_from_slice(&input[group_start..group_end]);
            } else {
                self.closer.push(code as u8);
            }
        }
    }

    /// Where the lexeme ends that the opening `start..end` begins, or `NONE`.
    fn find_closing(&mut self, kind: usize, input: &[u8], start: usize, end: usize) -> usize {
        if self.closer.is_empty() {
            return end;
        }
        if kind == PATTERN_FENCE && self.closer.len() > SHORT_CLOSER {
            return self.search_for_closer(input, end);
        }
        let first = self.closer[0];
        let mut depth = 1;
        let mut at = end;
        while at < input.len() {
            if input[at] == first && self.closes_at(input, at) {
                at += self.closer.len();
                depth -= 1;
                if depth == 0 {
                    return at;
                }
            } else if kind == PATTERN_NESTED && repeats_at(input, at, start, end) {
                at += end - start;
                depth += 1;
            } else {
                at += 1;
            }
        }
        NONE
    }

    fn closes_at(&self, input: &[u8], at: usize) -> bool {
        if self.closer.len() > input.len() - at {
            return false;
        }
        for index in 0..self.closer.len() {
            if input[at + index] != self.closer[index] {
                return false;
            }
        }
        true
    }

    /// Where the first closer after `start` ends, or `NONE`. This is the search of Knuth, Morris and Pratt.
    fn search_for_closer(&mut self, input: &[u8], start: usize) -> usize {
        self.borders.clear();
        self.borders.push(0);
        for index in 1..self.closer.len() {
            let border = self.extend_prefix(self.borders[index - 1], self.closer[index]);
            self.borders.push(border);
        }
        let mut length = 0;
        for at in start..input.len() {
            length = self.extend_prefix(length, input[at]);
            if length == self.closer.len() {
                return at + 1;
            }
        }
        NONE
    }

    /// How much of the closer is matched after `byte`, if `matched` bytes were before it.
    fn extend_prefix(&self, matched: usize, byte: u8) -> usize {
        let mut length = matched;
        while length > 0 && self.closer[length] != byte {
            length = self.borders[length - 1];
        }
        if self.closer[length] == byte { length + 1 } else { length }
    }

    /// The better of `best` and a pattern's match at its start. Ignored text wins at once, and so does a
    /// lexeme that is never closed, as `OPENING`. Both are above `INVALID`. Of tokens, the first longest wins.
    pub fn challenge(&mut self, grammar: &Grammar, pattern: usize, input: &[u8], best: Lexeme) -> Lexeme {
        let start = best.start;
        let end = self.try_pattern(grammar, pattern, input, start);
        let terminal = grammar.pattern_accept[pattern];
        if end == NONE {
            return Lexeme { terminal: grammar.opening, start, end: start };
        }
        if end > best.end || (end > start && terminal == grammar.ignored) {
            return Lexeme { terminal, start, end };
        }
        best
    }

    /// The winner of all patterns at `start`, which is before the end of the input.
    pub fn best_of_all(&mut self, grammar: &Grammar, input: &[u8], start: usize) -> Lexeme {
        let mut best = Lexeme { terminal: grammar.invalid, start, end: start };
        for pattern in grammar.list(candidates_at(grammar, input, start)) {
            if best.terminal <= grammar.invalid {
                best = self.challenge(grammar, pattern, input, best);
            }
        }
        best
    }

    /// The winner at `start` of the patterns whose terminals are in the list `among`.
    pub fn best_among(&mut self, grammar: &Grammar, input: &[u8], start: usize, among: usize) -> Lexeme {
        if start == input.len() {
            return Lexeme { terminal: END_OF_INPUT, start, end: start };
        }
        let mut best = Lexeme { terminal: grammar.invalid, start, end: start };
        for pattern in grammar.list(candidates_at(grammar, input, start)) {
            if best.terminal <= grammar.invalid && list_has(grammar, among, grammar.pattern_accept[pattern]) {
                best = self.challenge(grammar, pattern, input, best);
            }
        }
        best
    }

    /// The winner at `start` of the tokens that are not verbatim, for an error to name.
    #[cold]
    pub fn any_token(&mut self, grammar: &Grammar, input: &[u8], start: usize) -> Lexeme {
        let mut best = Lexeme { terminal: grammar.invalid, start, end: start };
        for pattern in grammar.list(candidates_at(grammar, input, start)) {
            let terminal = grammar.pattern_accept[pattern];
            let is_token = terminal != grammar.ignored && !list_has(grammar, grammar.verbatim, terminal);
            if is_token && best.terminal <= grammar.invalid {
                best = self.challenge(grammar, pattern, input, best);
            }
        }
        best
    }

    /// Where all the ignored text at `start` ends.
    pub fn end_of_ignored(&mut self, grammar: &Grammar, input: &[u8], start: usize) -> usize {
        let mut at = start;
        while at < input.len() {
            let mut best = Lexeme { terminal: grammar.invalid, start: at, end: at };
            for pattern in grammar.list(candidates_at(grammar, input, at)) {
                if best.terminal == grammar.invalid && grammar.pattern_accept[pattern] == grammar.ignored {
                    best = self.challenge(grammar, pattern, input, best);
                }
            }
            if best.terminal != grammar.ignored {
                break;
            }
            at = best.end;
        }
        at
    }
}
