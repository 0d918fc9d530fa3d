//! The numbers that field automata are made of: symbols, fields and edges.

use std::collections::HashMap;

use crate::tables::{Definition, NonterminalId, Symbol};

/// The field of a literal that was given none.
pub const NO_FIELD: u32 = 0;

/// Twice a field, plus 1 if the grammar writes it there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

impl Label {
    pub const NONE: Self = Self(2 * NO_FIELD);

    pub fn field(self) -> u32 {
        self.0 / 2
    }

    pub fn is_written(self) -> bool {
        self.0 % 2 == 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Edge {
    pub symbol: u32,
    pub label: Label,
    pub target: u32,
}

/// The edges of each state. State 0 is the start.
pub(super) type Automaton = Vec<Vec<Edge>>;

/// The symbol of an edge that reads no child. Terminals come before it, and nonterminals after.
pub(super) fn no_child(grammar: &Definition) -> u32 {
    grammar.invalid_terminal().0
}

fn nonterminal_symbol(grammar: &Definition, nonterminal: NonterminalId) -> u32 {
    no_child(grammar) + 1 + grammar.written(nonterminal).0
}

pub(super) fn symbol_number(grammar: &Definition, symbol: Symbol) -> u32 {
    match symbol {
        Symbol::Terminal(terminal) => terminal.0,
        Symbol::Nonterminal(nonterminal) => nonterminal_symbol(grammar, nonterminal),
        Symbol::Action(_) => no_child(grammar),
    }
}

pub(super) fn symbols_by_kind(grammar: &Definition) -> Vec<u32> {
    let rules = grammar.rules.iter().map(|rule| nonterminal_symbol(grammar, rule.left));
    (0..no_child(grammar)).chain(rules).collect()
}

#[derive(Debug)]
pub(super) struct Labels {
    pub names: Vec<String>,
    pub fields: HashMap<String, u32>,
    /// By symbol: its label where no field is written.
    pub own: Vec<Label>,
}

impl Labels {
    pub fn new(grammar: &Definition) -> Self {
        let mut labels = Self { names: vec![String::new()], fields: HashMap::new(), own: Vec::new() };
        for terminal in &grammar.terminals {
            labels.add_own(terminal.name.as_deref().filter(|_| terminal.kind.is_lexeme()));
        }
        labels.add_own(None);
        let written = grammar.nonterminals.iter().rposition(|symbol| symbol.owner.is_none());
        let owners = grammar.nonterminals.iter().filter_map(|symbol| symbol.owner);
        let last = owners.map(NonterminalId::index).chain(written).max();
        for symbol in &grammar.nonterminals[..last.map_or(0, |last| last + 1)] {
            labels.add_own(symbol.owner.is_none().then_some(&symbol.name));
        }
        for (_, name) in &grammar.names.fields {
            labels.add_field(name);
        }
        labels
    }

    fn add_own(&mut self, name: Option<&str>) {
        let field = name.map_or(NO_FIELD, |name| self.add_field(name));
        self.own.push(Label(2 * field));
    }

    fn add_field(&mut self, name: &str) -> u32 {
        *self.fields.entry(name.into()).or_insert_with(|| {
            self.names.push(name.into());
            self.names.len() as u32 - 1
        })
    }

    pub fn own(&self, symbol: u32) -> Label {
        self.own[symbol as usize]
    }

    pub fn written(&self, name: &str) -> Label {
        Label(2 * self.fields[name] + 1)
    }
}
