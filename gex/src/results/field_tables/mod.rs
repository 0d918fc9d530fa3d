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
use crate::results::runtime_tables::sink::TableSink;
use crate::tables::{Definition, RuleId};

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

    /// Whether any field is written, and whether some rule's fields cannot be told from left to right.
    pub fn flags(&self) -> [(&'static str, bool); 2] {
        let has_fields = self.states.iter().any(|edges| !edges.is_empty());
        [("has_fields", has_fields), ("searches_fields", self.first_searched_state < self.states.len())]
    }

    /// Gives `sink` what the runtime reads.
    pub fn write(&self, grammar: &Definition, sink: &mut impl TableSink) {
        let doc = "By kind of node: its symbol, which is a terminal, or a nonterminal plus invalid plus 1.";
        sink.table("kind_symbol", doc, labels::symbols_by_kind(grammar));
        let doc = "By symbol: twice the field of its own name. That is its label unless an edge has another.";
        sink.table("symbol_label", doc, self.labels.own.iter().map(|label| label.0));
        let doc = "By rule: the field state in which its first child is read.";
        sink.table("field_start", doc, self.starts.iter().copied());
        let doc = "The field states from this one on are of nondeterministic automata.";
        sink.constant("first_searched_state", doc, self.first_searched_state);
        let mut first_edges = vec![0];
        for edges in &self.states {
            first_edges.push(first_edges[first_edges.len() - 1] + edges.len() as u32);
        }
        let doc = "By field state: its first edge. Its last is before the next state's first.";
        sink.table("field_edges", doc, first_edges);
        let edges = || self.states.iter().flatten();
        let doc = "By edge: the symbol of the child that it reads, or invalid if it reads none.";
        sink.table("field_edge_symbol", doc, edges().map(|edge| edge.symbol));
        let doc = "By edge: twice the field of that child, plus 1 if the grammar writes it.";
        sink.table("field_edge_label", doc, edges().map(|edge| edge.label.0));
        sink.table("field_edge_state", "By edge: where it leads.", edges().map(|edge| edge.target));
    }
}
