//! The hot loop of the LR machine. It runs while nothing waits, or for a listener that wants rules, while
//! everything does.

use super::dense::{Dense, SHIFT, SLOW};
use super::machine::LrMachine;
use crate::input::Window;
use crate::parsers::common::outcome::Failure;
use crate::results::listener::Listener;
use crate::tables::Action;

impl LrMachine<'_> {
    /// Returns when the machine's own step must run, or when the lookahead is due.
    #[inline(never)]
    pub(super) fn run_fast_path<L: Listener, const CONTEXTUAL: bool>(
        &mut self,
        dense: &Dense,
        window: &Window,
        listener: &mut L,
    ) -> Result<(), Failure> {
        let (grammar, text) = (self.grammar, (window.bytes, window.complete));
        let (mut state, mut lookahead) = (self.stack.top(), self.cursor.lookahead);
        let result = loop {
            if !self.stack.is_ready() || L::RULES && !self.waiting.has_room() {
                break Ok(());
            }
            let cell = dense.cell(state, lookahead.terminal);
            if !L::RULES && cell.operand != 0 {
                let told = match dense.actions[usize::from(cell.operand)][..] {
                    [Action::Call(func)] => {
                        listener.call(&grammar.tables.grammar.funcs[func]).map_err(Failure::Stopped)
                    }
                    ref actions => self.act(actions, window, listener),
                };
                if told.is_err() {
                    break told;
                }
            }
            if cell.length == SHIFT {
                state = cell.target;
                self.stack.shift(state);
                if L::RULES {
                    self.waiting.shift(self.cursor.matched, lookahead);
                }
                self.cursor.matched = lookahead;
                if !L::RULES
                    && let Err(stop) = listener.token(grammar.token(window, lookahead))
                {
                    break Err(Failure::Stopped(stop));
                }
                let can_come = |terminal| self.stack.can_come(self.table, terminal);
                match grammar.scanner.in_sprint::<CONTEXTUAL>(
                    text,
                    lookahead.end,
                    &can_come,
                    &mut self.cursor.failed_states,
                ) {
                    Ok(lexeme) => lookahead = lexeme,
                    Err(start) => {
                        (lookahead.start, self.cursor.starved) = (start, true);
                        break Ok(());
                    }
                }
            } else if cell.length != SLOW
                && let Some(below) = self.stack.below(cell.length.into())
            {
                if L::RULES {
                    let production = &self.table.productions[usize::from(cell.operand)];
                    self.waiting.reduce(production, self.marked_rule::<L>(production));
                }
                state = dense.goto(below, cell.target);
                self.stack.reduce::<CONTEXTUAL>(cell.length.into(), state);
            } else {
                break Ok(());
            }
        };
        self.cursor.lookahead = lookahead;
        result
    }
}
