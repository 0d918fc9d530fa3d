//! The LR method: the table for a context-free grammar, or the reasons why there is none.

mod conflicts;
mod cores;
#[cfg(feature = "cli")]
pub mod listing;
mod productions;
mod states;

use std::cmp::Ordering;
use std::collections::HashSet;

use cfg5_gex::internal::tables::{
    Associativity, Class, Definition, LrAction, LrProduction, LrTable, PackedTable, TerminalId,
};

use self::conflicts::Conflict;
use self::cores::Core;
use self::productions::{Element, Productions};
use self::states::State;
use crate::diagnostics::Problems;
use crate::limits;
use crate::predictive::Subject;
use crate::source::Span;

struct Automaton<'a> {
    grammar: &'a Definition,
    productions: Productions,
    terminal_levels: Vec<Option<u32>>,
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
    let Some(automaton) = Automaton::new(subject) else {
        problems.limit(place, "the LR automaton is too large");
        return None;
    };
    let (table, conflicts, has_forced_reduction) = automaton.table();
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
    fn new(Subject { grammar, sets, .. }: Subject<'a>) -> Option<Self> {
        let terminal_levels = terminal_levels(grammar);
        let productions = Productions::new(grammar, sets, &terminal_levels)?;
        let cores = cores::build(&productions, grammar.terminals.len())?;
        let mut automaton = Self { grammar, productions, terminal_levels, cores, states: Vec::new() };
        let is_decisive = |core: &Core, terminal, reductions: &[usize]| match shift_index(core, terminal) {
            None => reductions.len() > 1,
            Some(_) => reductions
                .iter()
                .any(|&one| matches!(automaton.ruling(one, terminal), Ruling::Reduce | Ruling::Neither)),
        };
        automaton.states = states::build(&automaton.cores, is_decisive)?;
        let widest = grammar.terminals.len().max(automaton.productions.by_left.len());
        (automaton.states.len() * widest <= limits::TABLE_CELLS).then_some(automaton)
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

    /// Conflicts are settled as yacc does. The flag says whether a reduction ever won over anything.
    fn table(&self) -> (LrTable, Vec<Conflict>, bool) {
        let (columns, nonterminals) = (self.grammar.terminals.len() + 1, self.productions.by_left.len());
        let (mut actions, mut gotos) =
            (vec![0; self.states.len() * columns], vec![0; self.states.len() * nonterminals]);
        let (mut conflicts, mut has_forced_reduction) = (Vec::new(), false);
        for (index, state) in self.states.iter().enumerate() {
            let (core, row) = (&self.cores[state.core], &mut actions[index * columns..][..columns]);
            for (transition, &next) in core.transitions.iter().zip(&state.next) {
                match transition.element {
                    Element::Terminal(terminal) => {
                        row[terminal.index()] = LrAction::Shift(next as u32).cell()
                    }
                    Element::Nonterminal(symbol) => gotos[index * nonterminals + symbol] = next as u32,
                }
            }
            state.for_each_reducible(core, |terminal, reductions| {
                let (cell, mut left, mut is_refused) = (&mut row[terminal.index()], Vec::new(), false);
                let is_contested = *cell != 0 || reductions.len() > 1;
                for &production in reductions {
                    let ruling = if *cell == 0 { Ruling::None } else { self.ruling(production, terminal) };
                    *cell = if matches!(ruling, Ruling::Reduce | Ruling::Neither) { 0 } else { *cell };
                    is_refused |= ruling == Ruling::Neither;
                    left.extend(matches!(ruling, Ruling::Reduce | Ruling::None).then_some(production));
                }
                let Some((&production, others)) = left.split_first() else { return };
                let others = (*cell != 0).then_some(None).into_iter().chain(others.iter().copied().map(Some));
                conflicts.extend(others.map(|other| Conflict { state: index, terminal, production, other }));
                if *cell == 0 && !is_refused {
                    *cell = LrAction::Reduce(production as u32).cell();
                    has_forced_reduction |= is_contested;
                }
            });
        }
        let productions = self.productions.list.iter().map(|production| LrProduction {
            left: production.left as u32,
            length: production.body.len() as u32,
            rule: production.rule,
        });
        let table = LrTable {
            states: self.states.len() as u32,
            actions: PackedTable::pack(&actions, columns),
            gotos: PackedTable::pack(&gotos, nonterminals),
            productions: productions.collect(),
        };
        (table, conflicts, has_forced_reduction)
    }

    /// A production that the parser can be busy with for too long, while one of the first `terminals` is
    /// next. Such a run stays above some state, so it is enough to start on each transition.
    fn runaway(&self, table: &LrTable, terminals: usize) -> Option<usize> {
        let consumes = |element| matches!(element, Element::Terminal(shifted) if shifted != TerminalId::END);
        let mut stack = Vec::new();
        for (index, state) in (0..).zip(&self.states) {
            let transitions = self.cores[state.core].transitions.iter().zip(&state.next);
            for (_, &next) in transitions.filter(|(transition, _)| !consumes(transition.element)) {
                for terminal in TerminalId::range(terminals) {
                    stack.clear();
                    stack.extend([index, next as u32]);
                    if (0..limits::EXPANSIONS).all(|_| table.idle_step(&mut stack, terminal).is_some()) {
                        let core = &self.cores[self.states[stack[stack.len() - 1] as usize].core];
                        return Some(
                            core.reductions.first().map_or(core.kernel[0].0, |reduction| reduction.0),
                        );
                    }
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

fn shift_index(core: &Core, terminal: TerminalId) -> Option<usize> {
    core.transitions.binary_search_by_key(&Element::Terminal(terminal), |transition| transition.element).ok()
}
