//! The LR automaton as text, for people. It is there even if the grammar has conflicts.

use cfg5_gex::internal::tables::{Class, Definition, LrAction, LrTable, RuleId, TerminalId};

use super::automaton::Automaton;
use super::cores::{Core, Item as Position};
use super::productions::{Element, Productions};
use super::states::State;
use super::table::{Conflict, Filled};
use crate::analysis::sets::{Sets, members};

pub struct ItemSets {
    /// With any conflicts settled as yacc does. Its states and productions have the parser's own numbers.
    pub table: LrTable,
    terminal_names: Vec<String>,
    productions: Productions,
    cores: Vec<Core>,
    states: Vec<State>,
    conflicts: Vec<Conflict>,
}

pub struct Item {
    /// As in `<E> -> <E> • "+" <T>`.
    pub text: String,
    pub production: usize,
    /// The symbol after the dot, unless that is at the end.
    pub next: Option<String>,
    pub is_kernel: bool,
    pub lookaheads: Vec<TerminalId>,
    /// The written alternative that it belongs to. The root has none.
    pub rule: Option<RuleId>,
}

impl ItemSets {
    /// `None` if the grammar is regulated, or the automaton too large.
    pub fn new(grammar: &Definition) -> Option<Self> {
        (grammar.class == Class::ContextFree).then_some(())?;
        let automaton = Automaton::new(grammar, &Sets::new(grammar)).ok()?;
        let Filled { draft, conflicts, .. } = automaton.fill();
        let Automaton { productions, cores, states, .. } = automaton;
        let table = draft.pack(states.len(), productions.names(grammar));
        let terminal_names = grammar.terminal_ids().map(|id| grammar.terminal_name(id)).collect();
        Some(Self { table, terminal_names, productions, cores, states, conflicts })
    }

    /// The kernel of a state, and then its closure.
    pub fn items(&self, state: usize) -> impl Iterator<Item = Item> {
        let State { core, lookaheads, .. } = &self.states[state];
        let Core { kernel, closure, .. } = &self.cores[*core];
        let starts = |(&left, slot): (&usize, usize)| {
            self.productions.by_left[left].iter().map(move |&one| ((one, 0), slot))
        };
        let positions =
            kernel.iter().copied().zip(0..).chain(closure.iter().zip(kernel.len()..).flat_map(starts));
        positions.map(move |((production, dot), slot): (Position, usize)| Item {
            text: self.text(production, Some(dot)),
            production,
            next: self.productions.list[production].body.get(dot).map(|pair| self.name(pair.0)),
            is_kernel: slot < kernel.len(),
            lookaheads: members(&lookaheads[slot]).collect(),
            rule: self.productions.list[production].written,
        })
    }

    /// Each symbol that leads on from a state, and where to.
    pub fn transitions(&self, state: usize) -> impl Iterator<Item = (String, usize)> {
        let State { core, next, .. } = &self.states[state];
        self.cores[*core]
            .transitions
            .iter()
            .map(|transition| self.name(transition.element))
            .zip(next.iter().copied())
    }

    /// The actions of a cell: none, one, or those in conflict. A shift has the state that it leads to.
    pub fn actions(&self, state: usize, terminal: TerminalId) -> Vec<LrAction> {
        let mut actions = match self.table.action(state as u32, terminal) {
            LrAction::Error | LrAction::Refuse => return Vec::new(),
            LrAction::Shift(edge) => vec![LrAction::Shift(self.table.edges[edge as usize].state)],
            reduce => vec![reduce],
        };
        let first = self
            .conflicts
            .partition_point(|conflict| (conflict.state, conflict.terminal) < (state, terminal));
        let own =
            self.conflicts[first..].iter().take_while(|one| (one.state, one.terminal) == (state, terminal));
        let reduced = own.flat_map(|conflict| [conflict.production].into_iter().chain(conflict.other));
        actions.extend(reduced.map(|production| self.productions.reduction(production)));
        actions.sort_unstable();
        actions.dedup();
        actions
    }

    /// The left sides that have a column in the goto table.
    pub fn lefts(&self) -> impl Iterator<Item = usize> {
        (0..self.table.names.len())
            .filter(|&left| !self.table.names[left].is_empty() && !self.productions.by_left[left].is_empty())
    }

    /// A production, with a `•` after `dot` of its symbols if that is given.
    pub fn text(&self, production: usize, dot: Option<usize>) -> String {
        let production = &self.productions.list[production];
        let mut body: Vec<_> = production.body.iter().map(|pair| self.name(pair.0)).collect();
        match dot {
            Some(dot) => body.insert(dot, "•".into()),
            None => body.extend(body.is_empty().then(|| "e".into())),
        }
        format!("{} -> {}", self.name(Element::Nonterminal(production.left)), body.join(" "))
    }

    fn name(&self, element: Element) -> String {
        match element {
            Element::Terminal(terminal) => self.terminal_names[terminal].clone(),
            Element::Nonterminal(left) if self.table.names[left].is_empty() => "start".into(),
            Element::Nonterminal(left) => format!("<{}>", self.table.names[left]),
        }
    }
}
