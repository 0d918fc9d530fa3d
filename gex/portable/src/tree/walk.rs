//! Walks a tree without a stack, and finds the lines and columns of its nodes.

use crate::NONE;
use crate::grammar::Grammar;
use crate::text::position::{Place, place_after};
use crate::text::unicode::first_byte;
use crate::tree::nodes::{FlatTree, NODE_SIZE};

/// A step of a walk is a node to enter it, or a node plus this to leave it.
pub const NODE_LEAVE: usize = 1;
/// A tree notes the line and column after each stretch of so many bytes, once one is asked for.
pub const NODE_STRETCH: usize = 1024;

impl FlatTree {
    /// The step that follows `step` in a walk that began by entering `top`, or `NONE` at its end.
    #[inline]
    pub fn next_step(&self, grammar: &Grammar, top: usize, step: usize) -> usize {
        debug_assert!(!grammar.finite);
        let node = step - (step & NODE_LEAVE);
        let after = self.after(grammar, node);
        if step == node {
            return if after > node + NODE_SIZE { node + NODE_SIZE } else { node + NODE_LEAVE };
        }
        if node == top {
            return NONE;
        }
        let parent = self.parent(grammar, node);
        if after < self.after(grammar, parent) { after } else { parent + NODE_LEAVE }
    }
}

/// Where `end` is, if `start` is at this line and column. Either may lie within a character.
pub fn locate_from(
    grammar: &Grammar,
    input: &[u8],
    start: usize,
    line: u64,
    column: u64,
    end: usize,
) -> Place {
    debug_assert!(!grammar.finite);
    let first = start.max(first_byte(grammar, input)).min(end);
    place_after(Place { line, column }, input, first, end)
}
