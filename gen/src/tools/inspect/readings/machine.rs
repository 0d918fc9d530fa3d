//! A parser that may have several moves to choose from.

use std::hash::Hash;

use cfg5_gex::internal::tables::{
    Definition, LrAction, NonterminalId, PredictiveTable, RuleId, Symbol, TerminalId,
};

use crate::analysis::sets::Sets;
use crate::methods::lr::completion::{Step, complete};
use crate::methods::lr::items::ItemSets;

/// A shortest word can be exponentially long.
const MOST_MOVES: usize = 10_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Move {
    Read(TerminalId),
    /// An expansion or a reduction, whose body has `length` symbols. Only a reduction needs `left`.
    Apply {
        rule: RuleId,
        length: usize,
        left: u32,
    },
    Accept,
}

/// Its stacks have their top last.
pub trait Machine {
    type Entry: Copy + Eq + Hash;
    const IS_BOTTOM_UP: bool;

    fn start(&self) -> Vec<Self::Entry>;
    fn moves(&self, stack: &[Self::Entry], next: TerminalId) -> Vec<Move>;
    fn make(&self, stack: &mut Vec<Self::Entry>, chosen: Move);
    /// A short way to the end of a sentence, with tokens of its own choice.
    fn completion(&self, stack: &[Self::Entry]) -> Option<Vec<Move>>;
}

pub struct BottomUp<'a> {
    pub grammar: &'a Definition,
    pub sets: &'a Sets,
    pub automaton: &'a ItemSets,
    /// The state of a start symbol has its index.
    pub start: usize,
}

impl BottomUp<'_> {
    fn reduction(&self, number: usize) -> Move {
        let production = &self.automaton.table.productions[number];
        match production.rule {
            Some(rule) => Move::Apply { rule, length: production.length(), left: production.left },
            None => Move::Accept,
        }
    }
}

impl Machine for BottomUp<'_> {
    type Entry = u32;
    const IS_BOTTOM_UP: bool = true;

    fn start(&self) -> Vec<u32> {
        vec![self.start as u32]
    }

    fn moves(&self, stack: &[u32], next: TerminalId) -> Vec<Move> {
        let actions = self.automaton.actions(stack[stack.len() - 1] as usize, next);
        let as_move = |action| match action {
            LrAction::Shift(_) => Some(Move::Read(next)),
            LrAction::Reduce(number) => Some(self.reduction(number as usize)),
            LrAction::Error | LrAction::Refuse => None,
        };
        actions.into_iter().filter_map(as_move).collect()
    }

    fn make(&self, stack: &mut Vec<u32>, chosen: Move) {
        let table = &self.automaton.table;
        match chosen {
            Move::Read(terminal) => {
                if let LrAction::Shift(edge) = table.action(stack[stack.len() - 1], terminal) {
                    stack.push(table.edges[edge as usize].state);
                }
            }
            Move::Apply { length, left, .. } => {
                stack.truncate(stack.len() - length);
                stack.push(table.goto(stack[stack.len() - 1], left).state);
            }
            Move::Accept => {}
        }
    }

    fn completion(&self, stack: &[u32]) -> Option<Vec<Move>> {
        let as_move = |step| match step {
            Step::Shift(terminal) => Move::Read(terminal),
            Step::Reduce(number) => self.reduction(number),
        };
        Some(complete(self.grammar, self.sets, stack)?.into_iter().map(as_move).collect())
    }
}

pub struct TopDown<'a> {
    pub grammar: &'a Definition,
    pub sets: &'a Sets,
    pub table: &'a PredictiveTable,
    pub start: NonterminalId,
}

impl TopDown<'_> {
    fn body(&self, rule: RuleId) -> impl DoubleEndedIterator<Item = Symbol> {
        self.grammar.rules[rule].body.iter().copied().filter(|symbol| !symbol.is_action())
    }

    fn expansion(&self, rule: RuleId) -> Move {
        Move::Apply { rule, length: self.body(rule).count(), left: 0 }
    }

    fn predicted(&self, left: NonterminalId, next: TerminalId) -> &[RuleId] {
        match self.table.choice(left, next) {
            Some(choice) if choice.greedy && choice.consuming > 0 => {
                &choice.rules[..choice.consuming as usize]
            }
            Some(choice) => &choice.rules,
            None => &[],
        }
    }
}

impl Machine for TopDown<'_> {
    type Entry = Symbol;
    const IS_BOTTOM_UP: bool = false;

    fn start(&self) -> Vec<Symbol> {
        vec![Symbol::Nonterminal(self.start)]
    }

    fn moves(&self, stack: &[Symbol], next: TerminalId) -> Vec<Move> {
        match stack.last() {
            None if next == TerminalId::END => vec![Move::Accept],
            Some(&Symbol::Terminal(terminal)) if terminal == next => vec![Move::Read(next)],
            Some(&Symbol::Nonterminal(left)) => {
                self.predicted(left, next).iter().map(|&rule| self.expansion(rule)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn make(&self, stack: &mut Vec<Symbol>, chosen: Move) {
        stack.pop();
        if let Move::Apply { rule, .. } = chosen {
            stack.extend(self.body(rule).rev());
        }
    }

    fn completion(&self, stack: &[Symbol]) -> Option<Vec<Move>> {
        let mut stack = stack.to_vec();
        let mut moves = Vec::new();
        while moves.len() < MOST_MOVES {
            let chosen = match stack.last() {
                Some(&Symbol::Terminal(terminal)) => Move::Read(terminal),
                Some(&Symbol::Nonterminal(left)) => self.expansion(self.sets.shortest.rule(left)?),
                _ => return Some(moves),
            };
            self.make(&mut stack, chosen);
            moves.push(chosen);
        }
        None
    }
}
