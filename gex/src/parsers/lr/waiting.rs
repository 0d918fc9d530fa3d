//! The events that cannot be told yet, because an action before them is not decided.

use crate::scanner::Lexeme;
use crate::tables::{Action, LrProduction, RuleId};

#[derive(Clone, Copy)]
pub(super) enum Event<'g> {
    /// The next of [`Waiting::tokens`] is matched.
    Token,
    Act(&'g [Action]),
    Enter(RuleId),
    Exit(RuleId),
}

/// Eight bytes, since a tree waits whole, and writing fresh memory is most of what that costs.
#[derive(Clone, Copy, Default)]
struct Link {
    /// Four times a rule or an index into [`Waiting::actions`], plus one of the kinds below.
    event: u32,
    /// 0 at the end.
    next: u32,
}

const TOKEN: u32 = 0;
const ACT: u32 = 1;
const ENTER: u32 = 2;
const EXIT: u32 = 3;
const MOST_LINKS: usize = 1 << 30;

/// The events are linked from left to right, so a reduction can put its own among those of its symbols.
pub(super) struct Waiting<'g> {
    /// The first is no event.
    links: Vec<Link>,
    last: u32,
    /// For each state on top of the stack that waits: the link after which the events of its symbol start.
    starts: Vec<u32>,
    actions: Vec<&'g [Action]>,
    /// The token last matched before the wait, and all since.
    pub tokens: Vec<Lexeme>,
}

impl<'g> Waiting<'g> {
    pub fn new() -> Self {
        let (starts, actions, tokens) = Default::default();
        Self { links: vec![Link::default()], last: 0, starts, actions, tokens }
    }

    /// How many states wait.
    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len()
    }

    /// Each shift and reduction needs it.
    #[inline]
    pub fn has_room(&self) -> bool {
        self.links.len() < MOST_LINKS
    }

    /// Lets the lookahead wait.
    #[inline(always)]
    pub fn shift(&mut self, matched: Lexeme, lookahead: Lexeme) {
        if self.tokens.is_empty() {
            self.tokens.push(matched);
        }
        self.tokens.push(lookahead);
        self.starts.push(self.last);
        self.insert(self.last, TOKEN);
    }

    /// Makes one symbol of those of the production that wait. `rule` is the one to mark, if any.
    #[inline(always)]
    pub fn reduce(&mut self, production: &'g LrProduction, rule: Option<RuleId>) {
        let kept = self.starts.len().saturating_sub(production.length());
        // Where the last gap is. With it, every gap has the link that it comes after.
        self.starts.push(self.last);
        if let Some(rule) = rule {
            self.insert(self.last, 4 * rule.0 + EXIT);
        }
        // Symbols without events start at the same link, so this goes from right to left.
        for (index, gap) in (kept..self.starts.len()).rev().zip(production.gaps.iter().rev()) {
            if !gap.is_empty() {
                self.insert(self.starts[index], 4 * self.actions.len() as u32 + ACT);
                self.actions.push(gap);
            }
        }
        if let Some(rule) = rule {
            self.insert(self.starts[kept], 4 * rule.0 + ENTER);
        }
        self.starts.truncate(kept + 1);
    }

    #[inline(always)]
    fn insert(&mut self, after: u32, event: u32) {
        let link = self.links.len() as u32;
        let next = std::mem::replace(&mut self.links[after as usize].next, link);
        self.links.push(Link { event, next });
        if next == 0 {
            self.last = link;
        }
    }

    #[inline]
    pub fn events(&self) -> impl Iterator<Item = Event<'g>> {
        let after = |link: &Link| (link.next != 0).then(|| self.links[link.next as usize]);
        std::iter::successors(after(&self.links[0]), after).map(|Link { event, .. }| match event % 4 {
            TOKEN => Event::Token,
            ACT => Event::Act(self.actions[event as usize / 4]),
            ENTER => Event::Enter(RuleId(event / 4)),
            _ => Event::Exit(RuleId(event / 4)),
        })
    }

    pub fn clear(&mut self) {
        self.links.truncate(1);
        (self.links[0].next, self.last) = (0, 0);
        self.starts.clear();
        self.actions.clear();
        self.tokens.clear();
    }
}
