//! The LR table unpacked, for the hot loop.

use std::collections::HashMap;

use crate::tables::{Action, LrAction, LrTable, TerminalId};

/// In place of a length.
pub(super) const SHIFT: u16 = u16::MAX;
pub(super) const SLOW: u16 = u16::MAX - 1;

#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    /// How many states a reduction pops.
    pub length: u16,
    /// An index into [`Dense::actions`]. With rule marks it is the production to reduce.
    pub operand: u16,
    /// The state to shift, or the left side of a reduction.
    pub target: u32,
}

#[derive(Debug)]
pub(super) struct Dense {
    /// A row of each has 2 to this power cells.
    cell_shift: u32,
    goto_shift: u32,
    cells: Vec<Cell>,
    gotos: Vec<u32>,
    /// The first is empty.
    pub actions: Vec<Vec<Action>>,
}

impl Dense {
    /// More than this are never built.
    pub const MOST_CELLS: usize = 16 << 20;

    pub fn cell_count(table: &LrTable, terminals: usize) -> usize {
        (table.states as usize).saturating_mul(terminals + table.lefts())
    }

    #[inline(always)]
    pub fn cell(&self, state: u32, lookahead: TerminalId) -> Cell {
        self.cells[((state as usize) << self.cell_shift) + lookahead.index()]
    }

    #[inline(always)]
    pub fn goto(&self, state: u32, left: u32) -> u32 {
        self.gotos[((state as usize) << self.goto_shift) + left as usize]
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
                        return Some(Cell {
                            length,
                            operand: number.try_into().ok()?,
                            target: production.left,
                        });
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
            Some(Cell { length, operand: number.try_into().ok()?, target })
        };
        let (mut cells, mut gotos) = (Vec::new(), Vec::new());
        for state in 0..table.states {
            let slow = Cell { length: SLOW, operand: 0, target: 0 };
            cells.extend((0..1 << cell_shift).map(|terminal| cell(state, terminal).unwrap_or(slow)));
            gotos.extend((0..lefts as u32).map(|left| table.goto(state, left).state));
            gotos.resize((state as usize + 1) << goto_shift, 0);
        }
        Self { cell_shift, goto_shift, cells, gotos, actions }
    }
}
