//! Runs the LR machine for a tree alone. It runs no actions, so nothing waits.
//!
//! It does not fold either: folds that come from a file of format 1 lose the derivation.

use super::dense::{Dense, SHIFT, SLOW};
use super::machine::LrMachine;
use crate::input::Window;
use crate::results::tree::Forest;
use crate::tables::LrAction;

impl LrMachine<'_> {
    /// `window` is the whole input. `None` for any failure.
    pub fn grow(&mut self, window: &Window, forest: &mut Forest) -> Option<()> {
        let dense = self.dense(true, window);
        while self.look_ahead(window) {
            if let Some(dense) = dense.filter(|_| self.cursor.failed_states.is_empty()) {
                match self.grammar.tables.grammar.is_contextual {
                    true => self.grow_quickly::<true>(dense, window, forest)?,
                    false => self.grow_quickly::<false>(dense, window, forest)?,
                }
                if self.cursor.starved {
                    continue;
                }
            }
            self.check_limits(window).ok()?;
            let token = self.cursor.lookahead;
            match self.table.action(self.stack.top(), token.terminal) {
                LrAction::Error | LrAction::Refuse => return None,
                LrAction::ACCEPT => return Some(()),
                LrAction::Shift(edge) => {
                    self.stack.shift(self.table.edges[edge as usize].state);
                    self.cursor.advance();
                    let Window { offset, .. } = *window;
                    forest.shift(token.terminal.index(), offset + token.start, offset + token.end);
                }
                LrAction::Reduce(number) => {
                    let production = &self.table.productions[number as usize];
                    let length = production.length();
                    let state = self.table.goto(self.stack.below(length)?, production.left).state;
                    self.stack.reduce::<true>(length, state);
                    forest.reduce(number as usize, length)?;
                }
            }
        }
        None
    }

    /// Returns when the step above must run, or when the lookahead is due.
    #[inline(never)]
    fn grow_quickly<const CONTEXTUAL: bool>(
        &mut self,
        dense: &Dense,
        window: &Window,
        forest: &mut Forest,
    ) -> Option<()> {
        let (scanner, text, offset) = (&self.grammar.scanner, (window.bytes, window.complete), window.offset);
        let (mut state, mut lookahead) = (self.stack.top(), self.cursor.lookahead);
        while self.stack.is_ready() {
            let cell = dense.cell(state, lookahead.terminal);
            if cell.length == SHIFT {
                state = cell.target;
                self.stack.shift(state);
                forest.shift(lookahead.terminal.index(), offset + lookahead.start, offset + lookahead.end);
                let can_come = |terminal| self.stack.can_come(self.table, terminal);
                let failed_states = &mut self.cursor.failed_states;
                match scanner.in_sprint::<CONTEXTUAL>(text, lookahead.end, &can_come, failed_states) {
                    Ok(lexeme) => lookahead = lexeme,
                    Err(start) => {
                        (lookahead.start, self.cursor.starved) = (start, true);
                        break;
                    }
                }
            } else if cell.length != SLOW {
                state = dense.goto(self.stack.below(cell.length.into())?, cell.target);
                self.stack.reduce::<CONTEXTUAL>(cell.length.into(), state);
                forest.reduce(cell.operand.into(), cell.length.into())?;
            } else {
                break;
            }
        }
        self.cursor.lookahead = lookahead;
        Some(())
    }
}
