//! Decides where a string or a comment ends that is never closed, or that has a byte which is not UTF-8.

use crate::NONE;
use crate::grammar::Grammar;
use crate::recovery::costs::COST_SLIP;
use crate::recovery::pieces::{end_of_line, is_quote, is_sign};
use crate::recovery::scout::{Scout, symbol_at};
use crate::recovery::search::TOKENS_TO_GO_ON;
use crate::scanner::automaton::Lexeme;
use crate::text::position::is_line_break;
use crate::text::unicode::{character_length, is_word_byte};

/// So many signs at the end of its line may not belong to a string that is never closed, as in `f("a);`.
const PIECE_SIGNS: usize = 4;
/// One that could go on over lines may end after so many of them. The parse must then take so many tokens.
const PIECE_LINES: usize = 256;
const PIECE_TOKENS: usize = 12;

fn is_bad_byte(grammar: &Grammar, input: &[u8], at: usize) -> bool {
    !grammar.bytes && at < input.len() && character_length(input, at) == 0
}

/// Whether the scanner, from the start of `token`, has gone beyond that until its line or the valid input ended.
fn is_unclosed(grammar: &Grammar, input: &[u8], token: Lexeme, stuck_at: usize) -> bool {
    let has_ended = stuck_at == input.len() || is_bad_byte(grammar, input, stuck_at);
    if token.terminal != grammar.invalid {
        return has_ended
            && stuck_at > token.end
            && token.end > token.start
            && !is_word_byte(input[token.start]);
    }
    if stuck_at == token.start || is_word_byte(input[token.start]) {
        return false;
    }
    // A quote on its line tells where a string with a bad byte ends.
    if is_bad_byte(grammar, input, stuck_at) {
        return !is_quote(input[token.start]) || end_of_line(input, token.start, stuck_at) < stuck_at;
    }
    has_ended || is_line_break(input[stuck_at])
}

fn is_blank_from(input: &[u8], start: usize) -> bool {
    let mut at = start;
    while at < input.len() && input[at] <= b' ' {
        at += 1;
    }
    at == input.len()
}

fn piece_between(grammar: &Grammar, start: usize, end: usize) -> Lexeme {
    Lexeme { terminal: grammar.invalid, start, end }
}

impl Scout {
    /// Fills `candidates` if there is such a piece at the fault, with the repairs for the shortest that lets the parse
    /// go on. If none does, it may return the piece that must be dropped. Otherwise it returns an empty one.
    pub fn search_unclosed(&mut self, grammar: &Grammar, input: &[u8]) -> Lexeme {
        self.repairs.clear();
        self.candidates.clear();
        let mut token = self.fault;
        let mut stuck_at = self.stuck_at(grammar, input, token.start);
        let site = self.fault_site;
        let follows_token = site > 0 && self.moves[site - 1].token.end == token.start;
        // The opening of a comment may have been read as two tokens.
        if follows_token && self.moves[site - 1].next_edit == self.machine.script.edits.len() {
            let before = self.moves[site - 1].token;
            self.undo(grammar);
            let stuck_before = self.stuck_at(grammar, input, before.start);
            if stuck_before > token.end && is_unclosed(grammar, input, before, stuck_before) {
                token = before;
                stuck_at = stuck_before;
            } else {
                self.seek(grammar, input, site);
            }
        }
        if is_unclosed(grammar, input, token, stuck_at) {
            return self.try_ends(grammar, input, token, stuck_at);
        }
        // A bad byte may have cut a comment short, whose rest is then no tokens either.
        if is_bad_byte(grammar, input, token.start) {
            let end = end_of_line(input, token.start, input.len());
            self.steps += (end - token.start) as u64;
            self.find_viable(grammar);
            let piece = self.whole_token(grammar, input, token);
            self.propose_drop(grammar, input, NONE, piece);
            self.propose_drop(grammar, input, NONE, piece_between(grammar, token.start, end));
            self.try_repairs(grammar, input, 0, token.start, PIECE_TOKENS);
        }
        symbol_at(0)
    }

    fn has_closing_candidate(&self) -> bool {
        for index in 0..self.candidates.len() {
            if self.repairs[self.candidates[index]].cost == COST_SLIP {
                return true;
            }
        }
        false
    }

    /// Tries the ends of the piece that starts with `token`, the nearest first.
    fn try_ends(&mut self, grammar: &Grammar, input: &[u8], token: Lexeme, stuck_at: usize) -> Lexeme {
        let has_bad_byte = is_bad_byte(grammar, input, stuck_at);
        let least = if has_bad_byte { stuck_at + 1 } else { token.end.max(token.start + 1) };
        let limit = if has_bad_byte { input.len() } else { stuck_at };
        let first_end = end_of_line(input, least, limit);
        let has_lines = first_end + 2 < limit;
        // An unfinished input is better ended than made to fit by what takes the place of its last string.
        let is_last = token.terminal == grammar.invalid && !has_bad_byte && is_blank_from(input, first_end);
        let mut end = first_end;
        while !has_bad_byte && end > least && input[end - 1] <= b' ' {
            end -= 1;
        }
        let text_end = end;
        while !has_bad_byte && end > least && end + PIECE_SIGNS > text_end && is_sign(input[end - 1]) {
            end -= 1;
        }
        self.find_viable(grammar);
        let mut tries = 0;
        while tries < PIECE_LINES && self.has_time() {
            let untried = self.repairs.len();
            self.propose_drop(grammar, input, NONE, piece_between(grammar, token.start, end));
            self.try_repairs(
                grammar,
                input,
                untried,
                self.fault.start,
                if has_lines { PIECE_TOKENS } else { TOKENS_TO_GO_ON },
            );
            if is_last && !self.has_closing_candidate() {
                self.candidates.clear();
            }
            if !self.candidates.is_empty() {
                return symbol_at(0);
            }
            if end >= limit {
                break;
            }
            tries += 1;
            end = if end < text_end { end + 1 } else { end_of_line(input, end + 1, limit) };
        }
        if has_bad_byte || is_last {
            return piece_between(grammar, token.start, first_end);
        }
        if end == input.len() && (has_lines || token.terminal == grammar.invalid) {
            return piece_between(grammar, token.start, end);
        }
        self.seek(grammar, input, self.fault_site);
        symbol_at(0)
    }
}
