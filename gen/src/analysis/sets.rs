//! Empty, First, Follow and Predict.
//!
//! Only *live* rules count: those that take part in the derivation of some word. A rule that is
//! unreachable, derives nothing or has a trap predicts nothing, so it can cause no conflict.

use cfg5_gex::internal::tables::{Definition, NonterminalId, RuleId, Shortest, Symbol, TerminalId};
use fixedbitset::FixedBitSet;

use crate::support::graphs;

pub struct Sets {
    pub shortest: Shortest,
    pub live: Vec<bool>,
    pub first: Vec<FixedBitSet>,
    pub follow: Vec<FixedBitSet>,
    terminals: usize,
}

pub fn members(set: &FixedBitSet) -> impl Iterator<Item = TerminalId> {
    set.ones().map(TerminalId::new)
}

/// The nonterminals that a start symbol reaches through the rules that `admit` takes.
pub fn reachable(grammar: &Definition, admit: impl Fn(RuleId) -> bool) -> Vec<bool> {
    let rules = grammar.rules_by_left();
    graphs::reached(rules.len(), grammar.starts(), |symbol| {
        rules[symbol].iter().filter(|&&id| admit(id)).flat_map(|&id| grammar.rules[id].nonterminals())
    })
}

/// Makes each set include those that it has an edge to, directly or not.
fn close(sets: &mut [FixedBitSet], edges: &[(NonterminalId, NonterminalId)]) {
    let mut included = vec![Vec::new(); sets.len()];
    edges.iter().for_each(|&(from, to)| included[from].push(to));
    for component in graphs::components(sets.len(), edges) {
        let mut union = FixedBitSet::new();
        for symbol in component.iter().chain(component.iter().flat_map(|&symbol| &included[symbol])) {
            union.union_with(&sets[symbol.index()]);
        }
        component.iter().for_each(|symbol| sets[symbol.index()].clone_from(&union));
    }
}

impl Sets {
    pub fn new(grammar: &Definition) -> Self {
        let shortest = Shortest::new(grammar);
        let productive: Vec<_> =
            grammar.rules.iter().map(|rule| shortest.of_all(&rule.body).is_some()).collect();
        let reached = reachable(grammar, |id| productive[id]);
        let live = grammar.rule_ids().map(|id| productive[id] && reached[grammar.rules[id].left]).collect();
        let terminals = grammar.terminals.len();
        let nothing = vec![FixedBitSet::with_capacity(terminals); grammar.nonterminals.len()];
        let mut sets = Self { shortest, live, first: nothing.clone(), follow: nothing, terminals };
        sets.compute_first(grammar, &productive);
        sets.compute_follow(grammar);
        sets
    }

    fn compute_first(&mut self, grammar: &Definition, productive: &[bool]) {
        let mut edges = Vec::new();
        for (rule, _) in grammar.rules.iter().zip(productive).filter(|&(_, &productive)| productive) {
            for &symbol in self.shortest.leading(&rule.body) {
                match symbol {
                    Symbol::Terminal(terminal) => self.first[rule.left].insert(terminal.index()),
                    Symbol::Nonterminal(inner) => edges.push((rule.left, inner)),
                    Symbol::Action(_) => {}
                }
            }
        }
        close(&mut self.first, &edges);
    }

    fn compute_follow(&mut self, grammar: &Definition) {
        for start in grammar.starts() {
            self.follow[start].insert(TerminalId::END.index());
        }
        let mut edges = Vec::new();
        let mut after = FixedBitSet::with_capacity(self.terminals);
        for (rule, _) in grammar.rules.iter().zip(&self.live).filter(|&(_, &live)| live) {
            after.clear();
            let mut is_last = true;
            for &symbol in rule.body.iter().rev() {
                if let Symbol::Nonterminal(inner) = symbol {
                    self.follow[inner].union_with(&after);
                    edges.extend(is_last.then_some((inner, rule.left)));
                }
                if !self.shortest.can_be_empty(symbol) {
                    after.clear();
                    is_last = false;
                }
                add_first(&self.first, symbol, &mut after);
            }
        }
        close(&mut self.follow, &edges);
    }

    pub fn empty(&self, symbols: &[Symbol]) -> bool {
        self.shortest.of_all(symbols) == Some(0)
    }

    pub fn first_of(&self, symbols: &[Symbol]) -> FixedBitSet {
        let mut first = FixedBitSet::with_capacity(self.terminals);
        self.shortest.leading(symbols).iter().for_each(|&symbol| add_first(&self.first, symbol, &mut first));
        first
    }

    pub fn starts_with(&self, symbol: Symbol, terminal: TerminalId) -> bool {
        symbol == Symbol::Terminal(terminal)
            || symbol.nonterminal().is_some_and(|inner| self.first[inner][terminal.index()])
    }

    pub fn predict(&self, grammar: &Definition, id: RuleId) -> FixedBitSet {
        let rule = &grammar.rules[id];
        let mut predict = self.first_of(if self.live[id] { &rule.body } else { &[] });
        if self.live[id] && self.empty(&rule.body) {
            predict.union_with(&self.follow[rule.left]);
        }
        predict
    }
}

fn add_first(first: &[FixedBitSet], symbol: Symbol, set: &mut FixedBitSet) {
    match symbol {
        Symbol::Terminal(terminal) => set.insert(terminal.index()),
        Symbol::Nonterminal(inner) => set.union_with(&first[inner.index()]),
        Symbol::Action(_) => {}
    }
}
