//! The stack of states, which can take back the reductions since the last shift.

use crate::parsers::common::stack_memo::StackMemo;
use crate::tables::{LrTable, TerminalId};

/// More reductions in a row are counted, as a forged table may never stop.
const UNCOUNTED_REDUCTIONS: usize = 1 << 16;

pub(super) struct Stack {
    /// What lies beyond `height` was popped, and is kept for [`Self::at_last_shift`].
    slots: Vec<u32>,
    height: usize,
    shifted_height: usize,
    /// Each slot that a reduction has written since then, and what it held.
    overwritten: Vec<(u32, u32)>,
    most_states: usize,
    stack_memo: StackMemo,
}

impl Stack {
    pub fn new(first_state: u32, most_states: usize, terminals: usize) -> Self {
        let stack_memo = StackMemo::new(terminals);
        Self {
            slots: vec![first_state],
            height: 1,
            shifted_height: 1,
            overwritten: Vec::new(),
            most_states,
            stack_memo,
        }
    }

    /// Each shift and reduction needs it. `None` if the stack is at its limit.
    pub fn make_room(&mut self) -> Option<()> {
        if self.height == self.slots.len() {
            (self.height <= self.most_states).then_some(())?;
            self.slots.resize((2 * self.height).min(self.most_states + 1), 0);
        }
        Some(())
    }

    /// Whether a step needs neither more room nor counting.
    #[inline(always)]
    pub fn is_ready(&self) -> bool {
        self.height < self.slots.len() && self.overwritten.len() < UNCOUNTED_REDUCTIONS
    }

    pub fn states(&self) -> &[u32] {
        &self.slots[..self.height]
    }

    #[inline(always)]
    pub fn top(&self) -> u32 {
        self.slots[self.height - 1]
    }

    /// The state that popping `count` uncovers. Only a forged table pops them all.
    #[inline(always)]
    pub fn below(&self, count: usize) -> Option<u32> {
        self.slots.get(self.height.wrapping_sub(count + 1)).copied()
    }

    #[inline(always)]
    pub fn shift(&mut self, state: u32) {
        self.put(self.height, state);
        self.shifted_height = self.height;
        self.overwritten.clear();
    }

    #[inline(always)]
    pub fn reduce<const CONTEXTUAL: bool>(&mut self, count: usize, state: u32) {
        let index = self.height - count;
        if CONTEXTUAL {
            self.stack_memo.forget_above(index);
        }
        let old = self.put(index, state);
        self.overwritten.push((index as u32, old));
    }

    #[inline(always)]
    fn put(&mut self, index: usize, state: u32) -> u32 {
        self.height = index + 1;
        std::mem::replace(&mut self.slots[index], state)
    }

    #[inline(always)]
    pub fn can_come(&self, table: &LrTable, terminal: TerminalId) -> bool {
        let mut search = self.stack_memo.search(terminal);
        let recall = |from, height, state| search.recall(from, height, state).map(|answer| answer == 1);
        let can_come = table.recalled_can_come(self.states(), terminal, recall);
        search.conclude(can_come.into());
        can_come
    }

    pub fn at_last_shift(&self) -> Vec<u32> {
        let mut slots = self.slots.clone();
        self.overwritten.iter().rev().for_each(|&(index, old)| slots[index as usize] = old);
        slots.truncate(self.shifted_height);
        slots
    }
}
