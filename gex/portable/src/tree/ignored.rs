//! Makes a finished tree lossless, so that its leaves spell the input.

use crate::grammar::Grammar;
use crate::scanner::automaton::Scanner;
use crate::tree::builder::{LARGEST_WORD, TreeBuilder};
use crate::tree::nodes::{NODE_END, NODE_KIND, NODE_PARENT, NODE_SIZE, NODE_START, is_rule_kind};

impl TreeBuilder {
    /// Builds the tree again, with a leaf for each ignored piece. That goes into the lowest node that holds
    /// the tokens on both its sides, or else into the root. False if the tree gets too large.
    pub fn add_ignored(&mut self, grammar: &Grammar, scanner: &mut Scanner, input: &[u8]) -> bool {
        let count = self.flat.nodes.len();
        self.plain.clear();
        self.plain.resize(count, 0);
        for word in 0..count {
            self.plain[word] = self.flat.nodes[word];
        }
        self.clear(grammar);
        scanner.forget_dead_ends(grammar);
        self.open_rule(self.plain[NODE_KIND] as usize, 0);
        // The rule that is open, in the plain tree, and where the leaves so far end.
        let mut open = 0;
        let mut spelled = 0;
        let mut node = NODE_SIZE;
        while node < count {
            self.close_up_to(grammar, open, self.plain[node + NODE_PARENT] as usize);
            let kind = self.plain[node + NODE_KIND] as usize;
            let start = self.plain[node + NODE_START] as usize;
            // The first node that starts after a gap is a child of that lowest node.
            spelled = self.add_pieces(grammar, scanner, input, spelled, start);
            if is_rule_kind(grammar, kind) {
                self.open_rule(kind, start);
                open = node;
            } else {
                spelled = self.plain[node + NODE_END] as usize;
                self.add_leaf(kind, start, spelled);
                open = self.plain[node + NODE_PARENT] as usize;
            }
            node += NODE_SIZE;
        }
        self.close_up_to(grammar, open, 0);
        self.add_pieces(grammar, scanner, input, spelled, input.len());
        self.close_rule(grammar);
        if self.flat.nodes.len() as u64 > LARGEST_WORD {
            return false;
        }
        if grammar.searches_fields {
            self.flat.settle_fields(grammar);
        }
        true
    }

    /// Closes `innermost` and the rules around it, short of `ancestor`. Both are nodes of the plain tree.
    #[inline]
    fn close_up_to(&mut self, grammar: &Grammar, innermost: usize, ancestor: usize) {
        let mut open = innermost;
        while open != ancestor {
            self.close_rule(grammar);
            open = self.plain[open + NODE_PARENT] as usize;
        }
    }

    /// Adds the leaves for the gap `start..end`, and returns where they end.
    #[inline]
    fn add_pieces(
        &mut self,
        grammar: &Grammar,
        scanner: &mut Scanner,
        input: &[u8],
        start: usize,
        end: usize,
    ) -> usize {
        let mut at = start;
        while at < end {
            let piece = scanner.ignored_piece(grammar, input, at, end);
            self.add_leaf(grammar.first_ignored_kind + piece.terminal, at, piece.end);
            at = piece.end;
        }
        at
    }
}
