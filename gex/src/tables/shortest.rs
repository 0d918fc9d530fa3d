//! The shortest word of each nonterminal, by Knuth's generalisation of Dijkstra's algorithm (1977).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Definition, NonterminalId, Rule, RuleId, Symbol, TerminalId};

pub struct Shortest {
    /// The length and the rule that starts it; `None` for a nonterminal that derives nothing.
    best: Vec<Option<(u64, RuleId)>>,
    end_length: u64,
}

impl Shortest {
    /// By all rules, with the end-of-input terminal counted like any other.
    pub fn new(grammar: &Definition) -> Self {
        Self::by(grammar, |_| true, 1)
    }

    /// By the rules that `admit` takes, in tokens actually consumed.
    pub fn consumed(grammar: &Definition, admit: impl Fn(&Rule) -> bool) -> Self {
        Self::by(grammar, admit, 0)
    }

    fn by(grammar: &Definition, admit: impl Fn(&Rule) -> bool, end_length: u64) -> Self {
        let mut shortest = Self { best: vec![None; grammar.nonterminals.len()], end_length };
        let mut uses = vec![Vec::new(); grammar.nonterminals.len()];
        let mut unknown = vec![0usize; grammar.rules.len()];
        let mut ready = Vec::new();
        for id in grammar.rule_ids().filter(|&id| admit(&grammar.rules[id])) {
            for symbol in grammar.rules[id].nonterminals() {
                uses[symbol].push(id);
                unknown[id] += 1;
            }
            ready.extend((unknown[id] == 0).then_some(id));
        }
        let mut queue = BinaryHeap::new();
        loop {
            queue.extend(
                ready
                    .drain(..)
                    .filter_map(|id| Some(Reverse((shortest.of_all(&grammar.rules[id].body)?, id)))),
            );
            let Some(Reverse((length, id))) = queue.pop() else { return shortest };
            let left = grammar.rules[id].left;
            if shortest.best[left].is_none() {
                shortest.best[left] = Some((length, id));
                for &user in &uses[left] {
                    unknown[user] -= 1;
                    ready.extend((unknown[user] == 0).then_some(user));
                }
            }
        }
    }

    pub fn of(&self, symbol: Symbol) -> Option<u64> {
        match symbol {
            Symbol::Terminal(TerminalId::END) => Some(self.end_length),
            Symbol::Terminal(_) => Some(1),
            Symbol::Nonterminal(nonterminal) => self.best[nonterminal].map(|(length, _)| length),
            Symbol::Action(_) => Some(0),
        }
    }

    pub fn of_all(&self, symbols: &[Symbol]) -> Option<u64> {
        symbols.iter().try_fold(0u64, |sum, &symbol| Some(sum.saturating_add(self.of(symbol)?)))
    }

    pub fn rule(&self, nonterminal: NonterminalId) -> Option<RuleId> {
        self.best[nonterminal].map(|(_, rule)| rule)
    }

    pub fn can_be_empty(&self, symbol: Symbol) -> bool {
        self.of(symbol) == Some(0)
    }

    /// The symbols that can come first: those that can be empty, and the one after them.
    pub fn leading<'s>(&self, symbols: &'s [Symbol]) -> &'s [Symbol] {
        let solid = symbols.iter().position(|&symbol| !self.can_be_empty(symbol));
        &symbols[..solid.map_or(symbols.len(), |index| index + 1)]
    }
}
