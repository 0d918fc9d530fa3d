//! Copies of the stack that a fast parse takes now and then, so that the scout need not start at the beginning.

use crate::recovery::scout::{Scout, symbol_at};

/// The fewest bytes between two copies. A copy that lies so far before an error is mostly far enough.
const RESUME_DISTANCE: u64 = 2048;

/// The stack between two tokens, with the address at hand on top.
#[derive(Default)]
pub struct ResumePoint {
    stack: Vec<u32>,
    offset: u64,
}

/// The last two such copies.
#[derive(Default)]
pub struct ResumePoints {
    /// Empty unless they are wanted.
    pair: Vec<ResumePoint>,
    newer: usize,
    /// Where the parse has failed.
    pub fault_offset: u64,
}

impl ResumePoints {
    pub fn want(&mut self) {
        self.pair.push(ResumePoint::default());
        self.pair.push(ResumePoint::default());
    }

    #[inline(always)]
    pub fn is_wanted(&self) -> bool {
        !self.pair.is_empty()
    }

    #[inline(always)]
    pub fn is_due(&self, offset: u64) -> bool {
        self.is_wanted() && offset >= self.pair[self.newer].offset + RESUME_DISTANCE
    }

    /// The stack is the first `height` entries of `stack`, and then `top`.
    pub fn save(&mut self, stack: &Vec<u32>, height: usize, top: usize, offset: u64) {
        self.newer = 1 - self.newer;
        let point = &mut self.pair[self.newer];
        point.offset = offset;
        point.stack.clear();
        for entry in 0..height {
            point.stack.push(stack[entry]);
        }
        point.stack.push(top as u32);
    }
}

impl Scout {
    /// Goes on from the last copy that is far enough before the fault. False if there is none.
    pub fn resume_from_copy(&mut self, input: &[u8], points: &ResumePoints) -> bool {
        if !points.is_wanted() {
            return false;
        }
        let slot = if points.is_due(points.fault_offset) { points.newer } else { 1 - points.newer };
        let point = &points.pair[slot];
        // A file may have changed since it was first read.
        if point.stack.is_empty() || point.offset > input.len() as u64 {
            return false;
        }
        self.pop_to(0);
        for entry in 0..point.stack.len() {
            self.push(point.stack[entry] as usize, symbol_at(0));
        }
        self.machine.script.position = point.offset as usize;
        self.is_resumed = true;
        true
    }
}
