//! Counts the steps since input was last consumed.

use crate::parsers::common::outcome::Failure;
use crate::tables::{Definition, IDLE_STEPS_PER_ENTRY, Limit};

pub(crate) struct LoopGuard {
    /// The limit while the stack is empty.
    least: usize,
    offset: usize,
    steps: usize,
    limit: usize,
}

impl LoopGuard {
    /// Allows the sum of `limits`.
    pub fn new(grammar: &Definition, limits: &[Limit]) -> Self {
        let least = limits.iter().map(|&limit| grammar.limits.get(limit)).sum();
        Self { least, offset: usize::MAX, steps: 0, limit: 0 }
    }

    /// Counts a step before the lookahead at `offset`, with this many `entries` on the stack.
    #[inline]
    pub fn count(&mut self, offset: usize, entries: usize) -> Result<(), Failure> {
        if self.offset != offset {
            (self.offset, self.steps, self.limit) = (offset, 0, self.least + IDLE_STEPS_PER_ENTRY * entries);
        }
        self.steps += 1;
        if self.steps > self.limit { Err(Failure::Idle(self.limit)) } else { Ok(()) }
    }
}
