//! Keeps searches down the stack short.

use crate::NONE;
use crate::grammar::Grammar;

/// A search that passed a landmark.
#[derive(Default)]
pub struct Passage {
    terminal: usize,
    height: usize,
    state: usize,
    /// Until the search ends, the landmark that it passed before this one.
    answer: usize,
}

/// What searches down the stack have found. A list that is still open may put the answer to whether a terminal
/// can come at the bottom. So a search notes it at each landmark that it passes, and the next stops at the first.
#[derive(Default)]
pub struct StackMemo {
    /// By landmark, from the bottom. Only the first `count` are in use.
    passages: Vec<Vec<Passage>>,
    count: usize,
    /// The lowest landmark whose last passage lacks its answer, counted from 1.
    unanswered: usize,
}

/// How many entries of the stack lie between two landmarks.
#[inline]
fn landmark_stride(grammar: &Grammar) -> usize {
    grammar.invalid + 16
}

impl StackMemo {
    #[inline]
    pub fn forget_above(&mut self, grammar: &Grammar, height: usize) {
        if self.count * landmark_stride(grammar) > height {
            self.count = height / landmark_stride(grammar);
        }
    }

    /// The answer of a search that goes from `above` entries down to `height`, in `state`, or `NONE`.
    #[inline]
    pub fn recall(
        &mut self,
        grammar: &Grammar,
        terminal: usize,
        above: usize,
        height: usize,
        state: usize,
    ) -> usize {
        let stride = landmark_stride(grammar);
        let landmark = (height + stride - 1) / stride;
        if landmark == 0 || landmark * stride >= above {
            return NONE;
        }
        self.pass(landmark, terminal, height, state)
    }

    /// Returns the answer noted at a landmark, or else leaves room for it and returns `NONE`.
    fn pass(&mut self, landmark: usize, terminal: usize, height: usize, state: usize) -> usize {
        while self.count < landmark {
            if self.count == self.passages.len() {
                self.passages.push(Vec::new());
            }
            self.passages[self.count].clear();
            self.count += 1;
        }
        let passages = &mut self.passages[landmark - 1];
        let last = passages.len();
        for index in 0..last {
            let earlier = &passages[index];
            if earlier.terminal == terminal && earlier.height == height && earlier.state == state {
                return earlier.answer;
            }
        }
        passages.push(Passage::default());
        let passage = &mut passages[last];
        passage.terminal = terminal;
        passage.height = height;
        passage.state = state;
        passage.answer = self.unanswered;
        self.unanswered = landmark;
        NONE
    }

    /// Notes the answer at each landmark that the search has passed.
    #[inline]
    pub fn conclude(&mut self, answer: usize) {
        while self.unanswered != 0 {
            let passages = &mut self.passages[self.unanswered - 1];
            let last = passages.len() - 1;
            self.unanswered = passages[last].answer;
            passages[last].answer = answer;
        }
    }
}
