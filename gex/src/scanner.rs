//! The LPM scanner: one DFA, laid out for speed when a grammar is loaded.

use crate::tables::{Accept, Definition, Dfa, TerminalId};

/// In a state's last cell, where an accepting state has its terminal.
const NOTHING: u32 = u32::MAX;
const IGNORED: u32 = u32::MAX - 1;

/// A token by its place in the window.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub terminal: TerminalId,
    pub start: usize,
    pub end: usize,
}

/// A state is the offset of its row, which has a cell per byte class and then what the state accepts.
#[derive(Debug)]
pub(crate) struct Scanner {
    classes: [u8; 256],
    rows: Vec<u32>,
    class_count: usize,
    invalid: TerminalId,
}

/// What one run of the DFA found.
pub(crate) struct Attempt {
    /// What the last accepting state accepted, and where.
    accepted: Option<(u32, usize)>,
    /// The byte that the DFA could not take, or the end of the text.
    pub stuck_at: usize,
}

impl Scanner {
    pub fn new(dfa: &Dfa, grammar: &Definition) -> Self {
        let class_count = dfa.class_count();
        let row_length = class_count as u32 + 1;
        let mut rows = Vec::with_capacity(dfa.accepts.len() * row_length as usize);
        for (state, accept) in dfa.accepts.iter().enumerate() {
            rows.extend((0..class_count).map(|class| dfa.transitions.get(state, class) * row_length));
            rows.push(match accept {
                Accept::Nothing => NOTHING,
                Accept::Ignored => IGNORED,
                Accept::Token(terminal) => terminal.0,
            });
        }
        let classes = std::array::from_fn(|byte| dfa.classes[byte]);
        Self { classes, rows, class_count, invalid: grammar.invalid_terminal() }
    }

    #[inline(always)]
    fn start(&self) -> usize {
        Dfa::START * (self.class_count + 1)
    }

    #[inline(always)]
    fn next(&self, state: usize, byte: u8) -> usize {
        self.rows[state + usize::from(self.classes[usize::from(byte)])] as usize
    }

    #[inline(always)]
    fn accepted(&self, state: usize) -> u32 {
        self.rows[state + self.class_count]
    }

    /// The first token at or after `start`. If the text is not `complete` and more of it could
    /// change the answer, gives instead the place to scan from once there is more.
    #[inline(always)]
    pub fn scan(&self, text: &[u8], mut start: usize, complete: bool) -> Result<Lexeme, usize> {
        loop {
            // Nearly always the state that the DFA dies in is the accepting one, so no other is remembered.
            let mut state = self.start();
            let mut end = start;
            while let Some(&byte) = text.get(end) {
                let next = self.next(state, byte);
                if next == Dfa::DEAD {
                    break;
                }
                end += 1;
                if next == state {
                    // With the state fixed, no load waits for the one before it.
                    end += text[end..].iter().take_while(|&&byte| self.next(state, byte) == state).count();
                }
                state = next;
            }
            if end == text.len() && !complete {
                return Err(start);
            }
            let mut accepted = self.accepted(state);
            if accepted == NOTHING {
                (accepted, end) = self.back_up(text, start);
            }
            if accepted != IGNORED {
                return Ok(Lexeme { terminal: TerminalId(accepted), start, end });
            }
            start = end;
        }
    }

    #[cold]
    fn back_up(&self, text: &[u8], start: usize) -> (u32, usize) {
        let otherwise = if start == text.len() { TerminalId::END } else { self.invalid };
        self.attempt(text, start).accepted.unwrap_or((otherwise.0, start))
    }

    pub fn attempt(&self, text: &[u8], start: usize) -> Attempt {
        let mut attempt = Attempt { accepted: None, stuck_at: start };
        let mut state = self.start();
        for &byte in &text[start..] {
            state = self.next(state, byte);
            if state == Dfa::DEAD {
                break;
            }
            attempt.stuck_at += 1;
            if self.accepted(state) != NOTHING {
                attempt.accepted = Some((self.accepted(state), attempt.stuck_at));
            }
        }
        attempt
    }
}
