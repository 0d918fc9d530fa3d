//! What is known of each state before any function is built.

use std::collections::BTreeSet;

use cfg5_gex::internal::tables::{Definition, LrAction, LrTable, TerminalId};

use super::sharing::{SharedState, Sharing};
use super::waiting::Waiting;
use crate::back_end::direct::tokens::Tokens;

/// How a function is left: the left side reduced, and how many of the caller's states that pops too.
pub type Way = (u32, usize);

pub struct Context<'a> {
    pub grammar: &'a Definition,
    pub table: &'a LrTable,
    pub tokens: &'a Tokens<'a>,
    /// By state: the production that it reduces whatever comes next.
    pub defaults: Vec<Option<u32>>,
    pub successors: Vec<Vec<u32>>,
    pub ways: Vec<Vec<Way>>,
    pub is_function: Vec<bool>,
    /// `None` if no action ever waits.
    pub waiting: Option<Waiting>,
    pub builds_trees: bool,
    pub sharing: Sharing,
}

impl<'a> Context<'a> {
    pub fn new(grammar: &'a Definition, table: &'a LrTable, tokens: &'a Tokens, builds_trees: bool) -> Self {
        let (mut defaults, mut successors, mut ways) = (Vec::new(), Vec::new(), Vec::new());
        let lefts = table.lefts() as u32;
        for state in 0..table.states {
            let mut actions: BTreeSet<_> =
                grammar.terminal_ids().map(|next| table.folding_action(state, next)).collect();
            actions.remove(&LrAction::Error);
            let (mut next, mut own, mut starts_symbol) = (BTreeSet::new(), BTreeSet::new(), false);
            for &action in &actions {
                match action {
                    LrAction::Shift(edge) => starts_symbol |= next.insert(table.edges[edge as usize].state),
                    LrAction::Reduce(number @ 1..) => {
                        let production = &table.productions[number as usize];
                        own.extend(production.length().checked_sub(1).map(|more| (production.left, more)));
                        starts_symbol |= production.length() == 0;
                    }
                    _ => {}
                }
            }
            let gotos = (0..lefts).filter(|_| starts_symbol).map(|left| table.goto(state, left).state);
            next.extend(gotos.filter(|&next| next != 0));
            defaults.push(match Vec::from_iter(actions)[..] {
                [LrAction::Reduce(production @ 1..)] => Some(production),
                _ => None,
            });
            successors.push(Vec::from_iter(next));
            ways.push(own);
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for state in (0..ways.len()).rev() {
                let later = successors[state].iter().flat_map(|&next| &ways[next as usize]);
                let more: Vec<_> =
                    later.filter_map(|&(left, more)| Some((left, more.checked_sub(1)?))).collect();
                more.into_iter().for_each(|way| has_changed |= ways[state].insert(way));
            }
        }
        let ways = ways.into_iter().map(Vec::from_iter).collect();
        let waiting = table.waits().then(|| Waiting::new(table, grammar.terminals.len()));
        // Both waiting actions and a contextual scanner need to know the very state.
        let sharing = if waiting.is_some() || grammar.is_contextual {
            Sharing::default()
        } else {
            Sharing::new(table, grammar.terminals.len(), grammar.starts().count())
        };
        let is_function = vec![false; defaults.len()];
        let mut context = Self {
            grammar,
            table,
            tokens,
            defaults,
            successors,
            ways,
            is_function,
            waiting,
            builds_trees,
            sharing,
        };
        context.add_shared_states();
        context
    }

    fn add_shared_states(&mut self) {
        for state in self.table.states..self.table.states + self.sharing.states.len() as u32 {
            let successors = self.live_successors(state);
            let ways = successors.iter().flat_map(|&next| &self.ways[next as usize]);
            let leaves = |&&(left, more): &&Way| more > 0 || self.goto(state, left) == 0;
            let ways = BTreeSet::from_iter(ways.filter(leaves).copied());
            self.ways.push(Vec::from_iter(ways));
            self.successors.push(successors);
            self.defaults.push(None);
            self.is_function.push(true);
        }
        for state in Vec::from_iter(self.sharing.callees.keys().copied()) {
            self.successors[state as usize] = self.live_successors(state);
        }
    }

    /// Those that `state` still leads to, now that a shared state does some of its work.
    fn live_successors(&self, state: u32) -> Vec<u32> {
        let target = |edge: u32| self.table.edges[edge as usize].state;
        let first = |terminal| match self.action(state, terminal) {
            LrAction::Shift(edge) => Some(self.callee_for(state, terminal).unwrap_or(target(edge))),
            LrAction::Reduce(number @ 1..) => {
                let production = &self.table.productions[number as usize];
                (production.length() == 0).then(|| target(self.goto(state, production.left)))
            }
            _ => None,
        };
        let mut pending = Vec::from_iter(self.grammar.terminal_ids().filter_map(first));
        let mut live = BTreeSet::new();
        while let Some(next) = pending.pop() {
            if next != 0 && live.insert(next) {
                let landing = self.ways[next as usize].iter().filter(|way| way.1 == 0);
                pending.extend(landing.map(|way| target(self.goto(state, way.0))));
            }
        }
        Vec::from_iter(live)
    }
}

impl Context<'_> {
    fn shared(&self, state: u32) -> Option<&SharedState> {
        state.checked_sub(self.table.states).map(|index| &self.sharing.states[index as usize])
    }

    pub fn is_shared(&self, state: u32) -> bool {
        self.shared(state).is_some()
    }

    pub fn action(&self, state: u32, lookahead: TerminalId) -> LrAction {
        match self.shared(state) {
            Some(shared) => {
                shared.shifts.get(&lookahead).map_or(LrAction::Error, |&edge| LrAction::Shift(edge))
            }
            None => self.table.folding_action(state, lookahead),
        }
    }

    /// An edge, or 0.
    pub fn goto(&self, state: u32, left: u32) -> u32 {
        match self.shared(state) {
            Some(shared) => shared.gotos[left as usize],
            None => self.table.gotos.get(state as usize, left as usize),
        }
    }

    /// The shared state that shifts `lookahead` just as `state` would.
    pub fn callee_for(&self, state: u32, lookahead: TerminalId) -> Option<u32> {
        let callee = *self.sharing.callees.get(&state)?;
        let (LrAction::Shift(own), LrAction::Shift(shared)) =
            (self.action(state, lookahead), self.action(callee, lookahead))
        else {
            return None;
        };
        (self.table.edges[own as usize] == self.table.edges[shared as usize]).then_some(callee)
    }

    /// Whether `way` leads from the state that `left` has led to, on to the next round of a loop.
    /// A loop that is folded goes through several left sides, which have no names.
    pub fn goes_round(&self, left: u32, (next, more): Way) -> bool {
        let is_fold = |left: u32| left as usize >= self.table.names.len();
        more == 0 && (next == left || is_fold(left) && is_fold(next))
    }
}
