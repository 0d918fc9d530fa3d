//! Gets the parser's stack back from the tree that a faster parse has left unfinished.
//!
//! Only the children of the unfinished nodes are parsed again, each as one symbol. So an error near the end of a long
//! input costs little. Regulation and `@same` depend on more than the stack, and do without this.

use crate::NONE;
use crate::grammar::Grammar;
use crate::parser::lr::{goto_on, is_shift, move_of};
use crate::parser::predictive::{
    EXIT_DISTANCE, OP_EXIT, OP_EXPAND, OP_EXPAND_LAST, OP_MATCH, choice_for, opcode_at, operand_at,
};
use crate::recovery::scout::{HORIZON_FAR, HORIZON_NEAR, Scout, symbol_at};
use crate::scanner::automaton::{END_OF_INPUT, Lexeme};
use crate::tree::bottom_up::{BRANCH_END, BRANCH_FIRST, BRANCH_KIND, BRANCH_SIZE};
use crate::tree::builder::TreeBuilder;
use crate::tree::nodes::{NODE_END, NODE_KIND, NODE_SIZE, NODE_START};

#[inline]
fn token_at(tree: &TreeBuilder, node: usize) -> Lexeme {
    Lexeme {
        terminal: tree.flat.nodes[node + NODE_KIND] as usize,
        start: tree.flat.nodes[node + NODE_START] as usize,
        end: tree.flat.nodes[node + NODE_END] as usize,
    }
}

/// The first token at or after the node `start`. There is one.
#[inline]
fn token_leaf_from(grammar: &Grammar, tree: &TreeBuilder, start: usize) -> usize {
    let mut node = start;
    while tree.flat.nodes[node + NODE_KIND] as usize >= grammar.invalid {
        node += NODE_SIZE;
    }
    node
}

#[inline]
fn token_from(grammar: &Grammar, tree: &TreeBuilder, start: usize) -> Lexeme {
    token_at(tree, token_leaf_from(grammar, tree, start))
}

/// The last token that ends no later than `offset` and has at least `least` after it, or else that has `most` after
/// it. `NONE` if there is none.
pub fn last_token_before(
    grammar: &Grammar,
    tree: &TreeBuilder,
    offset: usize,
    least: usize,
    most: usize,
) -> usize {
    let mut node = tree.flat.nodes.len();
    let mut count = 0;
    while node > 0 {
        node -= NODE_SIZE;
        let token = token_at(tree, node);
        if token.terminal < grammar.invalid && token.terminal != END_OF_INPUT {
            if count >= most || (count >= least && token.end <= offset) {
                return node;
            }
            count += 1;
        }
    }
    NONE
}

/// Where the last token of a tree ends, or 0.
pub fn end_of_tokens(grammar: &Grammar, tree: &TreeBuilder) -> usize {
    let node = last_token_before(grammar, tree, NONE, 0, 0);
    if node == NONE { 0 } else { token_at(tree, node).end }
}

impl Scout {
    /// Goes on from before `offset`, and far enough before the end of `tree` for any repair there.
    #[cold]
    pub fn resume_before(&mut self, grammar: &Grammar, tree: &mut TreeBuilder, offset: usize) {
        let last = last_token_before(grammar, tree, offset, HORIZON_NEAR + 1, HORIZON_FAR + 1);
        if last != NONE {
            self.replay(grammar, tree, last, false);
            self.is_resumed = true;
        }
    }

    /// Parses up to the token `last`. With `is_for_tree`, the stack is that of a machine which builds `tree`, and that
    /// goes back to how it was then.
    #[cold]
    pub fn replay(&mut self, grammar: &Grammar, tree: &mut TreeBuilder, last: usize, is_for_tree: bool) {
        self.machine.script.position = token_at(tree, last).end;
        if grammar.lr {
            self.replay_shifts(grammar, tree, last, is_for_tree);
        } else {
            self.replay_rules(grammar, tree, last, is_for_tree);
        }
        if is_for_tree {
            tree.cut_after(grammar, last);
        }
    }

    fn replay_rules(&mut self, grammar: &Grammar, tree: &mut TreeBuilder, last: usize, is_for_tree: bool) {
        let mut node = 0;
        let mut lookahead = token_from(grammar, tree, 0);
        while node <= last {
            let opcode = opcode_at(grammar, self.machine.top());
            let operand = operand_at(grammar, self.machine.top());
            if opcode == OP_EXIT {
                self.pop_to(self.machine.stack.len() - 1);
                continue;
            }
            self.pass_op(grammar, lookahead);
            if opcode == OP_MATCH {
                node += NODE_SIZE;
                lookahead = token_from(grammar, tree, node.min(last));
            } else if opcode == OP_EXPAND || opcode == OP_EXPAND_LAST {
                let rule = grammar.choice_rule[choice_for(grammar, operand, lookahead.terminal)];
                let after = tree.flat.nodes[node + NODE_END] as usize;
                if grammar.rule_number[rule] == 0 {
                    self.push(grammar.rule_lead[rule], lookahead);
                } else if after != 0 && after <= last {
                    node = after;
                    lookahead = token_from(grammar, tree, node);
                } else {
                    if is_for_tree {
                        self.push(grammar.rule_lead[rule] - EXIT_DISTANCE, lookahead);
                    }
                    self.push(grammar.rule_lead[rule], lookahead);
                    node += NODE_SIZE;
                }
            }
        }
    }

    #[cold]
    fn replay_shifts(&mut self, grammar: &Grammar, tree: &mut TreeBuilder, last: usize, is_for_tree: bool) {
        // The whole branches before `last` that no other holds, the last first.
        let mut outermost: Vec<usize> = Vec::new();
        let mut covered_from = last;
        let mut later = tree.forest.branches.len();
        while later > 0 {
            later -= BRANCH_SIZE;
            let first = tree.forest.branches[later + BRANCH_FIRST] as usize;
            if first < covered_from && is_whole_before(grammar, tree, later, last) {
                outermost.push(later);
                covered_from = first;
            }
        }
        if is_for_tree {
            tree.forest.start_over(grammar);
        }
        let mut leaf = 0;
        while leaf <= last {
            let token_leaf = token_leaf_from(grammar, tree, leaf);
            let mut branch = NONE;
            while !outermost.is_empty() && first_leaf_of(tree, outermost[outermost.len() - 1]) <= token_leaf {
                branch = outermost[outermost.len() - 1];
                outermost.truncate(outermost.len() - 1);
            }
            if branch != NONE && first_leaf_of(tree, branch) != token_leaf {
                branch = NONE;
            }
            leaf = self.replay_symbol(grammar, tree, leaf, branch, is_for_tree);
        }
    }

    /// Reduces for the first token from `start` on. Then it shifts that, or takes all of `branch`, which starts there.
    /// Returns the leaf that comes next.
    fn replay_symbol(
        &mut self,
        grammar: &Grammar,
        tree: &mut TreeBuilder,
        start: usize,
        branch: usize,
        is_for_tree: bool,
    ) -> usize {
        let token = token_from(grammar, tree, start);
        let folds = grammar.direct_trees || !is_for_tree;
        let mut leaf = start;
        let mut empty_on_top = 0;
        let mut next_move = move_of(grammar, self.machine.top(), token.terminal, folds);
        while !is_shift(next_move) {
            let production = (next_move >> 1) - 1;
            let length = grammar.production_length[production];
            empty_on_top = if length > empty_on_top { 0 } else { empty_on_top + 1 - length };
            self.reduce(grammar, production, token);
            if is_for_tree {
                leaf = tree.forest.reduce_again(grammar, production, leaf);
            }
            next_move = move_of(grammar, self.machine.top(), token.terminal, folds);
        }
        if is_for_tree {
            tree.forest.first_leaves.push(leaf as u32);
        }
        // An empty symbol on top may lie inside the branch.
        if branch == NONE || empty_on_top > 0 {
            self.push(grammar.edge_state[next_move >> 1], token);
            return token_leaf_from(grammar, tree, start) + NODE_SIZE;
        }
        let left = grammar.rule_left[rule_of_branch(grammar, tree, branch)];
        self.push(grammar.edge_state[goto_on(grammar, self.machine.top(), left)], symbol_at(token.start));
        if is_for_tree {
            tree.forest.replayed = branch + BRANCH_SIZE;
        }
        tree.forest.branches[branch + BRANCH_END] as usize
    }
}

#[inline]
fn first_leaf_of(tree: &TreeBuilder, branch: usize) -> usize {
    tree.forest.branches[branch + BRANCH_FIRST] as usize
}

#[inline]
fn rule_of_branch(grammar: &Grammar, tree: &TreeBuilder, branch: usize) -> usize {
    tree.forest.branches[branch + BRANCH_KIND] as usize - grammar.invalid
}

/// Whether a branch was one symbol on the stack, before the token `last`. That of a fold is not.
#[inline]
fn is_whole_before(grammar: &Grammar, tree: &TreeBuilder, branch: usize, last: usize) -> bool {
    if grammar.has_open_nodes && grammar.rule_folds[rule_of_branch(grammar, tree, branch)] != 0 {
        return false;
    }
    tree.forest.branches[branch + BRANCH_END] as usize <= last
}
