//! Follows every choice of a machine, the most advanced first, within a budget.

use std::collections::BinaryHeap;

use cfg5_gex::internal::tables::TerminalId;
use rustc_hash::FxHashSet;

use super::machine::{Machine, Move};
use super::tokens::{Token, Tokens};

/// In stack entries copied, for all the searches on one input.
const BUDGET: usize = 3_000_000;
const PRICE_OF_A_MOVE: usize = 30;
/// How many moves a token is worth. Were it any number, a loop that reads nothing could hold the search.
const WORTH_OF_A_TOKEN: isize = 50;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Configuration<Entry> {
    pub stack: Vec<Entry>,
    pub next: Token,
}

#[derive(Clone, Copy)]
pub enum Goal {
    Accept,
    /// To read a token that ends here or later.
    Read(usize),
}

/// Moves, each with the token that was next, and the stack after them.
pub struct Path<Entry> {
    pub moves: Vec<(Move, Token)>,
    pub stack: Vec<Entry>,
}

pub struct Search<'a, M> {
    pub machine: M,
    tokens: Tokens<'a>,
    budget: usize,
    /// The start of the furthest token, or other text, that any way came to.
    pub furthest: usize,
    /// The end of the furthest token that was read.
    pub furthest_read: usize,
}

impl<'a, M: Machine> Search<'a, M> {
    pub fn new(machine: M, tokens: Tokens<'a>) -> Self {
        Self { machine, tokens, budget: BUDGET, furthest: 0, furthest_read: 0 }
    }

    pub fn is_exhausted(&self) -> bool {
        self.budget == 0
    }

    /// Renews the budget, for a search of another kind.
    pub fn refresh(&mut self) {
        self.budget = BUDGET;
    }

    pub fn start(&mut self) -> Option<Configuration<M::Entry>> {
        self.look_ahead(self.machine.start(), 0)
    }

    pub fn moves(&self, at: &Configuration<M::Entry>) -> Vec<Move> {
        self.machine.moves(&at.stack, at.next.terminal)
    }

    /// `None` if the text that follows is no token.
    pub fn after(&mut self, at: &Configuration<M::Entry>, chosen: Move) -> Option<Configuration<M::Entry>> {
        let mut stack = at.stack.clone();
        self.machine.make(&mut stack, chosen);
        if !matches!(chosen, Move::Read(_)) {
            return Some(Configuration { stack, next: at.next.clone() });
        }
        self.furthest_read = self.furthest_read.max(at.next.span.end);
        self.look_ahead(stack, at.next.span.end)
    }

    fn look_ahead(&mut self, stack: Vec<M::Entry>, offset: usize) -> Option<Configuration<M::Entry>> {
        let next = self.tokens.at(offset, |terminal| !self.machine.moves(&stack, terminal).is_empty());
        let reached = next.as_ref().map_or_else(|&offset| offset, |token| token.span.start);
        self.furthest = self.furthest.max(reached);
        Some(Configuration { stack, next: next.ok()? })
    }

    /// A way to the goal whose first move is one of `first`.
    pub fn reach(
        &mut self,
        from: &Configuration<M::Entry>,
        first: &[Move],
        goal: Goal,
    ) -> Option<Path<M::Entry>> {
        // Each configuration, with the index of the one before it and the move between them.
        let mut visited: Vec<(_, Option<(usize, Move)>)> = vec![(from.clone(), None)];
        let mut seen = FxHashSet::default();
        let mut queue = BinaryHeap::from([(0, 0)]);
        while let Some((merit, index)) = queue.pop() {
            let at = visited[index].0.clone();
            let moves = if index == 0 { first.to_vec() } else { self.moves(&at) };
            for chosen in moves {
                self.budget = self.budget.saturating_sub(PRICE_OF_A_MOVE + at.stack.len());
                if self.is_exhausted() {
                    return None;
                }
                let reads = matches!(chosen, Move::Read(terminal) if terminal != TerminalId::END);
                let is_reached = match goal {
                    Goal::Accept => chosen == Move::Accept,
                    Goal::Read(end) => reads && at.next.span.end >= end,
                };
                if is_reached {
                    let way = std::iter::successors(Some((index, chosen)), |step| visited[step.0].1);
                    let mut moves: Vec<_> =
                        way.map(|(before, made)| (made, visited[before].0.next.clone())).collect();
                    moves.reverse();
                    let mut stack = at.stack;
                    self.machine.make(&mut stack, chosen);
                    return Some(Path { moves, stack });
                }
                if chosen == Move::Accept {
                    continue;
                }
                let Some(next) = self.after(&at, chosen) else { continue };
                if seen.insert(next.clone()) {
                    queue.push((merit + if reads { WORTH_OF_A_TOKEN } else { -1 }, visited.len()));
                    visited.push((next, Some((index, chosen))));
                }
            }
        }
        None
    }
}
