//! Explains LR conflicts in the author's rules, each with an input and its two derivations.

use std::collections::BTreeMap;

use cfg5_gex::internal::tables::{NonterminalId, RuleId, TerminalId};
use cfg5_gex::internal::text::listed;

use super::advice::Adviser;
use super::automaton::Automaton;
use super::cores::Item;
use super::derivations::Writer;
use super::productions::{Element, Place};
use super::readings::{Piece, Readings, Search};
use super::table::Conflict;
use crate::analysis::Subject;
use crate::analysis::examples::{Context, Examples, LONGEST_EXAMPLE, note_start, spell};
use crate::front_end::syntax::strings::shown;
use crate::support::diagnostics::{Diagnostic, Problems};

/// Later conflicts are still reported, but without an example, each of which costs a search.
const WITH_EXAMPLES: usize = 50;
/// The budget of a search: for each production of the grammar, at least and at most; and that of all of them.
const BUDGET_PER_PRODUCTION: usize = 2_000;
const LEAST_BUDGET: usize = 40_000;
const MOST_BUDGET: usize = 4_000_000;
const WHOLE_BUDGET: usize = 30_000_000;
const SHOWN_TOKENS: usize = 60;

/// One side of a conflict: a written rule ends, or goes on at a place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Way {
    /// With the start symbol.
    Accept(NonterminalId),
    End(RuleId),
    GoOn(Place),
}

struct Reporter<'a> {
    subject: Subject<'a>,
    automaton: &'a Automaton<'a>,
}

pub fn report(subject: Subject, automaton: &Automaton, conflicts: &[Conflict], problems: &mut Problems) {
    let (reporter, search) = (Reporter { subject, automaton }, Search::new(automaton));
    // Every shift that one production competes with is one mistake, as in a rule for several operators.
    let mut groups = BTreeMap::<_, Vec<&Conflict>>::new();
    for conflict in conflicts {
        let written = |production: usize| automaton.productions.list[production].written;
        groups.entry((written(conflict.production), conflict.other.map(written))).or_default().push(conflict);
    }
    for (index, group) in groups.values().enumerate() {
        let (conflict, share) = (group[0], WHOLE_BUDGET / groups.len().min(WITH_EXAMPLES));
        let budget = (BUDGET_PER_PRODUCTION * automaton.productions.list.len())
            .clamp(LEAST_BUDGET, MOST_BUDGET)
            .min(share);
        let readings = (index < WITH_EXAMPLES && subject.wants_examples)
            .then(|| search.readings(conflict, &reporter.shifted(conflict), budget))
            .flatten();
        let error = reporter.headline(group, problems);
        let is_ambiguous = readings.map(|readings| reporter.add_example(conflict.terminal, readings, error));
        let continued = match reporter.ways(conflict) {
            [_, Way::GoOn((rule, _))] => Some(rule),
            _ => None,
        };
        error.help(Adviser { subject, automaton }.advice(group, continued, is_ambiguous));
    }
}

impl Reporter<'_> {
    /// The items that have the conflict's terminal next.
    fn shifted(&self, conflict: &Conflict) -> Vec<Item> {
        let Automaton { cores, states, .. } = self.automaton;
        let core = &cores[states[conflict.state].core];
        let next =
            core.transition(Element::Terminal(conflict.terminal)).map(|at| &cores[core.transitions[at].core]);
        next.iter().flat_map(|next| &next.kernel).map(|&(production, dot)| (production, dot - 1)).collect()
    }

    /// The start symbol that a root derives.
    fn start(&self, root: usize) -> NonterminalId {
        let grammar = self.subject.grammar;
        grammar.starts().nth(root).unwrap_or(grammar.start)
    }

    fn ways(&self, conflict: &Conflict) -> [Way; 2] {
        let list = &self.automaton.productions.list;
        let end = |production: usize| {
            list[production].written.map_or_else(|| Way::Accept(self.start(production)), Way::End)
        };
        let shift = || {
            self.shifted(conflict).first().map(|&(production, dot)| Way::GoOn(list[production].body[dot].1))
        };
        [
            end(conflict.production),
            conflict.other.map(end).or_else(shift).unwrap_or(Way::Accept(self.start(0))),
        ]
    }

    fn headline<'p>(&self, group: &[&Conflict], problems: &'p mut Problems) -> &'p mut Diagnostic {
        let Subject { grammar, origins, .. } = self.subject;
        let (mut terminals, ways): (Vec<_>, _) =
            (group.iter().map(|one| one.terminal).collect(), self.ways(group[0]));
        terminals.sort_unstable();
        terminals.dedup();
        let names: Vec<_> = terminals.iter().map(|&terminal| grammar.terminal_name(terminal)).collect();
        let next = grammar.terminal_name(group[0].terminal);
        let [(owner, span, one), (_, other_span, other)] = ways.map(|way| match way {
            Way::Accept(start) => (start, origins.nonterminals[start], "the input can end here".into()),
            Way::End(rule) => (
                grammar.rules[rule].left,
                origins.rules[rule].span,
                format!("this can end, and {next} can follow"),
            ),
            Way::GoOn((rule, _)) => {
                (grammar.rules[rule].left, origins.rules[rule].span, format!("this can go on with {next}"))
            }
        });
        let owner = grammar.nonterminal_name(grammar.written(owner));
        let message =
            format!("conflict in {owner}: two ways to go on when {} comes next", listed(&names, "or"));
        let error = problems.error(span, message);
        if span == other_span {
            error.label(if one == other {
                "this can match in two ways".into()
            } else {
                format!("{one}, but {other}")
            })
        } else {
            error.label(one).also(other_span, other)
        }
    }

    /// Says whether the example shows the grammar to be ambiguous.
    fn add_example(&self, terminal: TerminalId, readings: Readings, error: &mut Diagnostic) -> bool {
        let Subject { grammar, sets, samples, .. } = self.subject;
        let examples = Examples::new(grammar, sets, terminal);
        let whole = |root| Context { start: self.start(root), before: Vec::new(), after: Vec::new() };
        let Context { start, before, after } = match readings.sides[0][..] {
            [Piece::Open(root), ..] if self.automaton.productions.is_root(root) => whole(root),
            _ => examples
                .context(NonterminalId::new(readings.root), !readings.has_terminal)
                .unwrap_or(whole(0)),
        };
        let writer = Writer { subject: self.subject, productions: &self.automaton.productions };
        let sides = readings.sides.map(|pieces| writer.complete(pieces));
        let inputs = sides.each_ref().map(|pieces| {
            let mut word = before.clone();
            spell(
                grammar,
                sets,
                &Vec::from_iter(pieces.iter().filter_map(|piece| piece.symbol())),
                &mut word,
            );
            word.extend(&after);
            word
        });
        let is_ambiguous =
            readings.is_ambiguous || inputs[0] == inputs[1] && inputs[0].len() < LONGEST_EXAMPLE;
        error.example = Some(samples.input(grammar, &inputs[0]));
        let [one, other] = inputs.map(|word| {
            let cut = word.len().saturating_sub(SHOWN_TOKENS).min(before.len());
            format!("{}{}", if cut > 0 { "..." } else { "" }, shown(&samples.input(grammar, &word[cut..])))
        });
        let [first, second] = writer.both(&sides);
        if is_ambiguous {
            error.note(format!("the grammar is ambiguous: {one} has two derivations, which part at the •"));
            error.note(format!("one is       {first}")).note(format!("the other is {second}"));
        } else {
            error.note(format!("{one} and {other} are the same up to the token after the •"));
            error.note(format!("the first is  {first}")).note(format!("the second is {second}"));
        }
        note_start(grammar, start, error);
        is_ambiguous
    }
}
