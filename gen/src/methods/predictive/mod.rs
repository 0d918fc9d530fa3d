//! The predictive method: its table, its conflicts, and the words that it misses.

mod conflicts;
pub mod derivation;
mod explore;
mod missed;
pub mod table;

use cfg5_gex::internal::tables::Class;

use self::conflicts::Conflicts;
use self::derivation::Deriver;
use crate::analysis::{Subject, recursion};
use crate::support::diagnostics::Problems;

/// Reports all that keeps the method from serving a grammar.
pub fn check(subject: Subject, problems: &mut Problems) {
    let reported = &recursion::check(subject, problems);
    let mut conflicts = Conflicts::new(subject);
    if subject.grammar.class == Class::ContextFree || problems.has_errors() {
        return conflicts.report_free_rules(reported, problems);
    }
    let steps = cfg5_gex::internal::regulator::Steps::new(subject.grammar);
    let mut deriver = Deriver::new(subject.grammar, subject.table, &steps);
    let mut is_exhaustive = true;
    for start in subject.grammar.starts() {
        deriver.start_symbol = start;
        let findings = explore::explore(subject, &mut deriver);
        for conflict in &findings.conflicts {
            conflicts.report_reached(conflict, &mut deriver, problems);
        }
        if let Some(runaway) = &findings.runaway {
            explore::report_runaway(subject, start, runaway, problems);
        }
        is_exhaustive &= findings.is_exhaustive;
    }
    // Only an exploration that saw everything shows that a clash of free rules is never reached.
    if !is_exhaustive {
        conflicts.report_free_rules(reported, problems);
    }
    if problems.has_errors() {
        return;
    }
    for start in subject.grammar.starts() {
        deriver.start_symbol = start;
        missed::check(subject, &mut deriver, problems);
    }
}
