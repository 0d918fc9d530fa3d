//! The body of a numbered rule, with its synthetic nonterminals put in place.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::labels::{Automaton, Edge, Label, Labels, no_child, symbol_number};
use crate::tables::{Definition, NonterminalId, RuleId, Symbol};

/// What `gen` writes has one state for an item at most. Forged rules may nest without end.
const STATES_PER_ITEM: usize = 4;

/// What a body has at one position. Actions make no children, and are left out.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Item {
    Child(Symbol, Label),
    Synthetic(NonterminalId),
}

pub(super) struct Body<'a> {
    pub grammar: &'a Definition,
    pub rules_by_left: &'a [Vec<RuleId>],
    pub labels: &'a Labels,
    pub rule: RuleId,
}

/// Sequences of items that are still to come, each stored once. So a loop comes back to the same one, and
/// the two uses that `+` makes of its operand are one.
#[derive(Default)]
struct Continuations {
    /// The first item and the rest. Continuation 0 is empty, so these count from 1.
    cells: Vec<(Item, u32)>,
    known: HashMap<(Item, u32), u32>,
}

impl Continuations {
    fn prepend(&mut self, items: impl DoubleEndedIterator<Item = Item>, rest: u32) -> u32 {
        items.rfold(rest, |rest, item| {
            *self.known.entry((item, rest)).or_insert_with(|| {
                self.cells.push((item, rest));
                self.cells.len() as u32
            })
        })
    }
}

impl Body<'_> {
    fn items(&self, rule: RuleId) -> impl DoubleEndedIterator<Item = Item> {
        let grammar = self.grammar;
        grammar.rules[rule].body.iter().enumerate().filter_map(move |(position, &symbol)| match symbol {
            Symbol::Action(_) => None,
            Symbol::Nonterminal(inner) if grammar.nonterminals[inner].owner.is_some() => {
                Some(Item::Synthetic(inner))
            }
            _ => Some(Item::Child(
                symbol,
                match grammar.names.field(rule, position) {
                    Some(name) => self.labels.written(name),
                    None => self.labels.own(symbol_number(grammar, symbol)),
                },
            )),
        })
    }

    /// Every item, as the rule is written from left to right.
    fn written_items(&self) -> Vec<Item> {
        let (mut items, mut seen) = (Vec::new(), HashSet::new());
        let mut pending = Vec::from_iter(self.items(self.rule).rev());
        while let Some(item) = pending.pop() {
            items.push(item);
            if let Item::Synthetic(inner) = item
                && seen.insert(inner)
            {
                let rules = self.rules_by_left[inner].iter();
                pending.extend(rules.flat_map(|&rule| self.items(rule)).rev());
            }
        }
        items
    }

    /// The children that a node can have, as they are written from left to right.
    pub fn children(&self) -> impl Iterator<Item = (Symbol, Label)> {
        self.written_items().into_iter().filter_map(|item| match item {
            Item::Child(symbol, label) => Some((symbol, label)),
            Item::Synthetic(_) => None,
        })
    }

    /// The deterministic automaton, if a child's symbol alone decides its label.
    pub fn as_one_state(&self) -> Option<Automaton> {
        let mut by_symbol = BTreeMap::new();
        for (symbol, label) in self.children() {
            if *by_symbol.entry(symbol_number(self.grammar, symbol)).or_insert(label) != label {
                return None;
            }
        }
        Some(vec![by_symbol.into_iter().map(|(symbol, label)| Edge { symbol, label, target: 0 }).collect()])
    }

    /// The nondeterministic automaton. A state has one edge that reads a child, or edges that read none in
    /// order of preference, or no edge if the node may end there.
    pub fn automaton(&self) -> Nondeterministic {
        let no_child = no_child(self.grammar);
        let free_edge = |target| Edge { symbol: no_child, label: Label::NONE, target };
        let most_states = self.written_items().len().saturating_mul(STATES_PER_ITEM);
        let mut continuations = Continuations::default();
        let whole = continuations.prepend(self.items(self.rule), 0);
        // State 0 is the start, and each continuation is the state after its own number.
        let mut states = vec![vec![free_edge(whole + 1)], Vec::new()];
        while let Some(&(item, rest)) = continuations.cells.get(states.len() - 2) {
            states.push(match item {
                Item::Child(symbol, label) => {
                    vec![Edge { symbol: symbol_number(self.grammar, symbol), label, target: rest + 1 }]
                }
                Item::Synthetic(_) if continuations.cells.len() > most_states => vec![free_edge(rest + 1)],
                Item::Synthetic(inner) => (self.rules_by_left[inner].iter())
                    .map(|&rule| free_edge(continuations.prepend(self.items(rule), rest) + 1))
                    .collect(),
            });
        }
        Nondeterministic { states, no_child }
    }
}

pub(super) struct Nondeterministic {
    pub states: Automaton,
    pub no_child: u32,
}
