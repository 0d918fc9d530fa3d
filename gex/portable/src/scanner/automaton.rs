//! The scanner's automaton, which matches all patterns at once.

use crate::grammar::Grammar;
use crate::scanner::backing_up::DeadEnd;
use crate::text::unicode::first_byte;

/// The terminal that stands for the end of input.
pub const END_OF_INPUT: usize = 0;
/// The scanner state from which nothing matches.
pub const DEAD_STATE: usize = 0;
pub const START_STATE: usize = 1;

/// A token by its place in the input.
#[derive(Clone, Copy, Default)]
pub struct Lexeme {
    pub terminal: usize,
    pub start: usize,
    pub end: usize,
}

/// Finds tokens.
#[derive(Default)]
pub struct Scanner {
    /// Where the last attempt at a match gave up.
    pub stuck_at: usize,
    pub dead_ends: Vec<DeadEnd>,
    /// The same, as they move along with the run at hand.
    pub followed: Vec<DeadEnd>,
    /// By state: whether a dead end has it, while duplicates are removed.
    pub is_listed: Vec<bool>,
    /// Whether any run has left a dead end.
    pub has_backed_up: bool,
    /// Whether such a run got to the end of the input, so that more input could make a difference.
    pub has_met_end: bool,
    /// The text that closes the fence or nested lexeme that was tried last.
    pub closer: Vec<u8>,
    /// For each prefix of the closer, the length of its longest border.
    pub borders: Vec<usize>,
}

#[inline(always)]
pub fn next_state(grammar: &Grammar, state: usize, byte: u8) -> usize {
    let column = grammar.byte_class[byte as usize];
    let block = grammar.scan_blocks[state * grammar.scan_width + (column >> grammar.scan_shift)];
    grammar.scan_cells[block + (column & ((1 << grammar.scan_shift) - 1))]
}

/// The state that `start..end` leads to from `first`.
pub fn state_after(grammar: &Grammar, first: usize, input: &[u8], start: usize, end: usize) -> usize {
    let mut state = first;
    let mut at = start;
    while at < end && state != DEAD_STATE {
        state = next_state(grammar, state, input[at]);
        at += 1;
    }
    state
}

/// What is at `start` if no pattern matches there.
#[inline]
pub fn unmatched_terminal(grammar: &Grammar, input: &[u8], start: usize) -> usize {
    if start == input.len() { END_OF_INPUT } else { grammar.invalid }
}

impl Scanner {
    /// Runs the automaton from the state `first` until it dies, and returns its last match.
    #[inline]
    pub fn run_automaton(&mut self, grammar: &Grammar, first: usize, input: &[u8], start: usize) -> Lexeme {
        let mut terminal = unmatched_terminal(grammar, input, start);
        let mut end = start;
        let mut state = first;
        let mut at = start;
        while at < input.len() {
            state = next_state(grammar, state, input[at]);
            if state == DEAD_STATE {
                break;
            }
            at += 1;
            // In this loop no lookup waits for the one before it.
            while at < input.len() && next_state(grammar, state, input[at]) == state {
                at += 1;
            }
            if grammar.scan_accept[state] != grammar.invalid {
                terminal = grammar.scan_accept[state];
                end = at;
            }
        }
        self.stuck_at = at;
        Lexeme { terminal, start, end }
    }

    /// Where scanning starts.
    pub fn beginning(&mut self, grammar: &Grammar, input: &[u8]) -> usize {
        let start = first_byte(grammar, input);
        if grammar.preamble {
            return self.run_automaton(grammar, grammar.preamble_start, input, start).end;
        }
        start
    }

    /// The first token at or after `start`.
    #[inline]
    pub fn next_token(&mut self, grammar: &Grammar, input: &[u8], start: usize) -> Lexeme {
        let mut at = start;
        loop {
            let token = self.longest_match(grammar, START_STATE, input, at);
            if grammar.alone && token.terminal == grammar.opening {
                let closed = self.best_of_all(grammar, input, at);
                if closed.terminal != grammar.ignored {
                    return Lexeme {
                        terminal: closed.terminal.min(grammar.invalid),
                        start: at,
                        end: closed.end,
                    };
                }
                at = closed.end;
                continue;
            }
            if token.terminal != grammar.ignored {
                return token;
            }
            at = token.end;
        }
    }
}
