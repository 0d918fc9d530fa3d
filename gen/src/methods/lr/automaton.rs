//! The states of a grammar, and what its annotations say where they leave a choice.

use std::cmp::Ordering;

use cfg5_gex::internal::tables::{Associativity, Definition, Limit, TerminalId};

use super::cores::{self, Core};
use super::firsts::Firsts;
use super::productions::{Element, Productions};
use super::states::{self, State};
use crate::analysis::sets::Sets;

pub struct Automaton<'a> {
    pub grammar: &'a Definition,
    pub productions: Productions,
    pub terminal_levels: Vec<Option<u32>>,
    pub firsts: Firsts,
    pub cores: Vec<Core>,
    pub states: Vec<State>,
}

/// What the annotations say of a terminal that can be shifted, and also follow a production.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ruling {
    Shift,
    Reduce,
    Neither,
    None,
}

impl<'a> Automaton<'a> {
    pub fn new(grammar: &'a Definition, sets: &Sets) -> Result<Self, Limit> {
        let terminal_levels = terminal_levels(grammar);
        let productions = Productions::new(grammar, sets, &terminal_levels).ok_or(Limit::Lr)?;
        let firsts = Firsts::new(&productions, grammar.terminals.len());
        let cores =
            cores::build(&productions, &firsts, grammar.terminals.len(), &grammar.limits).ok_or(Limit::Lr)?;
        let mut automaton = Self { grammar, productions, terminal_levels, firsts, cores, states: Vec::new() };
        let is_decisive = |core: &Core, terminal, reductions: &[usize]| match core
            .transition(Element::Terminal(terminal))
        {
            None => reductions.len() > 1,
            Some(_) => reductions
                .iter()
                .any(|&one| matches!(automaton.ruling(one, terminal), Ruling::Reduce | Ruling::Neither)),
        };
        automaton.states =
            states::build(&automaton.cores, automaton.productions.roots, &grammar.limits, is_decisive)
                .ok_or(Limit::Lr)?;
        let widest = grammar.terminals.len().max(automaton.productions.by_left.len());
        (automaton.states.len() * widest <= grammar.limits.get(Limit::Table))
            .then_some(automaton)
            .ok_or(Limit::Table)
    }

    pub fn ruling(&self, production: usize, terminal: TerminalId) -> Ruling {
        let Some((own, next)) = self.productions.list[production].level.zip(self.terminal_levels[terminal])
        else {
            return if self.grammar.terminals[terminal].greedy { Ruling::Shift } else { Ruling::None };
        };
        match (own.cmp(&next), self.grammar.precedence.levels[own as usize].0) {
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Ruling::Shift,
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Ruling::Reduce,
            (Ordering::Equal, Associativity::None) => Ruling::Neither,
        }
    }
}

pub fn terminal_levels(grammar: &Definition) -> Vec<Option<u32>> {
    let mut levels = vec![None; grammar.terminals.len()];
    for (level, (_, terminals)) in (0..).zip(&grammar.precedence.levels) {
        terminals.iter().for_each(|&terminal| levels[terminal] = Some(level));
    }
    levels
}
