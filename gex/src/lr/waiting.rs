//! The events that cannot be told yet, because an action before them is not decided.

use crate::cursor::Cursor;
use crate::scanner::Lexeme;
use crate::tables::{Action, LrProduction, RuleId};

#[derive(Clone, Copy)]
pub(super) enum Event {
    /// The next of [`Waiting::tokens`] is matched.
    Token,
    Act(Action),
    Enter(RuleId),
    Exit(RuleId),
}

/// The first and last of some links, each counted from 1. Both are 0 if there are none.
#[derive(Clone, Copy, Default)]
pub(super) struct List(usize, usize);

#[derive(Default)]
pub(super) struct Waiting {
    /// For each state on top of the stack that waits: the events within its symbol.
    pub lists: Vec<List>,
    /// The token last matched before the wait, and all since.
    pub tokens: Vec<Lexeme>,
    /// Linked, since a reduction puts actions between the events of its symbols.
    links: Vec<(Event, usize)>,
}

impl Waiting {
    /// Lets the lookahead wait.
    pub fn hold(&mut self, cursor: &Cursor) {
        if self.tokens.is_empty() {
            self.tokens.push(cursor.matched);
        }
        self.tokens.push(cursor.lookahead);
        let list = self.append(List::default(), Event::Token);
        self.lists.push(list);
    }

    /// Takes the lists of those symbols of `production` that wait, and makes one of them and its actions.
    pub fn join(&mut self, production: &LrProduction, marked: Option<RuleId>) -> List {
        let count = production.length().min(self.lists.len());
        let kept = self.lists.len() - count;
        let mut list =
            marked.map_or(List::default(), |rule| self.append(List::default(), Event::Enter(rule)));
        for (index, gap) in (kept..).zip(&production.gaps[production.length() - count..]) {
            list = gap.iter().fold(list, |list, &action| self.append(list, Event::Act(action)));
            list = self.concatenate(list, self.lists.get(index).copied().unwrap_or_default());
        }
        self.lists.truncate(kept);
        marked.map_or(list, |rule| self.append(list, Event::Exit(rule)))
    }

    pub fn actions(&mut self, actions: &[Action]) -> List {
        actions.iter().fold(List::default(), |list, &action| self.append(list, Event::Act(action)))
    }

    fn append(&mut self, list: List, event: Event) -> List {
        self.links.push((event, 0));
        self.concatenate(list, List(self.links.len(), self.links.len()))
    }

    pub fn concatenate(&mut self, first: List, second: List) -> List {
        match (first, second) {
            (List(0, _), only) | (only, List(0, _)) => only,
            (List(head, last), List(next, tail)) => {
                self.links[last - 1].1 = next;
                List(head, tail)
            }
        }
    }

    pub fn events(&self, List(head, _): List) -> impl Iterator<Item = Event> {
        let link = |number: usize| self.links.get(number.wrapping_sub(1));
        std::iter::successors(link(head), move |&&(_, next)| link(next)).map(|link| link.0)
    }

    pub fn clear(&mut self) {
        self.tokens.clear();
        self.links.clear();
    }
}
