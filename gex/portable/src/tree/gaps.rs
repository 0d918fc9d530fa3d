//! Gives a finished tree leaves for what lies between its tokens: skipped tokens, and ignored text if it is lossless.

use crate::grammar::Grammar;
use crate::scanner::automaton::Scanner;
use crate::tree::builder::{LARGEST_WORD, TreeBuilder};
use crate::tree::nodes::{NODE_END, NODE_KIND, NODE_PARENT, NODE_SIZE, NODE_START, is_rule_kind};

impl TreeBuilder {
    /// Builds the tree again from its first such leaf on. Each goes into the lowest node that holds the tokens on both
    /// its sides, or else into the root. False if the tree gets too large.
    pub fn fill_gaps(&mut self, grammar: &Grammar, scanner: &mut Scanner, input: &[u8]) -> bool {
        if !self.keeps_ignored && (!grammar.recovers || self.skipped.is_empty()) {
            return true;
        }
        let count = self.flat.nodes.len();
        let last_kept =
            if grammar.recovers && !self.keeps_ignored { self.token_before_skipped(grammar) } else { 0 };
        self.set_aside_after(last_kept);
        scanner.forget_dead_ends(grammar);
        // The rule that is open, in the plain tree, and where the leaves so far end.
        let mut open = self.flat.nodes[last_kept + NODE_PARENT] as usize;
        let mut spelled = if last_kept == 0 { 0 } else { self.flat.nodes[last_kept + NODE_END] as usize };
        self.open = open;
        let mut node = self.plain_start;
        while node < count {
            self.close_up_to(grammar, open, self.plain_word(node + NODE_PARENT));
            let kind = self.plain_word(node + NODE_KIND);
            let start = self.plain_word(node + NODE_START);
            // The first node that starts after a gap is a child of that lowest node.
            spelled = self.add_pieces(grammar, scanner, input, spelled, start);
            if is_rule_kind(grammar, kind) {
                self.open_rule(kind, start);
                open = node;
            } else {
                spelled = self.plain_word(node + NODE_END);
                self.add_leaf(kind, start, spelled);
                open = self.plain_word(node + NODE_PARENT);
            }
            node += NODE_SIZE;
        }
        self.close_up_to(grammar, open, 0);
        self.add_pieces(grammar, scanner, input, spelled, input.len());
        self.close_rule(grammar);
        if self.flat.nodes.len() > NODE_SIZE {
            self.flat.nodes[NODE_START] = self.flat.nodes[NODE_SIZE + NODE_START];
        } else {
            self.flat.nodes[NODE_START] = 0;
        }
        if self.flat.nodes.len() as u64 > LARGEST_WORD {
            return false;
        }
        if grammar.searches_fields {
            self.flat.settle_fields(grammar);
        }
        true
    }

    /// The last token before the first that is skipped, or else the root.
    fn token_before_skipped(&self, grammar: &Grammar) -> usize {
        let mut node = self.flat.nodes.len() - NODE_SIZE;
        while node > 0 {
            let is_token = !is_rule_kind(grammar, self.flat.kind(grammar, node));
            if is_token && self.flat.nodes[node + NODE_END] as usize <= self.skipped[0].start {
                break;
            }
            node -= NODE_SIZE;
        }
        node
    }

    /// Moves the nodes after `last_kept` to `plain`.
    fn set_aside_after(&mut self, last_kept: usize) {
        self.plain_start = last_kept + NODE_SIZE;
        let count = self.flat.nodes.len() - self.plain_start;
        self.plain.resize(count, 0);
        for word in 0..count {
            self.plain[word] = self.flat.nodes[self.plain_start + word];
        }
        self.flat.nodes.truncate(self.plain_start);
    }

    /// A word of a node that was set aside.
    #[inline(always)]
    fn plain_word(&self, word: usize) -> usize {
        self.plain[word - self.plain_start] as usize
    }

    /// Closes `innermost` and the rules around it, short of `ancestor`. Both are nodes of the plain tree.
    #[inline]
    fn close_up_to(&mut self, grammar: &Grammar, innermost: usize, ancestor: usize) {
        let mut open = innermost;
        while open != ancestor {
            self.close_rule(grammar);
            open = if open < self.plain_start { self.open } else { self.plain_word(open + NODE_PARENT) };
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
        while grammar.recovers
            && self.skipped_added < self.skipped.len()
            && self.skipped[self.skipped_added].start < end
        {
            let token = self.skipped[self.skipped_added];
            self.add_ignored(grammar, scanner, input, at, token.start);
            self.add_leaf(grammar.first_skipped_kind + token.terminal, token.start, token.end);
            self.skipped_added += 1;
            at = token.end;
        }
        self.add_ignored(grammar, scanner, input, at, end);
        at.max(end)
    }

    #[inline]
    fn add_ignored(
        &mut self,
        grammar: &Grammar,
        scanner: &mut Scanner,
        input: &[u8],
        start: usize,
        end: usize,
    ) {
        let mut at = start;
        while at < end && self.keeps_ignored {
            let piece = scanner.ignored_piece(grammar, input, at, end);
            self.add_leaf(grammar.first_ignored_kind + piece.terminal, at, piece.end);
            at = piece.end;
        }
    }
}
