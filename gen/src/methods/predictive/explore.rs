//! Looks for the conflicts of a regulated grammar by running its parser on all short inputs.

use std::collections::VecDeque;

use cfg5_gex::internal::tables::{NonterminalId, RuleId, Symbol, TerminalId};
use rustc_hash::FxHashSet;

use super::derivation::{Configuration, Deriver, Outcome, RUNAWAY_STEPS};
use crate::analysis::Subject;
use crate::analysis::examples::{Examples, Word, note_start};
use crate::front_end::syntax::strings::shown;
use crate::support::diagnostics::Problems;

/// Symbols handled in each of the two passes.
const BUDGET: usize = 400_000;

#[derive(Default)]
pub struct Findings {
    pub conflicts: Vec<Conflict>,
    /// Input, lookahead included, on which steps go on and on; and one of them.
    pub runaway: Option<(Word, RuleId)>,
    /// Whether every configuration that any input reaches was seen.
    pub is_exhaustive: bool,
}

pub struct Conflict {
    pub steps: [RuleId; 2],
    pub prefix: Word,
    pub lookahead: TerminalId,
    pub configuration: Configuration,
}

/// How a configuration was first reached.
#[derive(Clone, Copy)]
struct Edge {
    from: Option<usize>,
    terminal: TerminalId,
    skipped: Option<NonterminalId>,
}

/// The first pass goes token by token, so its examples are shortest. If its budget runs out, as it does
/// on the nested expressions of a real language, the second takes inert nonterminals whole and gets further.
pub fn explore(subject: Subject, deriver: &mut Deriver) -> Findings {
    let mut explorer =
        Explorer { subject, deriver, findings: Findings::default(), known: FxHashSet::default() };
    let is_finished = explorer.pass(false);
    if !is_finished && explorer.deriver.inert.contains(&true) {
        explorer.pass(true);
    }
    let Findings { conflicts, runaway, .. } = explorer.findings;
    Findings { is_exhaustive: is_finished && conflicts.is_empty() && runaway.is_none(), conflicts, runaway }
}

struct Explorer<'a, 'd> {
    subject: Subject<'a>,
    deriver: &'a mut Deriver<'d>,
    findings: Findings,
    known: FxHashSet<(RuleId, RuleId)>,
}

impl Explorer<'_, '_> {
    /// Returns whether it finished within its budget.
    fn pass(&mut self, skip_inert: bool) -> bool {
        let Subject { grammar, table, .. } = self.subject;
        let mut edges: Vec<Edge> = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = VecDeque::from([(self.deriver.start(), None)]);
        self.deriver.work = 0;
        while let Some((configuration, from)) = pending.pop_front() {
            let can_come = |&terminal: &TerminalId| match configuration.form.last() {
                Some(&Symbol::Nonterminal(top)) => table.choice(top, terminal).is_some(),
                top => top == Some(&Symbol::Terminal(terminal)),
            };
            for terminal in grammar.terminal_ids().filter(can_come) {
                if self.deriver.work > BUDGET {
                    return false;
                }
                let mut next = configuration.clone();
                let mut edge = Edge { from, terminal, skipped: None };
                match self.deriver.feed(&mut next, terminal, skip_inert) {
                    Outcome::Accepted | Outcome::Rejected => continue,
                    Outcome::Conflict(one, other) if self.known.contains(&(one, other)) => continue,
                    Outcome::Runaway(_) if self.findings.runaway.is_some() => continue,
                    Outcome::Conflict(..) | Outcome::Runaway(_) => {
                        self.confirm(self.input(&edges, edge));
                        continue;
                    }
                    Outcome::Skipped(symbol) => edge.skipped = Some(symbol),
                    Outcome::Consumed => {}
                }
                if seen.insert(next.clone()) {
                    pending.push_back((next, Some(edges.len())));
                    edges.push(edge);
                }
            }
        }
        true
    }

    fn input(&self, edges: &[Edge], last: Edge) -> Word {
        let path: Vec<_> = std::iter::successors(Some(last), |edge| Some(edges[edge.from?])).collect();
        let word = |edge: &Edge| {
            let examples = edge.skipped.map(|symbol| {
                (symbol, Examples::new(self.subject.grammar, self.subject.sets, edge.terminal))
            });
            examples
                .and_then(|(symbol, examples)| examples.starting(&[Symbol::Nonterminal(symbol)]))
                .unwrap_or(vec![edge.terminal])
        };
        path.iter().rev().flat_map(word).collect()
    }

    /// Records what the parser really does on `input`, which skipping could have got wrong.
    fn confirm(&mut self, input: Word) {
        let (outcome, configuration, consumed) = self.deriver.run(&input);
        match outcome {
            Outcome::Conflict(one, other) if self.known.insert((one, other)) => {
                let (prefix, lookahead) = (input[..consumed].into(), input[consumed]);
                self.findings.conflicts.push(Conflict {
                    steps: [one, other],
                    prefix,
                    lookahead,
                    configuration,
                });
            }
            Outcome::Runaway(step) => {
                self.findings.runaway.get_or_insert((input[..=consumed].into(), step));
            }
            _ => {}
        }
    }
}

pub fn report_runaway(
    subject: Subject,
    start: NonterminalId,
    (input, step): &(Word, RuleId),
    problems: &mut Problems,
) {
    let input = shown(&subject.samples.input(subject.grammar, input));
    let warning = problems
        .warning(subject.origins.rules[*step].span, "the parser can apply rules again and again without reading")
        .label("this is one of them")
        .note(format!("on the input {input} it reads nothing for {RUNAWAY_STEPS} steps; a run that goes on like this ends with exit code 4"))
        .help("let each round consume a terminal or use up a nonterminal");
    note_start(subject.grammar, start, warning);
}
