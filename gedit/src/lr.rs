//! The item sets and the action/goto table, a window at a time.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::OnceLock;

use cfg5_gen::inspect::{Item, ItemSets};
use cfg5_gex::internal::tables::{Definition, LrAction, RuleId, TerminalId};
use serde_json::{Value, json};

use crate::excerpt::window;
use crate::refusal::Refusal;

/// How many items of its kernel stand for a state in the list of all.
const PREVIEWED: usize = 4;

/// It costs as much as a check, so it is built only when a view asks.
#[derive(Default)]
pub struct LazyAutomaton(OnceLock<Option<Automaton>>);

impl LazyAutomaton {
    pub fn get(&self, grammar: &Definition) -> Result<&Automaton, Refusal> {
        let built = self.0.get_or_init(|| Automaton::new(grammar)).as_ref();
        built.ok_or_else(|| Refusal::new(422, "the grammar is regulated, or its LR automaton is too large"))
    }
}

pub struct Automaton {
    pub sets: ItemSets,
    /// By name, which is all that a token tells.
    pub terminals: HashMap<String, TerminalId>,
    terminal_count: usize,
    /// The left side of each goto column. These follow the terminals' columns.
    lefts: Vec<usize>,
}

pub fn describe_item(item: Item) -> Value {
    json!({
        "text": item.text,
        "isKernel": item.is_kernel,
        "lookaheads": Value::from_iter(item.lookaheads.into_iter().map(TerminalId::index)),
        "rule": item.rule.map(RuleId::index),
    })
}

impl Automaton {
    fn new(grammar: &Definition) -> Option<Self> {
        let sets = ItemSets::new(grammar)?;
        let terminals = grammar.terminal_ids().map(|id| (grammar.terminal_name(id), id)).collect();
        Some(Self { lefts: sets.lefts().collect(), sets, terminals, terminal_count: grammar.terminals.len() })
    }

    fn state_count(&self) -> usize {
        self.sets.table.plain_states as usize
    }

    fn known(&self, state: usize) -> Result<usize, Refusal> {
        (state < self.state_count())
            .then_some(state)
            .ok_or_else(|| Refusal::new(404, "there is no such state"))
    }

    fn conflicts(&self, state: usize) -> impl Iterator<Item = (TerminalId, Vec<LrAction>)> {
        let cell = move |terminal| (terminal, self.sets.actions(state, terminal));
        TerminalId::range(self.terminal_count).map(cell).filter(|(_, actions)| actions.len() > 1)
    }

    pub fn summary(&self) -> Value {
        let (mut conflicted, mut cells, mut fullest) = (Vec::new(), 0, 1);
        for state in 0..self.state_count() {
            for (at, (terminal, actions)) in self.conflicts(state).enumerate() {
                conflicted.extend((at == 0).then_some([state, terminal.index()]));
                (cells, fullest) = (cells + 1, fullest.max(actions.len()));
            }
        }
        let table = &self.sets.table;
        json!({
            "states": self.state_count(),
            "productions": table.productions.len(),
            "lefts": Value::from_iter(self.lefts.iter().map(|&left| format!("<{}>", table.names[left]))),
            "conflicts": cells,
            "conflicted": conflicted,
            "fullest": fullest,
        })
    }

    pub fn kernels(&self, rows: Range<usize>) -> Value {
        let kernel = |state| {
            let items = self.sets.items(state).take(PREVIEWED).take_while(|item| item.is_kernel);
            Value::from_iter(items.map(|item| item.text))
        };
        window(rows, self.state_count()).map(kernel).collect()
    }

    pub fn state(&self, state: usize) -> Result<Value, Refusal> {
        let state = self.known(state)?;
        let conflict = |(terminal, actions): (TerminalId, _)| json!([terminal.index(), self.cell(actions)]);
        Ok(json!({
            "items": self.sets.items(state).count(),
            "transitions": Vec::from_iter(self.sets.transitions(state)),
            "conflicts": Value::from_iter(self.conflicts(state).map(conflict)),
        }))
    }

    pub fn items(&self, state: usize, rows: Range<usize>) -> Result<Value, Refusal> {
        let state = self.known(state)?;
        let rows = window(rows, self.sets.items(state).count());
        Ok(self.sets.items(state).skip(rows.start).take(rows.len()).map(describe_item).collect())
    }

    pub fn productions(&self, rows: Range<usize>) -> Value {
        window(rows, self.sets.table.productions.len()).map(|number| self.production(number)).collect()
    }

    pub fn table(&self, rows: Range<usize>, columns: Range<usize>) -> Value {
        let columns = window(columns, self.terminal_count + self.lefts.len());
        let cell = |state: usize, column: usize| match column.checked_sub(self.terminal_count) {
            None => self.cell(self.sets.actions(state, TerminalId::new(column))),
            // No edge leads to the start, so that stands for none.
            Some(left) => match self.sets.table.goto(state as u32, self.lefts[left] as u32).state {
                0 => json!([]),
                target => json!([{ "kind": "goto", "state": target }]),
            },
        };
        let row = |state| Value::from_iter(columns.clone().map(|column| cell(state, column)));
        window(rows, self.state_count()).map(row).collect()
    }

    fn cell(&self, actions: Vec<LrAction>) -> Value {
        let describe = |action| match action {
            LrAction::Error | LrAction::Refuse => None,
            LrAction::ACCEPT => Some(json!({ "kind": "accept" })),
            LrAction::Shift(state) => Some(json!({ "kind": "shift", "state": state })),
            LrAction::Reduce(number) => {
                Some(json!({ "kind": "reduce", "production": self.production(number as usize) }))
            }
        };
        actions.into_iter().filter_map(describe).collect()
    }

    fn production(&self, number: usize) -> Value {
        let rule = self.sets.table.productions[number].rule.map(RuleId::index);
        json!({ "number": number, "text": self.sets.text(number, None), "rule": rule })
    }
}
