//! The hot loop of the LR machine, over a table that is not packed. It runs while nothing waits.

use std::collections::HashMap;

use super::LrMachine;
use crate::input::Window;
use crate::listener::Listener;
use crate::outcome::Failure;
use crate::tables::{Action, LrAction, LrTable, TerminalId};

/// Up to this many cells are built at once; more only for an input that is long enough to repay them.
const ALWAYS_BUILT: usize = 20_000;
const NEVER_BUILT: usize = 16 << 20;

/// In place of a length.
const SHIFT: u16 = u16::MAX;
const SLOW: u16 = u16::MAX - 1;

#[derive(Clone, Copy, Debug)]
struct Cell {
    /// How many states a reduction pops.
    length: u16,
    /// An index into [`Dense::actions`].
    actions: u16,
    /// The state to shift, or the left side.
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
    pub fn is_worthwhile(table: &LrTable, terminals: usize, input_length: usize) -> bool {
        (table.states as usize).saturating_mul(terminals + table.lefts())
            <= input_length.clamp(ALWAYS_BUILT, NEVER_BUILT)
    }

    pub fn new(table: &LrTable, terminals: usize) -> Self {
        let lefts = table.lefts();
        let [cell_shift, goto_shift] = [terminals + 1, lefts].map(|width| width.next_power_of_two().ilog2());
        let (mut actions, mut numbers) = (vec![Vec::new()], HashMap::from([(Vec::new(), 0)]));
        let mut cell = |state: u32, terminal: usize| {
            let action = table.folding_action(state, TerminalId::new(terminal.min(terminals)));
            let (length, list, target) = match action {
                LrAction::Error | LrAction::Refuse | LrAction::ACCEPT => return None,
                LrAction::Shift(_) if terminal == TerminalId::END.index() => return None,
                LrAction::Shift(edge) => {
                    let edge = &table.edges[edge as usize];
                    (SHIFT, edge.actions.clone()?, edge.state)
                }
                LrAction::Reduce(production) => {
                    let production = &table.productions[production as usize];
                    let length = u16::try_from(production.length()).ok().filter(|&length| length < SLOW)?;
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
    pub(super) fn sprint<L: Listener>(
        &mut self,
        dense: &Dense,
        window: &Window,
        listener: &mut L,
    ) -> Result<(), Failure> {
        let (grammar, text, complete) = (self.grammar, window.bytes, window.complete);
        let (mut state, mut lookahead) = (self.stack.top(), self.cursor.lookahead);
        let result = loop {
            if !self.stack.is_ready() {
                break Ok(());
            }
            let cell = dense.cells[((state as usize) << dense.cell_shift) + lookahead.terminal.index()];
            if cell.actions != 0 {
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
                self.cursor.matched = lookahead;
                if let Err(stop) = listener.token(grammar.token(window, lookahead)) {
                    break Err(Failure::Stopped(stop));
                }
                match grammar.scanner.scan(text, lookahead.end, complete) {
                    Ok(lexeme) => lookahead = lexeme,
                    Err(start) => {
                        (lookahead.start, self.cursor.starved) = (start, true);
                        break Ok(());
                    }
                }
            } else if cell.length != SLOW
                && let Some(below) = self.stack.below(cell.length.into())
            {
                state = dense.gotos[((below as usize) << dense.goto_shift) + cell.target as usize];
                self.stack.reduce(cell.length.into(), state);
            } else {
                break Ok(());
            }
        };
        self.cursor.lookahead = lookahead;
        result
    }
}
