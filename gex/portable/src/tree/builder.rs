//! Builds a tree from the top down, and finishes one that was built either way.

use crate::grammar::Grammar;
use crate::scanner::automaton::Lexeme;
use crate::tree::bottom_up::Forest;
use crate::tree::nodes::{FlatTree, NODE_END, NODE_PARENT, NODE_SIZE, NODE_START, is_rule_kind};

/// A word holds each offset and each node.
pub const LARGEST_WORD: u64 = 4_294_967_295;
/// For a longer input, the tree grows as it must.
const LONGEST_GUESSED: usize = 3_000_000;

/// Builds the derivation tree.
#[derive(Default)]
pub struct TreeBuilder {
    pub flat: FlatTree,
    pub forest: Forest,
    /// Whether to list the numbers of the rules in `order`, as they are applied.
    pub keeps_order: bool,
    pub order: Vec<usize>,
    /// The innermost rule that is open.
    pub open: usize,
    /// Where each chain of rules began that is still open.
    chains: Vec<u32>,
    /// The rules that have no children.
    pub childless: Vec<u32>,
    /// Whether the tree is to have leaves for ignored text.
    pub keeps_ignored: bool,
    /// The tokens that recovery has dropped, and how many of them have their leaves.
    pub skipped: Vec<Lexeme>,
    pub skipped_added: usize,
    /// While those two kinds of leaves are added: the nodes without them, from `plain_start` on.
    pub plain: Vec<u32>,
    pub plain_start: usize,
}

impl TreeBuilder {
    /// Makes room for the tree of an input of this length, since to copy a growing one costs more than to build it.
    pub fn reserve(&mut self, grammar: &Grammar, length: usize) {
        let room = length.min(LONGEST_GUESSED);
        self.flat.nodes.reserve(2 * room);
        if grammar.lr {
            self.forest.branches.reserve(room);
        }
    }

    /// Forgets what has been built.
    pub fn clear(&mut self, grammar: &Grammar) {
        self.flat.nodes.clear();
        self.open = 0;
        if grammar.has_empty_nodes {
            self.childless.clear();
        }
        if grammar.direct_chains {
            self.chains.clear();
        }
        if grammar.lr {
            self.forest.clear(grammar);
        }
    }

    #[inline(always)]
    pub fn add_leaf(&mut self, kind: usize, start: usize, end: usize) {
        self.flat.nodes.extend_from_slice(&[kind as u32, start as u32, end as u32, self.open as u32]);
    }

    /// `start` is where the next token starts. While the rule is open, its `NODE_END` is 0.
    #[inline(always)]
    pub fn open_rule(&mut self, kind: usize, start: usize) {
        let node = self.flat.nodes.len();
        self.flat.nodes.extend_from_slice(&[kind as u32, start as u32, 0, self.open as u32]);
        self.open = node;
    }

    #[inline(always)]
    pub fn close_rule(&mut self, grammar: &Grammar) {
        let node = self.open;
        let after = self.flat.nodes.len();
        self.open = self.flat.nodes[node + NODE_PARENT] as usize;
        self.flat.nodes[node + NODE_END] = after as u32;
        if grammar.has_empty_nodes && after == node + NODE_SIZE {
            self.childless.push(node as u32);
        }
    }

    /// Adds a rule that has one token and nothing else.
    #[inline(always)]
    pub fn add_rule_of_leaf(&mut self, kind: usize, terminal: usize, start: usize, end: usize) {
        let node = self.flat.nodes.len();
        let after = node + 2 * NODE_SIZE;
        self.flat.nodes.extend_from_slice(&[kind as u32, start as u32, after as u32, self.open as u32]);
        self.flat.nodes.extend_from_slice(&[terminal as u32, start as u32, end as u32, node as u32]);
    }

    /// Starts a chain: rules of which each ends with the next, and which a loop opens without counting them.
    #[inline]
    pub fn begin_chain(&mut self, grammar: &Grammar) {
        debug_assert!(grammar.direct_chains);
        self.chains.push(self.flat.nodes.len() as u32);
    }

    /// Closes the rules that were opened since the chain began.
    pub fn close_chain(&mut self, grammar: &Grammar) {
        debug_assert!(grammar.direct_chains);
        let last = self.chains.len() - 1;
        let first = self.chains[last] as usize;
        self.chains.truncate(last);
        while self.open >= first && self.flat.nodes[self.open + NODE_END] == 0 {
            self.close_rule(grammar);
        }
    }

    /// Completes the tree of an accepted input of this length. False if it is too large.
    pub fn finish(&mut self, grammar: &Grammar, length: usize) -> bool {
        if grammar.lr && !self.join_forest(grammar, length) {
            return false;
        }
        if self.flat.nodes.len() as u64 > LARGEST_WORD {
            return false;
        }
        if grammar.skips_late && !grammar.lr {
            self.move_rules_to_tokens(grammar, length);
        }
        if grammar.has_empty_nodes {
            self.move_trailing_rules(grammar);
        }
        if grammar.searches_fields && !self.keeps_ignored {
            self.flat.settle_fields(grammar);
        }
        true
    }

    /// Direct code that skips ignored text late has opened rules before that text.
    fn move_rules_to_tokens(&mut self, grammar: &Grammar, length: usize) {
        let mut next_start = length;
        let mut node = self.flat.nodes.len();
        while node > 0 {
            node -= NODE_SIZE;
            if !self.is_rule(grammar, node) {
                next_start = self.flat.start(grammar, node);
            }
            self.flat.nodes[node + NODE_START] = next_start as u32;
        }
    }

    /// An empty rule starts at the next token. If that lies outside its parent, it moves to the end of the last.
    fn move_trailing_rules(&mut self, grammar: &Grammar) {
        // The rules between two tokens, which are done together.
        let mut first = 0;
        let mut next_token = 0;
        for index in 0..self.childless.len() {
            let empty = self.childless[index] as usize;
            if empty >= first && empty < next_token {
                continue;
            }
            first = empty;
            while first > 0 && self.is_rule(grammar, first - NODE_SIZE) {
                first -= NODE_SIZE;
            }
            next_token = empty;
            while next_token < self.flat.nodes.len() && self.is_rule(grammar, next_token) {
                next_token += NODE_SIZE;
            }
            let mut node = first;
            while node > 0 && node < next_token && self.end_of_parent(node) <= next_token {
                self.flat.nodes[node + NODE_START] = self.flat.nodes[first - NODE_SIZE + NODE_END];
                node += NODE_SIZE;
            }
        }
    }

    #[inline(always)]
    fn is_rule(&self, grammar: &Grammar, node: usize) -> bool {
        is_rule_kind(grammar, self.flat.kind(grammar, node))
    }

    #[inline(always)]
    fn end_of_parent(&self, node: usize) -> usize {
        let parent = self.flat.nodes[node + NODE_PARENT] as usize;
        self.flat.nodes[parent + NODE_END] as usize
    }
}
