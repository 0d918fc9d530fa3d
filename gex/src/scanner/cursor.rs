//! A machine's place in the window of input.

use crate::input::Window;
use crate::scanner::{FailedStates, Lexeme, Scanner};
use crate::tables::TerminalId;

#[derive(Clone)]
pub(crate) struct Cursor {
    /// The token last matched, and the next. While `starved`, only the next one's `start` counts.
    pub matched: Lexeme,
    pub lookahead: Lexeme,
    pub starved: bool,
    pub failed_states: FailedStates,
}

impl Cursor {
    pub fn new() -> Self {
        Self {
            matched: Lexeme::NOTHING,
            lookahead: Lexeme::NOTHING,
            starved: true,
            failed_states: FailedStates::default(),
        }
    }

    /// Matches the lookahead, and leaves the next one due.
    #[inline(always)]
    pub fn advance(&mut self) {
        self.matched = self.lookahead;
        (self.lookahead.start, self.starved) = (self.matched.end, true);
    }

    /// Scans the lookahead if it is due. Returns whether there is one.
    #[inline(always)]
    pub fn look_ahead(
        &mut self,
        scanner: &Scanner,
        window: &Window,
        can_come: &dyn Fn(TerminalId) -> bool,
    ) -> bool {
        if self.starved {
            match scanner.next(window, self.lookahead.start, can_come, &mut self.failed_states) {
                Ok(lexeme) => (self.lookahead, self.starved) = (lexeme, false),
                Err(start) => self.lookahead.start = start,
            }
        }
        !self.starved
    }

    /// Follows the window, from whose start `count` bytes were dropped.
    pub fn shift(&mut self, count: usize) {
        self.matched.shift(count);
        self.lookahead.shift(count);
        self.failed_states.shift(count);
    }

    /// The first byte of the window that must stay. The token last matched is given up once it lies
    /// more than `reach` behind, unless it `is_awaited` by an action.
    pub fn first_needed(&self, reach: usize, is_awaited: bool) -> usize {
        let is_near = self.lookahead.start - self.matched.end <= reach;
        if is_awaited || is_near { self.matched.start } else { self.lookahead.start }
    }
}
