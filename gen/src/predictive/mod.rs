//! The predictive method: its table, its conflicts, and the words that it misses.

mod conflicts;
pub mod derivation;
mod explore;
mod missed;
pub mod table;

use cfg5_gex::internal::tables::{Class, Definition, PredictiveTable};

use self::conflicts::Conflicts;
use self::derivation::Deriver;
use crate::analysis::sets::Sets;
use crate::diagnostics::Problems;
use crate::resolve::Origins;
use crate::scanner::samples::Samples;
use crate::source::Sources;

/// What the checks read.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub grammar: &'a Definition,
    pub origins: &'a Origins,
    pub sources: &'a Sources,
    pub sets: &'a Sets,
    pub table: &'a PredictiveTable,
    pub samples: &'a Samples,
    /// Whether some symbols stand in for mistakes, which would garble an example.
    pub has_mistakes: bool,
}

/// Reports conflicts, except in the written nonterminals that have been `reported` for something worse.
pub fn check(subject: Subject, reported: &[bool], problems: &mut Problems) {
    let mut conflicts = Conflicts::new(subject);
    if subject.grammar.class == Class::ContextFree || problems.has_errors() {
        return conflicts.report_free_rules(reported, problems);
    }
    let steps = cfg5_gex::internal::regulator::Steps::new(subject.grammar);
    let mut deriver = Deriver::new(subject.grammar, subject.table, &steps);
    let findings = explore::explore(subject, &mut deriver);
    for conflict in &findings.conflicts {
        conflicts.report_reached(conflict, &mut deriver, problems);
    }
    // Only an exploration that saw everything shows that a clash of free rules is never reached.
    if !findings.is_exhaustive {
        conflicts.report_free_rules(reported, problems);
    }
    if let Some(runaway) = &findings.runaway {
        explore::report_runaway(subject, runaway, problems);
    }
    if !problems.has_errors() {
        missed::check(subject, &mut deriver, problems);
    }
}
