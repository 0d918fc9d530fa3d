//! The table of the LR method.

use bincode::{Decode, Encode};

use super::{PackedTable, RuleId, TerminalId};

/// State 0 is the start, and to reduce production 0 is to accept.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub struct LrTable {
    pub states: u32,
    /// By state and lookahead: [`LrAction::cell`]. A last column of zeros stands for text that is no token.
    pub actions: PackedTable,
    /// By state and left side.
    pub gotos: PackedTable,
    pub productions: Vec<LrProduction>,
}

/// The rules of a tree's productions, in pre-order, are a leftmost derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct LrProduction {
    pub left: u32,
    pub length: u32,
    pub rule: Option<RuleId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LrAction {
    Error,
    Shift(u32),
    Reduce(u32),
}

impl LrAction {
    pub const ACCEPT: Self = Self::Reduce(0);

    pub fn cell(self) -> u32 {
        match self {
            Self::Error => 0,
            Self::Shift(state) => 2 * state + 1,
            Self::Reduce(production) => 2 * production + 2,
        }
    }

    #[inline]
    pub fn from_cell(cell: u32) -> Self {
        match cell {
            0 => Self::Error,
            _ if cell % 2 == 1 => Self::Shift(cell / 2),
            _ => Self::Reduce(cell / 2 - 1),
        }
    }
}

impl LrTable {
    #[inline]
    pub fn action(&self, state: u32, lookahead: TerminalId) -> LrAction {
        LrAction::from_cell(self.actions.get(state as usize, lookahead.index()))
    }

    /// Takes a step that consumes nothing. `None` if the next is none such, or would empty `stack`.
    pub fn idle_step(&self, stack: &mut Vec<u32>, lookahead: TerminalId) -> Option<()> {
        match self.action(*stack.last()?, lookahead) {
            LrAction::Shift(state) if lookahead == TerminalId::END => stack.push(state),
            LrAction::Reduce(production @ 1..) => {
                let LrProduction { left, length, .. } = self.productions[production as usize];
                let below = stack.len().checked_sub(length as usize + 1)?;
                stack.truncate(below + 1);
                stack.push(self.gotos.get(stack[below] as usize, left as usize));
            }
            _ => return None,
        }
        Some(())
    }
}
