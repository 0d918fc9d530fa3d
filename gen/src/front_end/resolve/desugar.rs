//! Turns groups, quantifiers and alternatives into plain rules, and numbers them.

use std::collections::VecDeque;

use cfg5_gex::internal::tables::{Action, Nonterminal, NonterminalId, Rule, RuleId, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{Names, rules};
use super::outputs::{self, Place};
use super::precedence::Levels;
use super::{Role, RuleOrigin};
use crate::front_end::syntax::{self, Atom, Item, Operand, Quantifier, Statement};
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
    labelled
}

struct Desugarer<'a, 'n> {
    names: &'a mut Names<'n>,
    problems: &'a mut Problems,
    levels: Levels,
    /// From a `@prec` in the alternative at hand.
    level: Option<u32>,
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
    pending: VecDeque<(NonterminalId, Construct)>,
}

enum Construct {
    /// With the number of its top-level alternative.
    Group(usize, u32),
    Rule(Vec<Symbol>, RuleOrigin),
}

fn span_of(items: &[Item]) -> Span {
    items[0].span.to(items[items.len() - 1].span)
}

impl Desugarer<'_, '_> {
    fn written_rule(&mut self, rule: &syntax::Rule, is_regulated: bool) {
        let Some(mut left) = self.names.nonterminal(&rule.left.value, rule.left.span, self.problems) else {
            return;
        };
        self.owner = left;
        let alternatives = &rule.groups[0].alternatives;
        // A label regulates one rule. Free alternatives need no `_or` between them and their left side.
        if is_regulated && let [first, .., last] = &alternatives[..] {
            let span = span_of(first).to(span_of(last));
            let choice = self.synthetic("_or", span);
            self.add_rule(
                left,
                vec![Symbol::Nonterminal(choice)],
                None,
                RuleOrigin { span, role: Role::Alternative },
            );
            left = choice;
        }
        for items in alternatives {
            self.last_number += 1;
            self.number = self.last_number;
            self.alternative(left, items, Some(self.last_number), rule);
        }
        while let Some((left, construct)) = self.pending.pop_front() {
            match construct {
                Construct::Rule(body, origin) => self.add_rule(left, body, None, origin),
                Construct::Group(group, number) => {
                    self.number = number;
                    for items in &rule.groups[group].alternatives {
                        self.alternative(left, items, None, rule);
                    }
                }
            }
        }
    }

    fn alternative(&mut self, left: NonterminalId, items: &[Item], number: Option<u32>, rule: &syntax::Rule) {
        let mut body: Vec<Symbol> = Vec::new();
        for item in items {
            let symbols = self.item(item, rule);
            let is_comparison = matches!(&item.operand.value, Operand::Output(output) if output.is("same"));
            let follows_token =
                matches!(body.iter().rfind(|symbol| !symbol.is_action()), Some(Symbol::Terminal(_)));
            if is_comparison && !(follows_token && item.quantifiers.is_empty()) {
                let error = self.problems.error(item.span, "@same must follow a terminal");
                error.help("put it right after the terminal to be compared, inside any parentheses");
            }
            body.extend(symbols);
        }
        let id = RuleId::new(self.names.grammar.rules.len());
        self.names.grammar.precedence.rules.extend(self.level.take().map(|level| (id, level)));
        self.add_rule(left, body, number, RuleOrigin { span: span_of(items), role: Role::Alternative });
    }

    fn add_rule(&mut self, left: NonterminalId, body: Vec<Symbol>, number: Option<u32>, origin: RuleOrigin) {
        self.names.grammar.rules.push(Rule::free(left, body, number));
        self.names.origins.rules.push(origin);
    }

    fn item(&mut self, item: &Item, rule: &syntax::Rule) -> Vec<Symbol> {
        let span = item.operand.span;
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
                self.pending.push_back((symbol, Construct::Group(group, self.number)));
                Some(Symbol::Nonterminal(symbol))
            }
        };
        let mut symbols = Vec::from_iter(operand);
        if let Some(stack) = item.pushes.first()
            && !matches!(operand, Some(Symbol::Terminal(_)))
        {
            let error = self.problems.error(span.to(stack.span), "`=>` must follow a terminal");
            error.help(match item.operand.value {
                Operand::Group(_) => "put it inside the parentheses, after each terminal to be pushed",
                Operand::Atom(Atom::Nonterminal(_)) => "push the tokens in the rules of that nonterminal",
                Operand::Atom(_) | Operand::Output(_) => "move it to just after the terminal to be pushed",
            });
        }
        for name in &item.pushes {
            let stack = self.names.stack(name, self.statement, self.problems);
            symbols.extend(stack.map(|stack| self.names.action(Action::Push(stack), span.to(name.span))));
        }
        for quantifier in &item.quantifiers {
            symbols =
                vec![Symbol::Nonterminal(self.quantify(symbols, quantifier.value, span.to(quantifier.span)))];
        }
        symbols
    }

    fn quantify(&mut self, operand: Vec<Symbol>, quantifier: Quantifier, span: Span) -> NonterminalId {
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
        let body = [&operand[..], &[Symbol::Nonterminal(star)]].concat();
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
