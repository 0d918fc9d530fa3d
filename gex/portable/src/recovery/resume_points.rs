//! Copies of the stack that a program takes as it parses, so that the scout need not start at the beginning.

use crate::recovery::scout::{Scout, symbol_at};

/// The fewest bytes between two copies. The older one is then mostly far enough from an error.
const RESUME_DISTANCE: usize = 2048;

/// The stack at the start of a round of a loop, with the address at hand on top.
#[derive(Default)]
pub struct ResumePoint {
    stack: Vec<u32>,
    position: usize,
}

/// The last two such copies.
#[derive(Default)]
pub struct ResumePoints {
    /// Empty unless they are wanted.
    pair: Vec<ResumePoint>,
    newer: usize,
}

impl ResumePoints {
    pub fn want(&mut self) {
        self.pair.push(ResumePoint::default());
        self.pair.push(ResumePoint::default());
    }

    #[inline(always)]
    pub fn is_due(&self, position: usize) -> bool {
        !self.pair.is_empty() && position >= self.pair[self.newer].position + RESUME_DISTANCE
    }

    /// The stack is the first `height` entries of `stack`, and then `top`.
    pub fn save(&mut self, stack: &Vec<u32>, height: usize, top: usize, position: usize) {
        self.newer = 1 - self.newer;
        let point = &mut self.pair[self.newer];
        point.position = position;
        point.stack.clear();
        for entry in 0..height {
            point.stack.push(stack[entry]);
        }
        point.stack.push(top as u32);
    }
}

impl Scout {
    /// Goes on from the older copy, if there is one.
    pub fn resume_from_copy(&mut self, points: &ResumePoints) {
        if points.pair.is_empty() || points.pair[1 - points.newer].stack.is_empty() {
            return;
        }
        let point = &points.pair[1 - points.newer];
        self.pop_to(0);
        for entry in 0..point.stack.len() {
            self.push(point.stack[entry] as usize, symbol_at(0));
        }
        self.machine.script.position = point.position;
        self.is_resumed = true;
        self.has_copied_stack = true;
    }
}
