//! Splits the text between two tokens into the pieces that were ignored.
//!
//! The scanner finds them again as it did for the parser. Its automaton does not know which pattern has
//! matched, so where that matters a second one tells, reading only the piece.

use crate::NONE;
use crate::grammar::Grammar;
use crate::scanner::automaton::{DEAD_STATE, Lexeme, START_STATE, Scanner};
use crate::scanner::patterns::candidates_at;
use crate::text::unicode::first_byte;

/// The name of a byte order mark, and of a piece whose pattern has none.
pub const NAMELESS: usize = 0;

impl Scanner {
    /// The first piece of the ignored text `start..end`. In place of a terminal it has the index of its name.
    pub fn ignored_piece(&mut self, grammar: &Grammar, input: &[u8], start: usize, end: usize) -> Lexeme {
        let first = first_byte(grammar, input);
        if start < first {
            return Lexeme { terminal: NAMELESS, start, end: first };
        }
        if grammar.preamble && start == first {
            let preamble_end = self.beginning(grammar, input);
            if preamble_end > start {
                return Lexeme { terminal: grammar.preamble_name, start, end: preamble_end };
            }
        }
        if grammar.ignores && grammar.alone {
            for pattern in grammar.list(candidates_at(grammar, input, start)) {
                if grammar.pattern_accept[pattern] == grammar.ignored {
                    let match_end = self.try_pattern(grammar, pattern, input, start);
                    if match_end != NONE && match_end > start {
                        return Lexeme {
                            terminal: grammar.piece_name[pattern],
                            start,
                            end: match_end.min(end),
                        };
                    }
                }
            }
        } else if grammar.ignores {
            let piece_end = self.longest_match(grammar, START_STATE, input, start).end.min(end);
            if piece_end > start {
                let winner =
                    if grammar.tells_pieces { pattern_of_piece(grammar, input, start, piece_end) } else { 0 };
                return Lexeme { terminal: grammar.piece_name[winner], start, end: piece_end };
            }
        }
        Lexeme { terminal: NAMELESS, start, end }
    }
}

/// The first ignored pattern that matches just `start..end`. Those after the listed ones have one name.
fn pattern_of_piece(grammar: &Grammar, input: &[u8], start: usize, end: usize) -> usize {
    for pattern in 0..grammar.piece_start.len() {
        let mut state = grammar.piece_start[pattern];
        let mut at = start;
        while at < end && state != DEAD_STATE {
            let column = grammar.piece_class[input[at] as usize];
            let block = grammar.piece_blocks[state * grammar.piece_width + (column >> grammar.piece_shift)];
            state = grammar.piece_cells[block + (column & ((1 << grammar.piece_shift) - 1))];
            at += 1;
        }
        if grammar.piece_accepts[state] != 0 {
            return pattern;
        }
    }
    grammar.piece_start.len()
}
