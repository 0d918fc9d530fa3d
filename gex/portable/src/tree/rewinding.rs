//! Takes an unfinished tree back to how it was after one of its tokens.

use crate::grammar::Grammar;
use crate::tree::bottom_up::{
    BRANCH_FIRST, BRANCH_SIZE, Forest, SHAPE_GROUP, SHAPE_LOOP_END, SHAPE_OPEN_NODE,
};
use crate::tree::builder::TreeBuilder;
use crate::tree::nodes::{NODE_PARENT, NODE_SIZE};

impl Forest {
    /// Keeps the branches, which a parser will pass again.
    pub fn start_over(&mut self, grammar: &Grammar) {
        self.first_leaves.clear();
        self.replayed = 0;
        if grammar.has_open_nodes {
            self.open_branches.clear();
        }
    }

    /// Passes what a reduction before the leaf `end` has built. Returns the leaf that comes next.
    pub fn reduce_again(&mut self, grammar: &Grammar, production: usize, end: usize) -> usize {
        let length = grammar.production_length[production];
        let shape = grammar.production_shape[production];
        if length == 0 {
            self.first_leaves.push(end as u32);
        } else {
            self.first_leaves.truncate(self.first_leaves.len() + 1 - length);
        }
        let first = self.first_leaves[self.first_leaves.len() - 1] as usize;
        if grammar.has_open_nodes && shape == SHAPE_LOOP_END {
            self.end_loop(first, end);
        } else if shape != SHAPE_GROUP && first == end {
            return end + NODE_SIZE;
        } else if shape != SHAPE_GROUP {
            if grammar.has_open_nodes && shape == SHAPE_OPEN_NODE {
                self.open_branches.push(self.replayed as u32);
            }
            self.replayed += BRANCH_SIZE;
        }
        end
    }
}

impl TreeBuilder {
    /// Drops all that came after the token `last`. Under `lr` that is each branch which has not been passed again.
    pub fn cut_after(&mut self, grammar: &Grammar, last: usize) {
        if grammar.lr {
            let mut branch = self.forest.replayed;
            while branch < self.forest.branches.len() {
                let first = self.forest.branches[branch + BRANCH_FIRST] as usize;
                self.flat.nodes[first + NODE_PARENT] -= NODE_SIZE as u32;
                branch += BRANCH_SIZE;
            }
            self.forest.branches.truncate(self.forest.replayed);
        } else {
            self.open = self.flat.nodes[last + NODE_PARENT] as usize;
            while grammar.has_empty_nodes
                && !self.childless.is_empty()
                && self.childless[self.childless.len() - 1] as usize > last
            {
                self.childless.truncate(self.childless.len() - 1);
            }
        }
        self.flat.nodes.truncate(last + NODE_SIZE);
    }
}
