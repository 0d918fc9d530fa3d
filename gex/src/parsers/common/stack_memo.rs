//! What searches down a parser's stack have found.
//!
//! A contextual scanner asks whether a terminal can come, and a list that is still open may put the
//! answer at the bottom of the stack. So a search notes its answer at each checkpoint that it passes, and
//! the next one stops at the first of those.

use std::cell::RefCell;

use crate::tables::TerminalId;

/// What a search was for, and at which height and in which state it passed. An LR stack may be reduced in
/// several ways in turn, so a checkpoint keeps a note for each.
type Passage = (TerminalId, usize, u32);

struct Note {
    passage: Passage,
    answer: usize,
}

pub(crate) struct StackMemo {
    /// There are 2 to this power entries from one checkpoint to the next: enough to pay for a note per terminal.
    shift: u32,
    /// By checkpoint, from the lowest up.
    notes: RefCell<Vec<Vec<Note>>>,
}

/// One search, for one terminal.
pub(crate) struct Search<'a> {
    stack_memo: &'a StackMemo,
    terminal: TerminalId,
    /// The lowest checkpoint whose last note lacks its answer, counted from 1. In its place it has the one before.
    open: usize,
}

impl StackMemo {
    pub fn new(terminals: usize) -> Self {
        Self { shift: terminals.max(16).next_power_of_two().ilog2(), notes: RefCell::default() }
    }

    /// The stack has been popped to `height`.
    #[inline(always)]
    pub fn forget_above(&mut self, height: usize) {
        if self.notes.get_mut().len() > height >> self.shift {
            self.forget(height >> self.shift);
        }
    }

    #[cold]
    fn forget(&mut self, kept: usize) {
        self.notes.get_mut().truncate(kept);
    }

    #[inline(always)]
    pub fn search(&self, terminal: TerminalId) -> Search<'_> {
        Search { stack_memo: self, terminal, open: 0 }
    }
}

impl Search<'_> {
    /// The answer, if it is known, of a search that goes from `from` entries down to `height`, in `state`.
    #[inline(always)]
    pub fn recall(&mut self, from: usize, height: usize, state: u32) -> Option<usize> {
        let checkpoint = (height.checked_sub(1)? >> self.stack_memo.shift) + 1;
        if checkpoint << self.stack_memo.shift < from {
            self.pass(checkpoint, (self.terminal, height, state))
        } else {
            None
        }
    }

    #[inline(never)]
    fn pass(&mut self, checkpoint: usize, passage: Passage) -> Option<usize> {
        let mut all = self.stack_memo.notes.borrow_mut();
        if all.len() < checkpoint {
            all.resize_with(checkpoint, Vec::new);
        }
        let notes = &mut all[checkpoint - 1];
        let known = notes.iter().find(|note| note.passage == passage).map(|note| note.answer);
        if known.is_none() {
            notes.push(Note { passage, answer: std::mem::replace(&mut self.open, checkpoint) });
        }
        known
    }

    /// Notes `answer` at the checkpoints passed. It must depend on nothing but the stack beneath them.
    #[inline(always)]
    pub fn conclude(self, answer: usize) {
        let mut open = self.open;
        while open != 0 {
            let notes = &mut self.stack_memo.notes.borrow_mut()[open - 1];
            open = notes.last_mut().map_or(0, |note| std::mem::replace(&mut note.answer, answer));
        }
    }
}
