//! The LR method: the table for a context-free grammar, or the reasons why there is none.

mod conflicts;
mod cores;
mod folds;
mod gaps;
pub mod items;
#[cfg(feature = "cli")]
pub mod listing;
mod productions;
mod readings;
mod states;
mod table;

use std::cmp::Ordering;
use std::collections::HashSet;

use cfg5_gex::internal::tables::{Associativity, Class, Definition, Limit, LrTable, TerminalId};

use self::cores::{Core, Firsts};
use self::productions::{Element, Productions};
use self::states::State;
use self::table::{Conflict, Filled};
use crate::analysis::Subject;
use crate::analysis::sets::Sets;
use crate::diagnostics::Problems;
use crate::source::Span;

struct Automaton<'a> {
    grammar: &'a Definition,
    productions: Productions,
    terminal_levels: Vec<Option<u32>>,
    firsts: Firsts,
    cores: Vec<Core>,
    states: Vec<State>,
}

/// What the annotations say of a terminal that can be shifted, and also follow a production.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ruling {
    Shift,
    Reduce,
    Neither,
    None,
}

/// `place` is where to report what concerns the whole grammar.
pub fn build(subject: Subject, place: Span, problems: &mut Problems) -> Option<LrTable> {
    let grammar = subject.grammar;
    if grammar.class != Class::ContextFree {
        let error = problems.error(place, format!("a {} grammar cannot use the lr method", grammar.class));
        error.help("regulation needs the sentential form: remove @Method, or write `@Method general`");
        return None;
    }
    let automaton = Automaton::new(grammar, subject.sets);
    let automaton = automaton.inspect_err(|&limit| _ = problems.limit(place, limit, &grammar.limits)).ok()?;
    let Filled { draft, conflicts, has_forced_reduction } = automaton.fill();
    if !conflicts.is_empty() && !grammar.precedence.as_yacc {
        conflicts::report(subject, &automaton, &conflicts, problems);
        return None;
    }
    if !conflicts.is_empty() {
        // The states of one core count once, as they do in yacc.
        let core = |conflict: &Conflict| automaton.states[conflict.state].core;
        let distinct: HashSet<_> = conflicts.iter().map(|one| (core(one), one.terminal, one.other)).collect();
        let shifts = distinct.iter().filter(|conflict| conflict.2.is_none()).count();
        let counts = format!("{shifts} shift/reduce and {} reduce/reduce", distinct.len() - shifts);
        problems
            .warning(place, format!("{counts} conflicts are settled as yacc does"))
            .help("remove `@Conflicts yacc` to see each with an example");
    }
    let draft = folds::add(&automaton, &draft).unwrap_or(draft);
    let table = draft.pack(automaton.states.len(), automaton.productions.names(grammar));
    // Only the end of input, which a shift does not consume, can keep a table without conflicts busy.
    let suspects = if has_forced_reduction { grammar.terminals.len() } else { 1 };
    if let Some(production) = automaton.runaway(&table, suspects) {
        let rule = automaton.productions.list[production].written;
        problems
            .error(
                rule.map_or(place, |rule| subject.origins.rules[rule].span),
                "the parser could apply this rule without end, reading nothing",
            )
            .help("let each round of the recursion consume a terminal, or write `@Method general`");
        return None;
    }
    Some(table)
}

impl<'a> Automaton<'a> {
    fn new(grammar: &'a Definition, sets: &Sets) -> Result<Self, Limit> {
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
        automaton.states = states::build(&automaton.cores, &grammar.limits, is_decisive).ok_or(Limit::Lr)?;
        let widest = grammar.terminals.len().max(automaton.productions.by_left.len());
        (automaton.states.len() * widest <= grammar.limits.get(Limit::Table))
            .then_some(automaton)
            .ok_or(Limit::Table)
    }

    fn ruling(&self, production: usize, terminal: TerminalId) -> Ruling {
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

    /// A production that the parser can be busy with for too long, while one of the first `terminals` is
    /// next. Such a run stays above some state, so it is enough to start on each transition.
    fn runaway(&self, table: &LrTable, terminals: usize) -> Option<usize> {
        let consumes = |element| matches!(element, Element::Terminal(shifted) if shifted != TerminalId::END);
        for (index, state) in (0..).zip(&self.states) {
            let transitions = self.cores[state.core].transitions.iter().zip(&state.next);
            for (transition, &next) in transitions.filter(|(transition, _)| !consumes(transition.element)) {
                let outcome = |terminal| {
                    table.outcome(&[index, next as u32], terminal, self.grammar.limits.get(Limit::Expansions))
                };
                if TerminalId::range(terminals).any(|terminal| outcome(terminal).is_none()) {
                    let core = &self.cores[transition.core];
                    return Some(core.reductions.first().map_or(core.kernel[0].0, |reduction| reduction.0));
                }
            }
        }
        None
    }
}

fn terminal_levels(grammar: &Definition) -> Vec<Option<u32>> {
    let mut levels = vec![None; grammar.terminals.len()];
    for (level, (_, terminals)) in (0..).zip(&grammar.precedence.levels) {
        terminals.iter().for_each(|&terminal| levels[terminal] = Some(level));
    }
    levels
}
