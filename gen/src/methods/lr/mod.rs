//! The LR method: the table for a context-free grammar, or the reasons why there is none.

mod advice;
mod automaton;
#[cfg(feature = "cli")]
pub mod bison;
pub mod completion;
mod conflicts;
mod cores;
mod derivations;
mod firsts;
mod folds;
mod gaps;
pub mod items;
#[cfg(feature = "cli")]
pub mod listing;
mod productions;
mod readings;
mod states;
mod table;

use std::collections::BTreeSet;

use cfg5_gex::internal::tables::{Class, Limit, LrTable, TerminalId};

use self::automaton::Automaton;
use self::productions::Element;
use self::table::{Conflict, Filled};
use crate::analysis::Subject;
use crate::support::diagnostics::Problems;
use crate::support::source::Span;

/// `place` is where to report what concerns the whole grammar.
pub fn build(subject: Subject, place: Span, problems: &mut Problems) -> Option<LrTable> {
    let grammar = subject.grammar;
    let or_general = if grammar.is_contextual { "" } else { ", or write `@Method general`" };
    if grammar.class != Class::ContextFree {
        let error = problems.error(place, format!("a {} grammar cannot use the lr method", grammar.class));
        error.help(format!("regulation needs the sentential form: remove @Method{or_general}"));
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
        let distinct: BTreeSet<_> =
            conflicts.iter().map(|one| (core(one), one.terminal, one.other)).collect();
        let shifts = distinct.iter().filter(|conflict| conflict.2.is_none()).count();
        let counts = format!("{shifts} shift/reduce and {} reduce/reduce", distinct.len() - shifts);
        problems
            .warning(place, format!("{counts} conflicts are settled as yacc does"))
            .help("remove `@Conflicts yacc` to see each with an example");
    }
    let draft = folds::add(&automaton, &draft).unwrap_or(draft);
    let table = draft.pack(automaton.states.len(), automaton.productions.names(grammar));
    if let Some(production) = runaway(&automaton, &table, has_forced_reduction) {
        let rule = automaton.productions.list[production].written;
        problems
            .error(
                rule.map_or(place, |rule| subject.origins.rules[rule].span),
                "the parser could apply this rule without end, reading nothing",
            )
            .help(format!("let each round of the recursion consume a terminal{or_general}"));
        return None;
    }
    Some(table)
}

/// A production that the parser can be busy with for too long, while one terminal is next.
/// Such a run stays above some state, so it is enough to start on each transition.
fn runaway(automaton: &Automaton, table: &LrTable, has_forced_reduction: bool) -> Option<usize> {
    // Only the end of input, which a shift does not consume, can keep a table without conflicts busy.
    let terminals = if has_forced_reduction { automaton.grammar.terminals.len() } else { 1 };
    let consumes = |element| matches!(element, Element::Terminal(shifted) if shifted != TerminalId::END);
    for (index, state) in (0..).zip(&automaton.states) {
        let transitions = automaton.cores[state.core].transitions.iter().zip(&state.next);
        for (transition, &next) in transitions.filter(|(transition, _)| !consumes(transition.element)) {
            let outcome = |terminal| {
                table.outcome(
                    &[index, next as u32],
                    terminal,
                    automaton.grammar.limits.get(Limit::Expansions),
                )
            };
            if TerminalId::range(terminals).any(|terminal| outcome(terminal).is_none()) {
                let core = &automaton.cores[transition.core];
                return Some(core.reductions.first().map_or(core.kernel[0].0, |reduction| reduction.0));
            }
        }
    }
    None
}
