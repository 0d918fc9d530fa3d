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
        let words = self.flat.nodes.len();
        if words as u64 + self.forest.branches.len() as u64 > LARGEST_WORD {
            return false;
        }
        let leaves = words / NODE_SIZE;
        self.flat.nodes.resize(words + self.forest.branches.len(), 0);
        self.forest.places.resize(leaves, 0);
        self.spread_leaves(grammar, leaves, length);
        self.place_branches();
        self.find_parents(grammar, leaves);
        true
    }

    /// Moves the leaves apart, the last first, to make room for the branches before each.
    fn spread_leaves(&mut self, grammar: &Grammar, count: usize, length: usize) {
        let mut start = length as u32;
        let mut after = self.flat.nodes.len() as u32;
        let mut index = count;
        while index > 0 {
            index -= 1;
            let leaf = index * NODE_SIZE;
            let node = after - NODE_SIZE as u32;
            let lead = self.flat.nodes[leaf + NODE_PARENT];
            let kind = self.flat.nodes[leaf + NODE_KIND];
            let mut end = self.flat.nodes[leaf + NODE_END];
            if grammar.has_empty_nodes && kind as usize >= grammar.invalid {
                end = after;
                self.childless.push(node);
            } else {
                start = self.flat.nodes[leaf + NODE_START];
            }
            self.set_node(node as usize, kind, start, end);
            self.link_back(after as usize, node);
            self.forest.places[index] = node;
            after = node - lead;
        }
        // The first leaf has left its lead in the root.
        self.link_back(0, 0);
    }

    /// Inner branches come first, so a node is left with a link to the outermost that ends right before it.
    fn place_branches(&mut self) {
        for index in 0..self.forest.branches.len() / BRANCH_SIZE {
            let branch = index * BRANCH_SIZE;
            let lead = self.forest.branches[branch + BRANCH_LEAD];
            let first = self.forest.branches[branch + BRANCH_FIRST] as usize / NODE_SIZE;
            let last = self.forest.branches[branch + BRANCH_END] as usize / NODE_SIZE - 1;
            let first_leaf = self.forest.places[first];
            let after = self.forest.places[last] + NODE_SIZE as u32;
            let kind = self.forest.branches[branch + BRANCH_KIND];
            let start = self.flat.nodes[first_leaf as usize + NODE_START];
            let node = first_leaf - lead;
            self.flat.nodes[node as usize + NODE_SIZE + NODE_PARENT] = node;
            self.set_node(node as usize, kind, start, after);
            self.link_back(after as usize, node);
        }
    }

    #[inline(always)]
    fn set_node(&mut self, node: usize, kind: u32, start: u32, end: u32) {
        self.flat.nodes[node + NODE_END] = end;
        self.flat.nodes[node + NODE_START] = start;
        self.flat.nodes[node + NODE_KIND] = kind;
    }

    /// If there is such a `node`, it has `earlier` in place of its parent for now.
    #[inline(always)]
    fn link_back(&mut self, node: usize, earlier: u32) {
        if node + NODE_PARENT < self.flat.nodes.len() {
            self.flat.nodes[node + NODE_PARENT] = earlier;
        }
    }

    /// A first child has its parent already. Any other comes right after a leaf, and links to its sibling.
    fn find_parents(&mut self, grammar: &Grammar, leaves: usize) {
        for index in 1..leaves {
            let node = self.forest.places[index - 1] as usize + NODE_SIZE;
            let sibling = self.flat.nodes[node + NODE_PARENT] as usize;
            let mut parent = self.flat.nodes[sibling + NODE_PARENT] as usize;
            // An open branch is listed before the rest of its loop, so the link may lead inside the sibling.
            while grammar.has_open_nodes && self.flat.nodes[parent + NODE_END] as usize == node && parent > 0
            {
                parent = self.flat.nodes[parent + NODE_PARENT] as usize;
            }
            self.flat.nodes[node + NODE_PARENT] = parent as u32;
        }
    }
}
