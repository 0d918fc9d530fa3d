//! The shifts and reductions whose events cannot be told yet, because an action before them is not decided.

use crate::cursor::Cursor;
use crate::scanner::Lexeme;
use crate::tables::{Action, LrTable, RuleId};

const TOKEN: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) enum Event<'g> {
    /// The next of [`Waiting::tokens`] is matched.
    Token,
    Act(&'g [Action]),
    Enter(RuleId),
    Exit(RuleId),
}

#[derive(Clone, Copy)]
struct Node {
    /// A production, or [`TOKEN`].
    production: u32,
    /// How many nodes before it are within it.
    size: u32,
}

enum Pending<'g> {
    Event(Event<'g>),
    Node(usize),
}

#[derive(Default)]
pub(super) struct Waiting {
    /// Trees, in post-order.
    nodes: Vec<Node>,
    /// For each state on top of the stack that waits: where the tree of its symbol starts.
    starts: Vec<usize>,
    /// The token last matched before the wait, and all since.
    pub tokens: Vec<Lexeme>,
}

impl Waiting {
    /// How many states wait.
    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len()
    }

    /// Lets the lookahead wait.
    #[inline]
    pub fn shift(&mut self, cursor: &Cursor) {
        if self.tokens.is_empty() {
            self.tokens.push(cursor.matched);
        }
        self.tokens.push(cursor.lookahead);
        self.starts.push(self.nodes.len());
        self.nodes.push(Node { production: TOKEN, size: 0 });
    }

    /// Makes one tree of as many of the production's `length` symbols as wait. `None` if that is too large.
    #[inline]
    pub fn reduce(&mut self, production: u32, length: usize) -> Option<()> {
        let kept = self.starts.len().saturating_sub(length);
        let start = self.starts.get(kept).copied().unwrap_or(self.nodes.len());
        self.starts.truncate(kept);
        self.starts.push(start);
        self.nodes.push(Node { production, size: (self.nodes.len() - start).try_into().ok()? });
        Some(())
    }

    /// The events of the last tree, from left to right. Rules are among them if `marked` says so.
    pub fn events<'g>(
        &self,
        table: &'g LrTable,
        marked: impl Fn(RuleId) -> bool,
    ) -> impl Iterator<Item = Event<'g>> {
        let mut pending = Vec::from_iter(self.nodes.len().checked_sub(1).map(Pending::Node));
        std::iter::from_fn(move || {
            loop {
                let mut index = match pending.pop()? {
                    Pending::Event(event) => return Some(event),
                    Pending::Node(index) => index,
                };
                let Node { production, size } = self.nodes[index];
                let Some(production) = table.productions.get(production as usize) else {
                    return Some(Event::Token);
                };
                let (start, rule) = (index - size as usize, production.rule.filter(|&rule| marked(rule)));
                pending.extend(rule.map(|rule| Pending::Event(Event::Exit(rule))));
                for gap in production.gaps.iter().rev() {
                    pending.extend((!gap.is_empty()).then_some(Pending::Event(Event::Act(gap))));
                    if index == start {
                        break;
                    }
                    pending.push(Pending::Node(index - 1));
                    index -= 1 + self.nodes[index - 1].size as usize;
                }
                if let Some(rule) = rule {
                    return Some(Event::Enter(rule));
                }
            }
        })
    }

    pub fn clear(&mut self) {
        self.nodes.clear();
        self.starts.clear();
        self.tokens.clear();
    }
}
