//! Explains a conflict in the author's terms: an input that reaches it, and both readings.

use std::collections::BTreeMap;

use cfg5_gex::internal::tables::{Choice, Control, NonterminalId, RuleId, Symbol, TerminalId};
use cfg5_gex::internal::text::listed;
use rustc_hash::FxHashSet;

use super::derivation::Deriver;
use super::explore::Conflict;
use crate::analysis::Subject;
use crate::analysis::examples::{Context, Examples, note_start, spell};
use crate::front_end::resolve::Role;
use crate::front_end::syntax::strings::shown;
use crate::support::diagnostics::{Diagnostic, Problems};

/// Later conflicts are still reported, but without an example, each of which costs a search.
const WITH_EXAMPLES: usize = 200;
/// How many tokens an example shows on each side of the conflict.
const SHOWN_TOKENS: usize = 30;

pub struct Conflicts<'a> {
    subject: Subject<'a>,
    reported: FxHashSet<[RuleId; 2]>,
}

impl<'a> Conflicts<'a> {
    pub fn new(subject: Subject<'a>) -> Self {
        Self { subject, reported: FxHashSet::default() }
    }

    /// The LL(1) test, on the rules that no regulation can tell apart.
    pub fn report_free_rules(&mut self, is_excused: &[bool], problems: &mut Problems) {
        let Subject { grammar, table, .. } = self.subject;
        for left in grammar.nonterminal_ids().filter(|&left| !is_excused[grammar.written(left).index()]) {
            if table.choices[left].iter().all(|choice| choice.rules.len() == 1) {
                continue;
            }
            let mut lookaheads: BTreeMap<[RuleId; 2], Vec<TerminalId>> = BTreeMap::new();
            for terminal in grammar.terminal_ids().skip(1).chain([TerminalId::END]) {
                for pair in
                    table.choice(left, terminal).map(|choice| self.clashes(choice)).unwrap_or_default()
                {
                    lookaheads.entry(pair).or_default().push(terminal);
                }
            }
            for (pair, terminals) in lookaheads {
                if self.reported.insert(pair) {
                    let error = self.headline(left, pair, &terminals, problems);
                    if self.reported.len() <= WITH_EXAMPLES && self.subject.wants_examples {
                        self.add_example(error, left, pair, terminals[0]);
                    }
                }
            }
        }
    }

    /// The first free rule of a cell, paired with each other one that `@Greedy` does not rule out.
    fn clashes(&self, choice: &Choice) -> Vec<[RuleId; 2]> {
        let is_free = |rule: &&RuleId| self.subject.grammar.rules[**rule].control == Control::Free;
        let is_settled = choice.greedy && choice.consuming_rules().iter().any(|rule| is_free(&rule));
        let mut free =
            if is_settled { choice.consuming_rules() } else { &choice.rules }.iter().filter(is_free);
        free.next().map(|&first| free.map(|&other| [first, other]).collect()).unwrap_or_default()
    }

    pub fn report_reached(&mut self, conflict: &Conflict, deriver: &mut Deriver, problems: &mut Problems) {
        let Conflict { steps, prefix, lookahead, configuration } = conflict;
        let Some(&Symbol::Nonterminal(top)) = configuration.form.last() else { return };
        if !self.reported.insert(*steps) {
            return;
        }
        let error = self.headline(top, *steps, &[*lookahead], problems);
        let readings = steps.map(|step| {
            let form: Vec<_> =
                deriver.after_step(configuration, step).form.into_iter().rev().take(SHOWN_TOKENS).collect();
            self.join([self.tail(prefix), format!("«{}»", self.form(&form))])
        });
        self.add_readings(error, prefix, *lookahead, *steps, readings);
        note_start(self.subject.grammar, deriver.start_symbol, error);
    }

    fn headline<'p>(
        &self,
        top: NonterminalId,
        pair: [RuleId; 2],
        lookaheads: &[TerminalId],
        problems: &'p mut Problems,
    ) -> &'p mut Diagnostic {
        let Subject { grammar, origins, .. } = self.subject;
        let names: Vec<_> = lookaheads.iter().map(|&terminal| grammar.terminal_name(terminal)).collect();
        let (next, owner) = (&names[0], grammar.nonterminal_name(grammar.written(top)));
        let is_deep = grammar.rules[pair[0]].left != top;
        let consumes = pair.map(|rule| self.consumes(rule, lookaheads[0]));
        let [one, other] = [0, 1].map(|index| match (origins.rules[pair[index]].role, consumes[index]) {
            _ if is_deep => format!("this can be applied further down, to let {owner} go on"),
            (Role::Alternative, true) => format!("this can start with {next}"),
            (Role::Alternative, false) => format!("this can be empty, and {next} can follow"),
            (Role::Repeat, _) => format!("{next} can start another round"),
            (Role::StopRepeating, _) => format!("{next} can also follow the loop"),
            (Role::Take, true) => format!("{next} can start this"),
            (Role::Take, false) => "this can be there and be empty".into(),
            (Role::Skip, _) => format!("{next} can also follow when it is left out"),
        });
        let is_regulated = pair.iter().any(|&rule| grammar.rules[rule].control != Control::Free);
        let help = match consumes {
            _ if is_deep => "change their regulation, so that only one is possible at a time".into(),
            [true, true] if is_regulated => {
                "start them with different terminals, or let regulation allow only one at a time".into()
            }
            [true, true] => {
                "move their common start in front of the choice: `a b | a c` is `a (b | c)`".into()
            }
            [false, false] => "let only one of them be empty".into(),
            _ => format!("if taking {next} here is what you mean, write `@Greedy {next}`"),
        };
        let message =
            format!("conflict in {owner}: two ways to go on when {} comes next", listed(&names, "or"));
        let error = problems.error(origins.rules[pair[0]].span, message).help(help);
        if origins.rules[pair[0]].span == origins.rules[pair[1]].span {
            error.label(format!("{one}, but {other}"))
        } else {
            error.label(one).also(origins.rules[pair[1]].span, other)
        }
    }

    fn consumes(&self, rule: RuleId, terminal: TerminalId) -> bool {
        self.subject.sets.first_of(&self.subject.grammar.rules[rule].body)[terminal.index()]
    }

    fn add_example(
        &self,
        error: &mut Diagnostic,
        left: NonterminalId,
        pair: [RuleId; 2],
        lookahead: TerminalId,
    ) {
        let Subject { grammar, sets, .. } = self.subject;
        let examples = Examples::new(grammar, sets, lookahead);
        let followed = pair.iter().any(|&rule| !self.consumes(rule, lookahead));
        let Some(Context { start, before: prefix, after: suffix }) = examples.context(left, followed) else {
            return;
        };
        let readings = pair.map(|rule| {
            let inner = examples.starting(&grammar.rules[rule].body).unwrap_or_default();
            self.join([self.tail(&prefix), format!("«{}»", self.head(&inner)), self.head(&suffix)])
        });
        self.add_readings(error, &prefix, lookahead, pair, readings);
        note_start(grammar, start, error);
    }

    fn add_readings(
        &self,
        error: &mut Diagnostic,
        prefix: &[TerminalId],
        lookahead: TerminalId,
        pair: [RuleId; 2],
        readings: [String; 2],
    ) {
        let Subject { grammar, origins, .. } = self.subject;
        error.example = Some(self.subject.samples.input(grammar, &[prefix, &[lookahead]].concat()));
        let input = shown(&self.tail(&[prefix, &[lookahead]].concat()));
        error.note(match lookahead {
            TerminalId::END => format!("shortest input: {input}, where the choice is made at its end"),
            _ => format!("shortest input: {input}, where the choice is made before the last token"),
        });
        for ((rule, reading), ordinal) in pair.into_iter().zip(readings).zip(["one", "the other"]) {
            let how = match origins.rules[rule].role {
                Role::Alternative if grammar.rule_name(rule).is_empty() => format!("{ordinal} alternative"),
                Role::Alternative => format!("rule {}", grammar.rule_name(rule)),
                Role::Repeat => "another round".into(),
                Role::StopRepeating => "the end of the loop".into(),
                Role::Take => "the optional part".into(),
                Role::Skip => "no optional part".into(),
            };
            error.note(format!("read with {how}: {}", shown(&reading)));
        }
    }

    fn join(&self, parts: impl IntoIterator<Item = String>) -> String {
        parts
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(self.subject.samples.separator())
    }

    fn head(&self, word: &[TerminalId]) -> String {
        let text = self.subject.samples.input(self.subject.grammar, &word[..word.len().min(SHOWN_TOKENS)]);
        if word.len() > SHOWN_TOKENS { text + " ..." } else { text }
    }

    fn tail(&self, word: &[TerminalId]) -> String {
        let text = self
            .subject
            .samples
            .input(self.subject.grammar, &word[word.len().saturating_sub(SHOWN_TOKENS)..]);
        if word.len() > SHOWN_TOKENS { format!("... {text}") } else { text }
    }

    /// Written nonterminals stand as themselves, and everything else as its shortest text.
    fn form(&self, form: &[Symbol]) -> String {
        let Subject { grammar, sets, .. } = self.subject;
        self.join(form.iter().map(|&symbol| match symbol {
            Symbol::Nonterminal(inner) if grammar.nonterminals[inner].owner.is_none() => {
                grammar.nonterminal_name(inner)
            }
            _ => {
                let mut word = Vec::new();
                spell(grammar, sets, &[symbol], &mut word);
                self.head(&word)
            }
        }))
    }
}
