//! What searches down a parser's stack have found.
//!
//! A contextual scanner asks whether a terminal can come, and a list that is still open may put the
//! answer at the bottom of the stack. So a search notes its answer at each landmark that it passes, and
//! the next one stops at the first of those.

use std::cell::RefCell;

use crate::tables::TerminalId;

#[derive(Clone, Copy, Default)]
struct Note {
    /// Where the search was when it passed, and in which state.
    place: (usize, u32),
    answer: usize,
}

pub(crate) struct Landmarks {
    /// The entries from one landmark to the next, and the notes at each. A power of two.
    stride: usize,
    /// By landmark and terminal, so they are no more than the entries that they speak of.
    notes: RefCell<Vec<Note>>,
}

/// One search, for one terminal.
pub(crate) struct Search<'a> {
    landmarks: &'a Landmarks,
    terminal: TerminalId,
    /// The last note that lacks its answer, counted from 1. In its place it has the one before.
    open: usize,
}

impl Landmarks {
    pub fn new(terminals: usize) -> Self {
        Self { stride: terminals.next_power_of_two(), notes: RefCell::default() }
    }

    /// The stack has been popped to `height`.
    #[inline(always)]
    pub fn forget_above(&mut self, height: usize) {
        let notes = self.notes.get_mut();
        if notes.len() > height {
            notes.truncate(height & !(self.stride - 1));
        }
    }

    #[inline(always)]
    pub fn search(&self, terminal: TerminalId) -> Search<'_> {
        Search { landmarks: self, terminal, open: 0 }
    }
}

impl Search<'_> {
    /// The answer, if it is known, of a search that goes from `from` entries down to `height`, in `state`.
    #[inline(always)]
    pub fn recall(&mut self, from: usize, height: usize, state: u32) -> Option<usize> {
        let landmark = (height.checked_sub(1)? | (self.landmarks.stride - 1)) + 1;
        if landmark < from { self.pass(landmark, (height, state)) } else { None }
    }

    #[inline(never)]
    fn pass(&mut self, landmark: usize, place: (usize, u32)) -> Option<usize> {
        let mut notes = self.landmarks.notes.borrow_mut();
        if notes.len() < landmark {
            notes.resize(landmark, Note::default());
        }
        let index = landmark - self.landmarks.stride + self.terminal.index();
        if notes[index].place == place {
            return Some(notes[index].answer);
        }
        notes[index] = Note { place, answer: std::mem::replace(&mut self.open, index + 1) };
        None
    }

    /// Notes `answer` at the landmarks passed. It must depend on nothing but the stack beneath them.
    #[inline(always)]
    pub fn conclude(&mut self, answer: usize) {
        while self.open != 0 {
            let note = &mut self.landmarks.notes.borrow_mut()[self.open - 1];
            self.open = std::mem::replace(&mut note.answer, answer);
        }
    }
}
