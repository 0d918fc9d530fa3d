//! Builds a tree from the shifts and reductions of an LR parser.
//!
//! The parser only logs them. Read backwards, the log tells of each rule before its children, and of those
//! from right to left. So the nodes can be written in pre-order, from the last to the first.

use crate::grammar::Grammar;
use crate::tree::builder::{LARGEST_WORD, TreeBuilder};
use crate::tree::nodes::{NODE_END, NODE_KIND, NODE_PARENT, NODE_SIZE, NODE_START};

/// The production is of a group, so its symbols are children of the rule around it.
pub const SHAPE_GROUP: usize = 0;
/// It makes a node of its symbols.
pub const SHAPE_NODE: usize = 1;
/// It is a fold. Its node goes on beyond its symbols, to the end of the loop.
pub const SHAPE_OPEN_NODE: usize = 2;
/// It ends a loop that has such nodes, and makes none itself.
pub const SHAPE_LOOP_END: usize = 3;

/// The shifts and reductions of a parse.
#[derive(Default)]
pub struct Log {
    /// A token is its start, its end and its terminal. A reduction is `INVALID` plus its production.
    words: Vec<u32>,
    /// How many nodes they make.
    nodes: usize,
    /// While it is read: the productions that are not yet whole, as three words each.
    unfinished: Vec<u32>,
}

impl Log {
    pub fn clear(&mut self) {
        self.words.clear();
        self.nodes = 0;
    }

    #[inline(always)]
    pub fn shift(&mut self, terminal: usize, start: usize, end: usize) {
        self.words.extend_from_slice(&[start as u32, end as u32, terminal as u32]);
        self.nodes += 1;
    }

    #[inline(always)]
    pub fn reduce(&mut self, grammar: &Grammar, production: usize) {
        self.words.push((grammar.invalid + production) as u32);
        self.nodes += grammar.production_rule[production].min(1);
    }

    #[inline(always)]
    pub fn shift_and_reduce(
        &mut self,
        grammar: &Grammar,
        terminal: usize,
        start: usize,
        end: usize,
        production: usize,
    ) {
        let reduction = grammar.invalid + production;
        self.words.extend_from_slice(&[start as u32, end as u32, terminal as u32, reduction as u32]);
        self.nodes += 1 + grammar.production_rule[production].min(1);
    }
}

impl TreeBuilder {
    /// `length` is that of the input. False if the tree would be too large.
    pub fn build_from_log(&mut self, grammar: &Grammar, length: usize) -> bool {
        if self.log.nodes as u64 * NODE_SIZE as u64 > LARGEST_WORD {
            return false;
        }
        self.flat.nodes.resize(self.log.nodes * NODE_SIZE, 0);
        // The node written last, and where its first token starts.
        let mut node = self.flat.nodes.len();
        let mut start = length;
        // The innermost production that is not whole: its node's kind or 0, the symbols it lacks, and its end.
        let mut kind = 0;
        let mut lacking = 2;
        let mut after = node;
        let mut at = self.log.words.len();
        while at > 0 {
            at -= 1;
            let word = self.log.words[at] as usize;
            if word < grammar.invalid {
                at -= 2;
                node -= NODE_SIZE;
                start = self.log.words[at] as usize;
                self.set_node(node, word, start, self.log.words[at + 1] as usize);
                lacking -= 1;
            } else if grammar.production_shape[word - grammar.invalid] == SHAPE_GROUP {
                lacking = lacking + grammar.production_length[word - grammar.invalid] - 1;
            } else {
                let production = word - grammar.invalid;
                self.log.unfinished.extend_from_slice(&[kind as u32, (lacking - 1) as u32, after as u32]);
                kind = grammar.production_kind[production];
                lacking = grammar.production_length[production];
                if !grammar.has_open_nodes || grammar.production_shape[production] != SHAPE_OPEN_NODE {
                    after = node;
                }
            }
            while lacking == 0 {
                if !grammar.has_open_nodes || kind != 0 {
                    node -= NODE_SIZE;
                    self.set_node(node, kind, start, after);
                    if grammar.has_empty_nodes && after == node + NODE_SIZE {
                        self.childless.push(node as u32);
                    }
                }
                let outer = self.log.unfinished.len() - 3;
                kind = self.log.unfinished[outer] as usize;
                lacking = self.log.unfinished[outer + 1] as usize;
                after = self.log.unfinished[outer + 2] as usize;
                self.log.unfinished.truncate(outer);
            }
        }
        self.find_parents(grammar);
        true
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
