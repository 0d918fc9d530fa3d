//! Finds the grammar's class, and gives each labelled rule its control.

use std::collections::BTreeMap;

use cfg5_gex::internal::tables::{Class, Control, Limit, MatrixEntry, NonterminalId, RuleId};
use rustc_hash::FxHashSet;

use super::names::Names;
use crate::front_end::syntax::{Entry, Name, Regulation, Rule};
use crate::support::diagnostics::Problems;
use crate::support::source::{Span, Spanned};

pub fn regulate(labelled: &[(RuleId, &Rule)], names: &mut Names, problems: &mut Problems) {
    let mut labels: BTreeMap<&str, (RuleId, Span)> = BTreeMap::new();
    let labelled =
        || labelled.iter().filter_map(|&(id, rule)| Some((id, rule.label.as_ref()?, &rule.regulation)));
    for (id, label, _) in labelled() {
        names.grammar.rules[id].label = Some(label.value.clone());
        let &mut (first, span) = labels.entry(&label.value).or_insert((id, label.span));
        if first != id {
            problems
                .error(label.span, format!("the label ${} is used twice", label.value))
                .also(span, "first used here");
        }
    }
    let class = class(labelled().filter_map(|(_, _, regulation)| regulation.as_ref()), problems);
    names.grammar.class = class;
    let mut resolver = Resolver { labels, names, problems };
    for (id, label, regulation) in labelled() {
        let fields = regulation
            .as_ref()
            .map_or([&[][..]; 2], |regulation| regulation.fields.each_ref().map(Vec::as_slice));
        resolver.names.grammar.rules[id].control = match (class, regulation) {
            (Class::Matrix, None) => Control::OnlyInMatrices,
            (Class::Matrix, Some(regulation)) => Control::Matrix(resolver.matrix(label, regulation)),
            (Class::RandomContext, _) => {
                let [permitting, forbidding] = fields.map(|field| resolver.context(field));
                Control::Context { permitting, forbidding }
            }
            (Class::Programmed, _) => {
                let [success, failure] = fields.map(|field| resolver.program(field));
                Control::Program { success, failure }
            }
            _ => Control::Free,
        };
    }
    resolver.explain();
    resolver.warn_of_idle_rules();
}

fn class_of(entry: &Entry) -> Class {
    match entry {
        Entry::Matrix { .. } => Class::Matrix,
        Entry::Context(_) => Class::RandomContext,
        Entry::Program(_) => Class::Programmed,
    }
}

/// The kind of the first entry written. Regulations without any entry are empty contexts.
fn class<'a>(regulations: impl Iterator<Item = &'a Regulation> + Clone, problems: &mut Problems) -> Class {
    let entries = |regulation: &'a Regulation| regulation.fields.iter().flatten();
    let Some(first) = regulations.clone().flat_map(entries).next() else {
        return if regulations.count() > 0 { Class::RandomContext } else { Class::ContextFree };
    };
    let class = class_of(&first.value);
    for odd in
        regulations.filter_map(|regulation| entries(regulation).find(|entry| class_of(&entry.value) != class))
    {
        let other = class_of(&odd.value);
        problems
            .error(odd.span, format!("a grammar uses one kind of regulation, but this one mixes {class} and {other}"))
            .label(format!("{other} regulation"))
            .also(first.span, format!("{class} regulation"))
            .help("a matrix lists labels without `$`, a program lists them with `$`, and a context lists nonterminals");
    }
    class
}

struct Resolver<'a, 'n> {
    labels: BTreeMap<&'a str, (RuleId, Span)>,
    names: &'a mut Names<'n>,
    problems: &'a mut Problems,
}

impl Resolver<'_, '_> {
    fn rule(&mut self, label: &str, span: Span) -> Option<RuleId> {
        let rule = self.labels.get(label).map(|&(rule, _)| rule);
        if rule.is_none() && !self.names.is_in_broken_text(&format!("${label}")) {
            let otherwise = format!("put `${label}:` before the rule that is meant");
            let error = self.problems.error(span, format!("no rule has the label ${label}"));
            error.suggest(label, self.labels.keys().copied(), |label| format!("${label}"), otherwise);
        }
        rule
    }

    fn explain(&mut self) {
        for (label, text) in &self.names.annotations.explanations {
            let Some(id) = self.rule(&label.value, label.span) else { continue };
            let rule = &mut self.names.grammar.rules[id];
            if rule.explanation.replace(text.value.clone()).is_some_and(|earlier| earlier != text.value) {
                self.problems.error(label.span, format!("rule ${} has an explanation already", label.value));
            } else if rule.control == Control::Free {
                self.problems.warning(label.span, "the grammar has no regulation, so this is never said");
            }
        }
    }

    /// The rules after the first.
    fn matrix(&mut self, own: &Name, regulation: &Regulation) -> Vec<MatrixEntry> {
        let [list, after_bar] = &regulation.fields;
        if let Some(Spanned { value: Entry::Matrix { .. }, span }) = after_bar.first() {
            self.problems
                .error(*span, "a matrix is one list, without `|`")
                .help("separate its rules with commas");
        }
        let skipped = match list.first().map(|first| (&first.value, first.span)) {
            Some((Entry::Matrix { label, optional: false }, _)) if *label == own.value => 1,
            Some((Entry::Context(_) | Entry::Program(_), _)) => 0,
            first => {
                let span = first.map_or(regulation.span, |(_, span)| span);
                self.problems
                    .error(span, "a matrix starts with the label of its own rule, without `+`")
                    .help(format!("write `${0}, {0}, ...:`", own.value));
                0
            }
        };
        let limits = &self.names.grammar.limits;
        if let Some(excess) = list.get(limits.get(Limit::Matrix)) {
            self.problems.limit(excess.span, Limit::Matrix, limits);
            return Vec::new();
        }
        let entry = |entry: &Spanned<Entry>| match &entry.value {
            Entry::Matrix { label, optional } => {
                Some(MatrixEntry { rule: self.rule(label, entry.span)?, optional: *optional })
            }
            _ => None,
        };
        list.iter().skip(skipped).filter_map(entry).collect()
    }

    fn context(&mut self, field: &[Spanned<Entry>]) -> Vec<NonterminalId> {
        let symbol = |entry: &Spanned<Entry>| match &entry.value {
            Entry::Context(name) => self.names.nonterminal(name, entry.span, self.problems),
            _ => None,
        };
        field.iter().filter_map(symbol).collect()
    }

    fn program(&mut self, field: &[Spanned<Entry>]) -> Vec<RuleId> {
        let rule = |entry: &Spanned<Entry>| match &entry.value {
            Entry::Program(label) => self.rule(label, entry.span),
            _ => None,
        };
        field.iter().filter_map(rule).collect()
    }

    /// Warns of rules that their own regulation keeps from ever being applied.
    fn warn_of_idle_rules(&mut self) {
        if self.problems.has_errors() {
            return;
        }
        let grammar = &self.names.grammar;
        let in_matrices: FxHashSet<_> =
            grammar.rule_ids().flat_map(|step| grammar.step(step).skip(1)).map(|entry| entry.rule).collect();
        for (label, &(id, span)) in &self.labels {
            let rule = &grammar.rules[id];
            let help = match &rule.control {
                Control::OnlyInMatrices if !in_matrices.contains(&id) => {
                    format!("list it in a matrix, or make it a matrix of its own with `${label}, {label}:`")
                }
                Control::Context { forbidding, .. } if forbidding.contains(&rule.left) => {
                    "it forbids its own left side, and the symbol being rewritten counts as context".into()
                }
                Control::Context { permitting, forbidding }
                    if permitting.iter().any(|symbol| forbidding.contains(symbol)) =>
                {
                    "it both needs and forbids the same nonterminal".into()
                }
                _ => continue,
            };
            self.problems.warning(span, format!("rule ${label} can never be applied")).help(help);
        }
    }
}
