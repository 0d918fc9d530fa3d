//! Builds a tree from the shifts and reductions of an LR parser.
//!
//! Such a parser learns of a rule only after its children. So it lists the leaves and the other nodes apart,
//! and counts the nodes that start at each leaf. That gives each its place in pre-order, once the input has
//! ended, in loops that have no branch to mispredict.

use crate::grammar::Grammar;
use crate::tree::builder::{LARGEST_WORD, TreeBuilder};
use crate::tree::nodes::{NODE_END, NODE_KIND, NODE_PARENT, NODE_SIZE, NODE_START};

/// The production is of a group, so its symbols are children of the rule around it.
pub const SHAPE_GROUP: usize = 0;
/// It makes a node of its symbols.
pub const SHAPE_NODE: usize = 1;
/// It is a fold. Its node goes on beyond its symbols, to the end of the loop.
pub const SHAPE_OPEN_NODE: usize = 2;
/// It ends a loop that may have such nodes, and makes none itself.
pub const SHAPE_LOOP_END: usize = 3;

/// The words of a branch: its kind, its first leaf, the leaf after its last, and how far before its first
/// leaf it stands in pre-order.
pub const BRANCH_KIND: usize = 0;
pub const BRANCH_FIRST: usize = 1;
pub const BRANCH_END: usize = 2;
const BRANCH_LEAD: usize = 3;
pub const BRANCH_SIZE: usize = 4;

/// What an LR parser has built besides the leaves. Those are in the tree, with their lead as their parent.
#[derive(Default)]
pub struct Forest {
    /// The nodes that have children.
    pub branches: Vec<u32>,
    /// By symbol on the parser's stack: its first leaf.
    pub first_leaves: Vec<u32>,
    /// The branches whose loop has not yet ended.
    pub open_branches: Vec<u32>,
    /// While a parser passes the branches again: the next one.
    pub replayed: usize,
    /// By leaf: the node that it becomes.
    places: Vec<u32>,
}

impl Forest {
    pub fn clear(&mut self, grammar: &Grammar) {
        self.branches.clear();
        self.first_leaves.clear();
        if grammar.has_open_nodes {
            self.open_branches.clear();
        }
    }

    /// Ends the open branches that start at the leaf `first` or later.
    #[inline]
    pub fn end_loop(&mut self, first: usize, end: usize) {
        let mut count = self.open_branches.len();
        while count > 0 {
            let branch = self.open_branches[count - 1] as usize;
            if (self.branches[branch + BRANCH_FIRST] as usize) < first {
                break;
            }
            self.branches[branch + BRANCH_END] = end as u32;
            count -= 1;
        }
        self.open_branches.truncate(count);
    }
}

impl TreeBuilder {
    #[inline(always)]
    pub fn shift(&mut self, terminal: usize, start: usize, end: usize) {
        self.forest.first_leaves.push(self.flat.nodes.len() as u32);
        self.flat.nodes.extend_from_slice(&[terminal as u32, start as u32, end as u32, 0]);
    }

    #[inline(always)]
    pub fn reduce(&mut self, grammar: &Grammar, production: usize) {
        let length = grammar.production_length[production];
        let shape = grammar.production_shape[production];
        let end = self.flat.nodes.len();
        if length == 0 {
            self.forest.first_leaves.push(end as u32);
        } else if length > 1 {
            self.forest.first_leaves.truncate(self.forest.first_leaves.len() + 1 - length);
        }
        if shape == SHAPE_GROUP {
            return;
        }
        let first = self.forest.first_leaves[self.forest.first_leaves.len() - 1] as usize;
        let kind = grammar.production_kind[production];
        if grammar.has_open_nodes && shape == SHAPE_LOOP_END {
            self.forest.end_loop(first, end);
        } else if grammar.has_empty_nodes && length < 2 && first == end {
            self.flat.nodes.extend_from_slice(&[kind as u32, 0, 0, 0]);
        } else {
            if grammar.has_open_nodes && shape == SHAPE_OPEN_NODE {
                self.forest.open_branches.push(self.forest.branches.len() as u32);
            }
            let lead = self.flat.nodes[first + NODE_PARENT] as usize + NODE_SIZE;
            self.flat.nodes[first + NODE_PARENT] = lead as u32;
            self.forest.branches.extend_from_slice(&[kind as u32, first as u32, end as u32, lead as u32]);
        }
    }

    /// Puts the nodes in pre-order. `length` is that of the input. False if the tree would be too large.
    pub fn join_forest(&mut self, grammar: &Grammar, length: usize) -> bool {
        let leaves = self.flat.nodes.len();
        if leaves as u64 + self.forest.branches.len() as u64 > LARGEST_WORD {
            return false;
        }
        self.flat.nodes.resize(leaves + self.forest.branches.len(), 0);
        self.forest.places.resize(leaves / NODE_SIZE, 0);
        self.spread_leaves(grammar, leaves, length);
        self.place_branches();
        self.find_parents(grammar);
        true
    }

    /// Moves the leaves apart, the last first, to make room for the branches before each.
    fn spread_leaves(&mut self, grammar: &Grammar, count: usize, length: usize) {
        let mut start = length;
        let mut node = self.flat.nodes.len();
        let mut leaf = count;
        while leaf > 0 {
            leaf -= NODE_SIZE;
            node -= NODE_SIZE;
            let kind = self.flat.nodes[leaf + NODE_KIND] as usize;
            let lead = self.flat.nodes[leaf + NODE_PARENT] as usize;
            let mut end = self.flat.nodes[leaf + NODE_END] as usize;
            if grammar.has_empty_nodes && kind >= grammar.invalid {
                end = node + NODE_SIZE;
                self.childless.push(node as u32);
            } else {
                start = self.flat.nodes[leaf + NODE_START] as usize;
            }
            self.set_node(node, kind, start, end);
            self.forest.places[leaf / NODE_SIZE] = node as u32;
            node -= lead;
        }
    }

    fn place_branches(&mut self) {
        let mut branch = 0;
        while branch < self.forest.branches.len() {
            let lead = self.forest.branches[branch + BRANCH_LEAD] as usize;
            let first = self.forest.branches[branch + BRANCH_FIRST] as usize / NODE_SIZE;
            let last = self.forest.branches[branch + BRANCH_END] as usize / NODE_SIZE - 1;
            let first_leaf = self.forest.places[first] as usize;
            let after = self.forest.places[last] as usize + NODE_SIZE;
            let kind = self.forest.branches[branch + BRANCH_KIND] as usize;
            let start = self.flat.nodes[first_leaf + NODE_START] as usize;
            self.set_node(first_leaf - lead, kind, start, after);
            branch += BRANCH_SIZE;
        }
    }

    /// For now its parent is the node before it, as that of a first child is.
    #[inline(always)]
    fn set_node(&mut self, node: usize, kind: usize, start: usize, end: usize) {
        self.flat.nodes[node + NODE_PARENT] = node.saturating_sub(NODE_SIZE) as u32;
        self.flat.nodes[node + NODE_KIND] = kind as u32;
        self.flat.nodes[node + NODE_START] = start as u32;
        self.flat.nodes[node + NODE_END] = end as u32;
    }

    /// Of the nodes that end right before a node, the outermost is its sibling, and has the lowest parent.
    fn find_parents(&mut self, grammar: &Grammar) {
        let count = self.flat.nodes.len();
        let mut node = NODE_SIZE;
        while node < count {
            let next = self.flat.after(grammar, node);
            if next < count {
                let own = self.flat.nodes[node + NODE_PARENT] as usize;
                let known = self.flat.nodes[next + NODE_PARENT] as usize;
                self.flat.nodes[next + NODE_PARENT] = own.min(known) as u32;
            }
            node += NODE_SIZE;
        }
    }
}
