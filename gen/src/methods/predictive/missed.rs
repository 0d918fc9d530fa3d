//! Looks for a short word that a regulated grammar derives but the predictive method rejects.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cfg5_gex::internal::tables::{Control, RuleId, Symbol, TerminalId};
use cfg5_gex::internal::text::listed;
use rustc_hash::FxHashSet;

use super::derivation::{Configuration, Deriver, Outcome};
use crate::analysis::Subject;
use crate::analysis::examples::{Word, note_start};
use crate::front_end::syntax::strings::shown;
use crate::support::diagnostics::Problems;

/// Symbols handled in each of the two passes.
const BUDGET: usize = 1_000_000;

enum Search {
    /// A word, and the steps that derive it.
    Missed(Word, Vec<RuleId>),
    /// Every derivation was followed; whether any gave a word.
    Finished(bool),
    OutOfBudget,
}

pub fn check(subject: Subject, deriver: &mut Deriver, problems: &mut Problems) {
    let Subject { grammar, origins, samples, .. } = subject;
    let start = deriver.start_symbol;
    let mut result = search(subject, deriver, false);
    if matches!(result, Search::OutOfBudget) && deriver.inert.contains(&true) && !grammar.method_is_written {
        result = search(subject, deriver, true);
    }
    match result {
        Search::Finished(false) => {
            let message =
                format!("under its regulation, {} derives nothing", grammar.nonterminal_name(start));
            problems.warning(origins.nonterminals[start], message).note("every derivation gets stuck");
        }
        Search::Missed(word, steps) if !grammar.method_is_written => {
            let labelled: Vec<_> =
                steps.into_iter().filter(|&step| grammar.rules[step].control != Control::Free).collect();
            let span = labelled.last().map_or(origins.nonterminals[start], |&step| origins.rules[step].span);
            let input = shown(&samples.input(grammar, &word));
            let warning = problems.warning(
                span,
                format!("the grammar derives {input}, but the predictive method does not accept it"),
            );
            note_start(grammar, start, warning);
            if !labelled.is_empty() {
                let names: Vec<_> = labelled.iter().map(|&step| grammar.rule_name(step)).collect();
                warning.note(format!("its derivation applies {}", listed(&names, "and then")));
            }
            warning.note("the parser applies a rule below the top of the form only when the top has no step of its own");
            warning.help("if such words should be rejected, write `@Method predictive`");
        }
        _ => {}
    }
}

/// Follows every derivation, smallest forms first. With `skip_inert`, an inert nonterminal only gives
/// its shortest word, which lets the search reach the regulated corners of a large grammar.
fn search(subject: Subject, deriver: &mut Deriver, skip_inert: bool) -> Search {
    let Subject { grammar, sets, .. } = subject;
    // Even a marker counts, so that only finitely many forms come before any other.
    let size = |form: &Configuration| {
        form.form
            .iter()
            .try_fold(0u64, |sum, &symbol| Some(sum.saturating_add(sets.shortest.of(symbol)?.max(1))))
    };
    let mut nodes: Vec<(Configuration, Option<(usize, RuleId)>)> = vec![(deriver.start(), None)];
    let mut seen = FxHashSet::default();
    let mut queue = BinaryHeap::from([Reverse((0, 0))]);
    let mut has_word = false;
    deriver.work = 0;
    while let Some(Reverse((_, node))) = queue.pop() {
        if deriver.work > BUDGET {
            return Search::OutOfBudget;
        }
        if let Some(word) = word(&nodes[node].0.form) {
            has_word = true;
            if deriver.run(&word).0 != Outcome::Accepted {
                let path = std::iter::successors(nodes[node].1, |&(parent, _)| nodes[parent].1);
                let mut steps: Vec<_> = path.map(|(_, step)| step).collect();
                steps.reverse();
                return Search::Missed(word, steps);
            }
            if grammar.method_is_written {
                break;
            }
        }
        for step in deriver.possible_steps(&mut nodes[node].0) {
            let left = grammar.rules[step].left;
            if skip_inert && deriver.inert[left] && sets.shortest.rule(left) != Some(step) {
                continue;
            }
            let next = deriver.after_step(&nodes[node].0, step);
            if let Some(size) = size(&next).filter(|_| seen.insert(next.clone())) {
                queue.push(Reverse((size, nodes.len())));
                nodes.push((next, Some((node, step))));
            }
        }
    }
    Search::Finished(has_word || skip_inert)
}

/// The input that a form of terminals stands for, with one end of input after it.
fn word(form: &[Symbol]) -> Option<Word> {
    let ends = form.iter().take_while(|&&symbol| symbol == Symbol::Terminal(TerminalId::END)).count();
    let terminal = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(terminal) if terminal != TerminalId::END => Some(terminal),
        _ => None,
    };
    form[ends..].iter().rev().map(terminal).chain([Some(TerminalId::END)]).collect()
}
