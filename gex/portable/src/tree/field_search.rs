//! Labels the children of rules such as `(Name@table ".")? Name@column`, where a field depends on what follows.
//!
//! Such a rule has a nondeterministic automaton. All its paths are followed at once, in order of preference
//! and with one path for each state, so the time is linear in the children.

use crate::NONE;
use crate::grammar::Grammar;
use crate::tree::nodes::{FlatTree, NODE_SIZE, is_rule_kind};

/// A way to read the children so far.
#[derive(Clone, Copy, Default)]
pub struct FieldPath {
    state: usize,
    /// Its last choice, or `NONE`.
    choice: usize,
}

/// The label that a path gave to a child.
#[derive(Clone, Copy, Default)]
pub struct FieldChoice {
    child: usize,
    label: usize,
    /// The choice before it, or `NONE`.
    previous: usize,
}

/// The paths through the automaton of one rule.
#[derive(Default)]
pub struct FieldSearch {
    /// The preferred one comes first.
    paths: Vec<FieldPath>,
    /// The paths that have yet to take the step at hand. The preferred one comes last.
    pending: Vec<FieldPath>,
    choices: Vec<FieldChoice>,
    /// By state: the last step in which a path had it.
    seen_in: Vec<usize>,
    steps: usize,
}

impl FieldSearch {
    /// Keeps the paths that can read `child`. For the symbol `INVALID`, keeps those that can end.
    fn step(&mut self, grammar: &Grammar, child: usize, symbol: usize) {
        self.steps += 1;
        for index in 0..self.paths.len() {
            self.pending.push(self.paths[self.paths.len() - 1 - index]);
        }
        self.paths.clear();
        while !self.pending.is_empty() {
            let path = self.pending[self.pending.len() - 1];
            self.pending.truncate(self.pending.len() - 1);
            if self.seen_in[path.state] != self.steps {
                self.seen_in[path.state] = self.steps;
                self.follow(grammar, path, child, symbol);
            }
        }
    }

    fn follow(&mut self, grammar: &Grammar, path: FieldPath, child: usize, symbol: usize) {
        let first = grammar.field_edges[path.state];
        let mut edge = grammar.field_edges[path.state + 1];
        if edge == first && symbol == grammar.invalid {
            self.paths.push(path);
        }
        while edge > first {
            edge -= 1;
            let state = grammar.field_edge_state[edge];
            if grammar.field_edge_symbol[edge] == grammar.invalid {
                self.pending.push(FieldPath { state, choice: path.choice });
            } else if grammar.field_edge_symbol[edge] == symbol {
                let label = grammar.field_edge_label[edge];
                self.paths.push(FieldPath { state, choice: self.choices.len() });
                self.choices.push(FieldChoice { child, label, previous: path.choice });
            }
        }
    }
}

impl FlatTree {
    /// Labels the children of every such rule, once the nodes are in their places. The builder does that.
    #[cold]
    pub fn settle_fields(&mut self, grammar: &Grammar) {
        let mut search = FieldSearch::default();
        while search.seen_in.len() < grammar.field_edges.len() {
            search.seen_in.push(0);
        }
        self.labels.clear();
        let mut node = 0;
        while node < self.nodes.len() {
            let kind = self.kind(grammar, node);
            if is_rule_kind(grammar, kind) {
                let state = grammar.field_start[kind - grammar.invalid];
                if state >= grammar.first_searched_state {
                    self.label_children(grammar, &mut search, node, state);
                }
            }
            node += NODE_SIZE;
        }
    }

    fn label_children(&mut self, grammar: &Grammar, search: &mut FieldSearch, node: usize, state: usize) {
        if self.labels.is_empty() {
            self.labels.resize(self.nodes.len() / NODE_SIZE, 0);
        }
        search.paths.clear();
        search.paths.push(FieldPath { state, choice: NONE });
        let end = self.after(grammar, node);
        let mut child = node + NODE_SIZE;
        while child < end {
            let kind = self.kind(grammar, child);
            if kind < grammar.first_ignored_kind {
                search.step(grammar, child, grammar.kind_symbol[kind]);
                // This keeps the choices few in a long list.
                if search.paths.len() == 1 {
                    self.take_first_path(search);
                }
            }
            child = self.after(grammar, child);
        }
        search.step(grammar, end, grammar.invalid);
        if !search.paths.is_empty() {
            self.take_first_path(search);
        }
    }

    fn take_first_path(&mut self, search: &mut FieldSearch) {
        let path = search.paths[0];
        let mut index = path.choice;
        while index != NONE {
            let choice = search.choices[index];
            self.labels[choice.child / NODE_SIZE] = choice.label as u32;
            index = choice.previous;
        }
        search.paths[0] = FieldPath { state: path.state, choice: NONE };
        search.choices.clear();
    }
}
