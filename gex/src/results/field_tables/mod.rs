//! Which field each child of a node is in, as automata over the children.
//!
//! No parser records fields, so a tree costs nothing for them. They are worked out when asked for, by
//! `gex/portable/src/tree/fields.rs`, from these tables.

mod body;
mod deterministic;
mod labels;
mod summary;

use std::collections::HashMap;

use self::body::Body;
use self::deterministic::determinize;
use self::labels::{Automaton, Edge, Labels};
pub use self::labels::{Label, NO_FIELD};
pub use self::summary::{Multiplicity, RuleField};
use crate::tables::{Definition, RuleId};

/// A table of the runtime's `Grammar`: its name, what it holds, and its values.
pub type NamedTable = (&'static str, &'static str, Vec<u32>);

/// The fields of a grammar.
#[derive(Debug)]
pub struct FieldTables {
    rules_by_left: Vec<Vec<RuleId>>,
    labels: Labels,
    /// By rule: the state in which its first child is read.
    starts: Vec<u32>,
    /// By state. Without an edge for it, a child is in its own field and the state stays.
    states: Automaton,
    /// The states from here on are those of nondeterministic automata.
    first_searched_state: usize,
}

impl FieldTables {
    pub fn new(grammar: &Definition) -> Self {
        // State 0 has no edges, and serves every rule that names nothing.
        let mut tables = Self {
            rules_by_left: grammar.rules_by_left(),
            labels: Labels::new(grammar),
            starts: vec![0; grammar.rules.len()],
            states: vec![Vec::new()],
            first_searched_state: 0,
        };
        let mut shared = HashMap::from([(vec![Vec::new()], 0)]);
        let mut searched = Vec::new();
        for rule in grammar.rule_ids().filter(|&rule| grammar.rules[rule].number.is_some()) {
            let body = tables.body(grammar, rule);
            let automaton = match body.as_one_state() {
                Some(automaton) => automaton,
                None => {
                    let whole = body.automaton();
                    let Some(automaton) = determinize(&whole) else {
                        searched.push((rule, whole.states));
                        continue;
                    };
                    automaton
                }
            };
            let automaton = tables.without_usual_edges(automaton);
            tables.starts[rule] = tables.add_once(automaton, &mut shared);
        }
        tables.first_searched_state = tables.states.len();
        shared.clear();
        for (rule, automaton) in searched {
            tables.starts[rule] = tables.add_once(automaton, &mut shared);
        }
        tables
    }

    fn body<'a>(&'a self, grammar: &'a Definition, rule: RuleId) -> Body<'a> {
        Body { grammar, rules_by_left: &self.rules_by_left, labels: &self.labels, rule }
    }

    fn without_usual_edges(&self, mut automaton: Automaton) -> Automaton {
        for (state, edges) in automaton.iter_mut().enumerate() {
            edges.retain(|edge| edge.target as usize != state || edge.label != self.labels.own(edge.symbol));
        }
        automaton
    }

    /// Returns the first state of `automaton`, or of an equal one that is there already.
    fn add_once(&mut self, automaton: Automaton, shared: &mut HashMap<Automaton, u32>) -> u32 {
        *shared.entry(automaton).or_insert_with_key(|automaton| {
            let first = self.states.len() as u32;
            let moved = |edge: &Edge| Edge { target: first + edge.target, ..*edge };
            self.states.extend(automaton.iter().map(|edges| edges.iter().map(moved).collect()));
            first
        })
    }

    /// By field: its name. That of [`NO_FIELD`] is empty.
    pub fn names(&self) -> &[String] {
        &self.labels.names
    }

    /// The field of this name, if any rule of the grammar has one.
    pub fn find(&self, name: &str) -> Option<u32> {
        self.labels.fields.get(name).copied()
    }

    /// The fields of a numbered rule of `grammar`, in the order in which they first appear.
    pub fn fields_of(&self, grammar: &Definition, rule: RuleId) -> Vec<RuleField> {
        summary::fields_of(&self.body(grammar, rule))
    }

    /// Whether some rule's fields cannot be told from left to right, so that a finished tree needs a search.
    pub fn searches(&self) -> bool {
        self.first_searched_state < self.states.len()
    }

    pub fn first_searched_state(&self) -> usize {
        self.first_searched_state
    }

    /// What the runtime reads.
    pub fn tables(&self, grammar: &Definition) -> Vec<NamedTable> {
        let edges = || self.states.iter().flatten();
        let mut first_edges = vec![0];
        for state in &self.states {
            first_edges.push(first_edges[first_edges.len() - 1] + state.len() as u32);
        }
        vec![
            (
                "kind_symbol",
                "By kind of node: its terminal, or 1 more than invalid plus its nonterminal.",
                labels::symbols_by_kind(grammar),
            ),
            (
                "symbol_label",
                "By symbol: its label where no edge has another. A label is twice a field, plus 1 if that is written.",
                self.labels.own.iter().map(|label| label.0).collect(),
            ),
            (
                "field_start",
                "By rule: the field state in which its first child is read.",
                self.starts.clone(),
            ),
            (
                "field_edges",
                "By field state: its first edge. The next state's edges follow its own.",
                first_edges,
            ),
            (
                "field_edge_symbol",
                "By edge: the symbol of the child that it reads, or invalid if it reads none.",
                edges().map(|edge| edge.symbol).collect(),
            ),
            (
                "field_edge_label",
                "By edge: the label of that child.",
                edges().map(|edge| edge.label.0).collect(),
            ),
            ("field_edge_state", "By edge: where it leads.", edges().map(|edge| edge.target).collect()),
        ]
    }
}
