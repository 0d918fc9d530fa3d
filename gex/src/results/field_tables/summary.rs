//! What the fields of a rule hold, for the types of a typed tree.

use std::collections::{HashMap, HashSet};

use super::body::Body;
use super::labels::{Automaton, Edge, NO_FIELD};
use crate::tables::Symbol;

/// How many children a node has in a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Multiplicity {
    One,
    AtMostOne,
    List,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleField {
    /// An index into the names of the tables.
    pub field: u32,
    /// The terminals and written nonterminals that it can hold, in the order in which they first appear.
    pub symbols: Vec<Symbol>,
    pub multiplicity: Multiplicity,
    /// Whether the rule writes its name anywhere.
    pub is_written: bool,
}

pub(super) fn fields_of(body: &Body) -> Vec<RuleField> {
    let automaton = body.automaton().states;
    let (mut fields, mut places, mut seen) = (Vec::new(), HashMap::new(), HashSet::new());
    for (symbol, label) in body.children().filter(|(_, label)| label.field() != NO_FIELD) {
        let field = label.field();
        let place = *places.entry(field).or_insert_with(|| {
            let multiplicity = multiplicity(&automaton, field);
            fields.push(RuleField { field, symbols: Vec::new(), multiplicity, is_written: false });
            fields.len() - 1
        });
        fields[place].is_written |= label.is_written();
        if seen.insert((field, symbol)) {
            fields[place].symbols.push(symbol);
        }
    }
    fields
}

fn multiplicity(automaton: &Automaton, field: u32) -> Multiplicity {
    let is_in_field = |edge: &Edge| edge.label.field() == field;
    let after_one = automaton.iter().flatten().filter(|edge| is_in_field(edge)).map(|edge| edge.target);
    if reaches(automaton, after_one.collect(), field, |edges| edges.iter().any(is_in_field)) {
        Multiplicity::List
    } else if reaches(automaton, vec![0], field, <[Edge]>::is_empty) {
        Multiplicity::AtMostOne
    } else {
        Multiplicity::One
    }
}

/// Whether a path without a child in `field` leads from one of `pending` to a state whose edges are the goal.
fn reaches(
    automaton: &Automaton,
    mut pending: Vec<u32>,
    field: u32,
    is_goal: impl Fn(&[Edge]) -> bool,
) -> bool {
    let mut is_seen = vec![false; automaton.len()];
    while let Some(state) = pending.pop() {
        if std::mem::replace(&mut is_seen[state as usize], true) {
            continue;
        }
        let edges = &automaton[state as usize];
        if is_goal(edges) {
            return true;
        }
        pending.extend(edges.iter().filter(|edge| edge.label.field() != field).map(|edge| edge.target));
    }
    false
}
