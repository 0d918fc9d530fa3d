//! The hot loop of the LR machine, over a table that is not packed. It runs while nothing waits, or
//! for a listener that wants rules, while everything does.

use std::collections::HashMap;

use super::LrMachine;
use crate::input::Window;
use crate::listener::Listener;
use crate::outcome::Failure;
use crate::tables::{Action, LrAction, LrTable, TerminalId};

/// In place of a length.
const SHIFT: u16 = u16::MAX;
const SLOW: u16 = u16::MAX - 1;

#[derive(Clone, Copy, Debug)]
struct Cell {
    /// How many states a reduction pops.
    length: u16,
    /// An index into [`Dense::actions`].
    actions: u16,
    /// The state to shift. For a reduction the left side, or with rule marks the production.
    target: u32,
}

#[derive(Debug)]
pub(crate) struct Dense {
    /// A row of each has 2 to this power cells.
    cell_shift: u32,
    goto_shift: u32,
    cells: Vec<Cell>,
    gotos: Vec<u32>,
    /// The first is empty.
    actions: Vec<Vec<Action>>,
}

impl Dense {
    /// More than this are never built.
    pub const MOST_CELLS: usize = 16 << 20;

    pub fn cell_count(table: &LrTable, terminals: usize) -> usize {
        (table.states as usize).saturating_mul(terminals + table.lefts())
    }

    /// With `marked`, it has no folds, and leaves all actions to wait.
    pub fn new(table: &LrTable, terminals: usize, marked: bool) -> Self {
        let lefts = table.lefts();
        let [cell_shift, goto_shift] = [terminals + 1, lefts].map(|width| width.next_power_of_two().ilog2());
        let (mut actions, mut numbers) = (vec![Vec::new()], HashMap::from([(Vec::new(), 0)]));
        let mut cell = |state: u32, terminal: usize| {
            let lookahead = TerminalId::new(terminal.min(terminals));
            let action =
                if marked { table.action(state, lookahead) } else { table.folding_action(state, lookahead) };
            let (length, list, target) = match action {
                LrAction::Error | LrAction::Refuse | LrAction::ACCEPT => return None,
                LrAction::Shift(_) if terminal == TerminalId::END.index() => return None,
                LrAction::Shift(edge) => {
                    let edge = &table.edges[edge as usize];
                    (SHIFT, if marked { Vec::new() } else { edge.actions.clone()? }, edge.state)
                }
                LrAction::Reduce(number) => {
                    let production = &table.productions[number as usize];
                    let length = u16::try_from(production.length()).ok().filter(|&length| length < SLOW)?;
                    if marked {
                        return Some(Cell { length, actions: 0, target: number });
                    }
                    let before = if length > 0 {
                        &[][..]
                    } else {
                        table.goto(state, production.left).actions.as_deref()?
                    };
                    (length, [before, production.last_gap()].concat(), production.left)
                }
            };
            let number = *numbers.entry(list).or_insert_with_key(|list| {
                actions.push(list.clone());
                actions.len() - 1
            });
            Some(Cell { length, actions: number.try_into().ok()?, target })
        };
        let (mut cells, mut gotos) = (Vec::new(), Vec::new());
        for state in 0..table.states {
            let slow = Cell { length: SLOW, actions: 0, target: 0 };
            cells.extend((0..1 << cell_shift).map(|terminal| cell(state, terminal).unwrap_or(slow)));
            gotos.extend((0..lefts as u32).map(|left| table.goto(state, left).state));
            gotos.resize((state as usize + 1) << goto_shift, 0);
        }
        Self { cell_shift, goto_shift, cells, gotos, actions }
    }
}

impl LrMachine<'_> {
    /// Returns when the machine's own step must run, or when the lookahead is due.
    #[inline(never)]
    pub(super) fn sprint<L: Listener, const CONTEXTUAL: bool>(
        &mut self,
        dense: &Dense,
        window: &Window,
        listener: &mut L,
    ) -> Result<(), Failure> {
        let (grammar, text, complete) = (self.grammar, window.bytes, window.complete);
        let (mut state, mut lookahead) = (self.stack.top(), self.cursor.lookahead);
        let result = loop {
            if !self.stack.is_ready() || L::RULES && !self.waiting.has_room() {
                break Ok(());
            }
            let cell = dense.cells[((state as usize) << dense.cell_shift) + lookahead.terminal.index()];
            if !L::RULES && cell.actions != 0 {
                let told = match dense.actions[usize::from(cell.actions)][..] {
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
                let scanned = if CONTEXTUAL {
                    let can_come = |terminal| self.stack.can_come(self.table, terminal);
                    grammar.scanner.scan_carefully(
                        (text, complete),
                        lookahead.end,
                        &can_come,
                        &mut self.cursor.doomed,
                    )
                } else {
                    grammar.scanner.scan(text, lookahead.end, complete)
                };
                match scanned {
                    Ok(lexeme) => lookahead = lexeme,
                    Err(start) => {
                        (lookahead.start, self.cursor.starved) = (start, true);
                        break Ok(());
                    }
                }
            } else if cell.length != SLOW
                && let Some(below) = self.stack.below(cell.length.into())
            {
                let mut left = cell.target;
                if L::RULES {
                    let production = &self.table.productions[cell.target as usize];
                    self.waiting.reduce(production, self.marked_rule::<L>(production));
                    left = production.left;
                }
                state = dense.gotos[((below as usize) << dense.goto_shift) + left as usize];
                self.stack.reduce::<CONTEXTUAL>(cell.length.into(), state);
            } else {
                break Ok(());
            }
        };
        self.cursor.lookahead = lookahead;
        result
    }
}
