//! Turns groups, quantifiers and alternatives into plain rules, and numbers them.

use std::collections::VecDeque;

use cfg5_gex::internal::tables::{Action, Nonterminal, NonterminalId, Rule, RuleId, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::{Field, Fields};
use super::names::{Names, rules};
use super::outputs::{self, Place};
use super::precedence::Levels;
use super::{Role, RuleOrigin};
use crate::front_end::syntax::{self, Argument, Atom, Item, Name, Operand, Quantifier, Statement};
use crate::support::diagnostics::Problems;
use crate::support::source::Span;

/// Adds every rule to `names.grammar`, still free. Returns the rule that each written label is on.
pub fn desugar<'a>(
    statements: &'a [Statement],
    names: &mut Names,
    problems: &mut Problems,
) -> Vec<(RuleId, &'a syntax::Rule)> {
    let is_regulated = rules(statements).any(|(_, rule)| rule.regulation.is_some());
    let mut desugarer = Desugarer {
        levels: Levels::declare(names, problems),
        level: None,
        node: None,
        fields: Fields::default(),
        names,
        problems,
        owner: NonterminalId(0),
        statement: 0,
        last_number: 0,
        number: 0,
        serials: FxHashMap::default(),
        synthetic_names: FxHashSet::default(),
        pending: VecDeque::new(),
    };
    let mut labelled = Vec::new();
    for (statement, rule) in rules(statements) {
        if rule.label.is_some() {
            labelled.push((RuleId::new(desugarer.names.grammar.rules.len()), rule));
        }
        desugarer.statement = statement;
        desugarer.written_rule(rule, is_regulated && rule.label.is_some());
    }
    if !desugarer.problems.has_errors() {
        desugarer.fields.warn_of_unused(desugarer.problems);
    }
    labelled
}

struct Desugarer<'a, 'n, 's> {
    names: &'a mut Names<'n>,
    problems: &'a mut Problems,
    levels: Levels,
    /// From a `@prec` in the alternative at hand.
    level: Option<u32>,
    /// From a `@node` in it.
    node: Option<&'s Name>,
    fields: Fields<'s>,
    /// The left side and statement of the written rule at hand.
    owner: NonterminalId,
    statement: usize,
    last_number: u32,
    /// The number of the top-level alternative at hand.
    number: u32,
    /// The last serial number tried for each stem of a synthetic name.
    serials: FxHashMap<String, usize>,
    synthetic_names: FxHashSet<String>,
    /// Synthetic nonterminals whose rules are still to be added.
    pending: VecDeque<(NonterminalId, Construct<'s>)>,
}

enum Construct<'s> {
    /// With the number of its top-level alternative, and the field that applies within it.
    Group(usize, u32, Option<Field<'s>>),
    Rule(Body<'s>, RuleOrigin),
}

/// Symbols, each with its field.
type Body<'s> = Vec<(Symbol, Option<&'s str>)>;

fn unnamed<'s>(nonterminal: NonterminalId) -> (Symbol, Option<&'s str>) {
    (Symbol::Nonterminal(nonterminal), None)
}

/// From the operand of `item` to its suffix `last`. An argument of a macro is written elsewhere than the
/// suffixes of its parameter.
fn span_up_to(item: &Item, last: Span) -> Span {
    if [item.operand.span, last].iter().all(|&part| item.span.has_start_of(part)) {
        item.operand.span.to(last)
    } else {
        item.span
    }
}

fn span_of(items: &[Item]) -> Span {
    items[0].span.to(items[items.len() - 1].span)
}

impl<'s> Desugarer<'_, '_, 's> {
    fn written_rule(&mut self, rule: &'s syntax::Rule, is_regulated: bool) {
        let Some(mut left) = self.names.nonterminal(&rule.left.value, rule.left.span, self.problems) else {
            return;
        };
        self.owner = left;
        self.fields.start_rule(rule, self.names);
        let alternatives = &rule.groups[0].alternatives;
        // A label regulates one rule. Free alternatives need no `_or` between them and their left side.
        if is_regulated && let [first, .., last] = &alternatives[..] {
            let span = span_of(first).to(span_of(last));
            let choice = self.synthetic("_or", span);
            self.add_rule(left, vec![unnamed(choice)], None, RuleOrigin { span, role: Role::Alternative });
            left = choice;
        }
        for items in alternatives {
            self.last_number += 1;
            self.number = self.last_number;
            self.alternative(left, items, Some(self.last_number), None, rule);
        }
        while let Some((left, construct)) = self.pending.pop_front() {
            match construct {
                Construct::Rule(body, origin) => self.add_rule(left, body, None, origin),
                Construct::Group(group, number, field) => {
                    self.number = number;
                    for items in &rule.groups[group].alternatives {
                        self.alternative(left, items, None, field, rule);
                    }
                }
            }
        }
    }

    fn alternative(
        &mut self,
        left: NonterminalId,
        items: &'s [Item],
        number: Option<u32>,
        field: Option<Field<'s>>,
        rule: &syntax::Rule,
    ) {
        let mut body: Body = Vec::new();
        for item in items {
            if let Operand::Output(output) = &item.operand.value
                && output.is("node")
            {
                self.name_node(output, item, number.is_some());
                continue;
            }
            let symbols = self.item(item, field, rule);
            let is_comparison = matches!(&item.operand.value, Operand::Output(output) if output.is("same"));
            let follows_token = matches!(
                body.iter().rfind(|(symbol, _)| !symbol.is_action()),
                Some((Symbol::Terminal(_), _))
            );
            if is_comparison && !(follows_token && item.quantifiers.is_empty()) {
                let error = self.problems.error(item.span, "@same must follow a terminal");
                error.help("put it right after the terminal to be compared, inside any parentheses");
            }
            body.extend(symbols);
        }
        let id = RuleId::new(self.names.grammar.rules.len());
        self.names.grammar.precedence.rules.extend(self.level.take().map(|level| (id, level)));
        self.names.grammar.names.nodes.extend(self.node.take().map(|name| (id, name.value.clone())));
        self.add_rule(left, body, number, RuleOrigin { span: span_of(items), role: Role::Alternative });
    }

    fn name_node(&mut self, output: &'s syntax::Output, item: &Item, is_top_level: bool) {
        let span = item.operand.span;
        if !is_top_level || !item.quantifiers.is_empty() {
            self.problems
                .error(span, "@node cannot stand in a group, in a macro or under a quantifier")
                .note("only an alternative of the rule itself makes a node")
                .help("move it to the end of that alternative, or give this part a nonterminal of its own");
        } else if let Some(stack) = item.pushes.first() {
            self.problems.error(span_up_to(item, stack.span), "`=>` must follow a terminal");
        } else if let [Argument::Word(name)] = &output.arguments[..] {
            if let Some(first) = self.node.replace(name) {
                let error = self.problems.error(span, "an alternative can have only one @node");
                error.also(first.span, "it has this name already");
            }
        } else {
            self.problems.error(span, "@node takes one name").help("write `@node(Sum)`");
        }
    }

    fn add_rule(&mut self, left: NonterminalId, body: Body, number: Option<u32>, origin: RuleOrigin) {
        let grammar = &mut self.names.grammar;
        let id = RuleId::new(grammar.rules.len());
        for (position, (_, field)) in (0..).zip(&body) {
            grammar.names.fields.extend(field.map(|field| ((id, position), field.into())));
        }
        grammar.rules.push(Rule::free(left, body.into_iter().map(|(symbol, _)| symbol).collect(), number));
        self.names.origins.rules.push(origin);
    }

    fn item(&mut self, item: &'s Item, outer: Option<Field<'s>>, rule: &syntax::Rule) -> Body<'s> {
        let (span, field) = (item.operand.span, self.fields.of(item, outer));
        let operand = match &item.operand.value {
            Operand::Atom(atom) => self.names.symbol(atom, span, self.statement, self.problems),
            Operand::Output(output) if output.is("prec") => {
                let level = self.levels.named_by(output, self.names, self.problems);
                if std::mem::replace(&mut self.level, level).is_some() {
                    self.problems.error(span, "an alternative can have only one @prec");
                }
                None
            }
            Operand::Output(output) => {
                let place = Place { span, statement: self.statement, rule: self.number };
                outputs::resolve(output, place, self.names, self.problems)
                    .map(|action| self.names.action(action, span))
            }
            &Operand::Group(group) => {
                let symbol =
                    self.synthetic(if rule.groups[group].alternatives.len() > 1 { "_or" } else { "" }, span);
                self.pending.push_back((symbol, Construct::Group(group, self.number, field)));
                Some(Symbol::Nonterminal(symbol))
            }
            Operand::Use(_) => unreachable!("macros are expanded first"),
        };
        let name = field
            .zip(operand)
            .and_then(|(field, symbol)| self.fields.give(field, symbol, &self.names.grammar));
        let mut symbols = Vec::from_iter(operand.map(|symbol| (symbol, name)));
        if let Some(stack) = item.pushes.first()
            && !matches!(operand, Some(Symbol::Terminal(_)))
        {
            let error = self.problems.error(span_up_to(item, stack.span), "`=>` must follow a terminal");
            error.help(match item.operand.value {
                Operand::Group(_) | Operand::Use(_) => {
                    "put it inside the parentheses, after each terminal to be pushed"
                }
                Operand::Atom(Atom::Nonterminal(_)) => "push the tokens in the rules of that nonterminal",
                Operand::Atom(_) | Operand::Output(_) => "move it to just after the terminal to be pushed",
            });
        }
        for name in &item.pushes {
            let stack = self.names.stack(name, self.statement, self.problems);
            symbols
                .extend(stack.map(|stack| {
                    (self.names.action(Action::Push(stack), span_up_to(item, name.span)), None)
                }));
        }
        for quantifier in &item.quantifiers {
            symbols =
                vec![unnamed(self.quantify(symbols, quantifier.value, span_up_to(item, quantifier.span)))];
        }
        symbols
    }

    fn quantify(&mut self, operand: Body<'s>, quantifier: Quantifier, span: Span) -> NonterminalId {
        let rule = |body, role| Construct::Rule(body, RuleOrigin { span, role });
        if quantifier == Quantifier::Optional {
            let option = self.synthetic("_opt", span);
            self.pending
                .extend([(option, rule(operand, Role::Take)), (option, rule(Vec::new(), Role::Skip))]);
            return option;
        }
        let plus = (quantifier == Quantifier::Plus).then(|| self.synthetic("_plus", span));
        let star = self.synthetic("_star", span);
        self.names.origins.loops.push(star);
        let body = [&operand[..], &[unnamed(star)]].concat();
        self.pending.extend(plus.map(|plus| (plus, rule(body.clone(), Role::Take))));
        self.pending
            .extend([(star, rule(body, Role::Repeat)), (star, rule(Vec::new(), Role::StopRepeating))]);
        plus.unwrap_or(star)
    }

    /// A new nonterminal named `<Owner{suffix}>`, with `_2`, `_3` and so on added until it is unique.
    fn synthetic(&mut self, suffix: &str, span: Span) -> NonterminalId {
        let stem = format!("{}{suffix}", self.names.grammar.nonterminals[self.owner].name);
        let serial = self.serials.entry(stem.clone()).or_default();
        let name = loop {
            *serial += 1;
            let name = if *serial == 1 { stem.clone() } else { format!("{stem}_{serial}") };
            if !self.names.is_taken(&name) && self.synthetic_names.insert(name.clone()) {
                break name;
            }
        };
        self.names.add_nonterminal(Nonterminal { name, owner: Some(self.owner), trap: false }, span)
    }
}
