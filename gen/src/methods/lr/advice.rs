//! The ways out of an LR conflict. Each is offered only where it settles that conflict.

use std::collections::BTreeSet;

use cfg5_gex::internal::tables::{NonterminalId, RuleId, Symbol, TerminalId};
use cfg5_gex::internal::text::listed;

use super::automaton::Automaton;
use super::productions::{Element, Production};
use super::table::Conflict;
use crate::analysis::Subject;
use crate::support::graphs;

pub struct Adviser<'a> {
    pub subject: Subject<'a>,
    pub automaton: &'a Automaton<'a>,
}

impl Adviser<'_> {
    /// For conflicts that end the same written rule. `continued` is a rule that goes on instead, if one does.
    pub fn advice(
        &self,
        group: &[&Conflict],
        continued: Option<RuleId>,
        is_ambiguous: Option<bool>,
    ) -> String {
        let greedy =
            format!("`@Greedy {}`", self.names(group.iter().map(|conflict| conflict.terminal)).join(" "));
        let general = (!self.subject.grammar.is_contextual).then_some("`@Method general`");
        if is_ambiguous == Some(false) {
            let mut ways = Vec::from_iter(self.inlining(group[0]));
            ways.extend(general.map(|method| format!("use {method}")));
            ways.extend(continued.map(|_| format!("give the first way up with {greedy}")));
            if ways.is_empty() {
                ways.push("let the two ways differ sooner".into());
            }
            return format!("one token ahead does not decide this: {}", ways.join("; or "));
        }
        let Some(continued) = continued else {
            let either = general.map(|method| format!(", and {method} takes either")).unwrap_or_default();
            return format!(
                "remove one of the two ways; `@Conflicts yacc` always takes the same one{either}"
            );
        };
        let is_operator = self.is_operator(continued) || self.has_levels(group);
        self.precedence(group).filter(|_| is_operator).unwrap_or_else(|| {
            let next = listed(&self.names(group.iter().map(|conflict| conflict.terminal)), "or");
            format!("if taking {next} here is what you mean, write {greedy}")
        })
    }

    /// In order, each once.
    fn names(&self, terminals: impl Iterator<Item = TerminalId>) -> Vec<String> {
        let terminals = BTreeSet::from_iter(terminals);
        terminals.into_iter().map(|terminal| self.subject.grammar.terminal_name(terminal)).collect()
    }

    /// Whether the written left side of `rule` is left-recursive, as one with operators is.
    fn is_operator(&self, rule: RuleId) -> bool {
        let grammar = self.subject.grammar;
        let left = grammar.written(grammar.rules[rule].left);
        let mut bodies = grammar.rules.iter().filter(|rule| rule.left == left).map(|rule| &rule.body);
        bodies.any(|body| body.iter().find(|symbol| !symbol.is_action()) == Some(&Symbol::Nonterminal(left)))
    }

    /// Whether the author has tried to settle this by precedence.
    fn has_levels(&self, group: &[&Conflict]) -> bool {
        group.iter().any(|conflict| self.automaton.terminal_levels[conflict.terminal].is_some())
    }

    /// Precedence needs a level for the rule, and one for the terminal that comes next.
    fn precedence(&self, group: &[&Conflict]) -> Option<String> {
        let Automaton { productions, terminal_levels, grammar, .. } = self.automaton;
        let lacks_level = |terminal: &TerminalId| terminal_levels[*terminal].is_none();
        let mut missing =
            BTreeSet::from_iter(group.iter().map(|conflict| conflict.terminal).filter(lacks_level));
        let ended = group.iter().map(|conflict| conflict.production);
        let lasts = self.last_terminals(ended.filter(|&one| productions.list[one].level.is_none()));
        let mut lasts =
            Vec::from_iter(lasts.into_iter().filter(|last| last.as_ref().is_none_or(lacks_level)));
        lasts.retain(|last| last.is_none_or(|last| !missing.contains(&last)));

        let written = productions.list[group[0].production].written;
        let parts = productions.list.iter().filter(|part| part.written == written);
        let operator = parts.flat_map(terminals).find(|own| !lacks_level(own) || missing.contains(own));
        let mut steps = Vec::new();
        if let Some(operator) = operator.filter(|_| !lasts.is_empty()) {
            let operator = grammar.terminal_name(operator);
            steps.push(format!(
                "put `@prec({operator})` in this rule, which otherwise takes the level of its last terminal"
            ));
        } else if lasts.contains(&None) {
            steps.push(
                "give this rule a level: put `@prec(Name)` in it, and list Name after @Left or @Right".into(),
            );
        } else {
            missing.extend(lasts.into_iter().flatten());
        }
        if !missing.is_empty() {
            let missing = self.names(missing.into_iter()).join(" ");
            steps.insert(0, format!(
                "declare the operators, a line for each level and the loosest first, as in `@Left {missing}` or `@Right {missing}`"
            ));
        }
        (!steps.is_empty()).then(|| steps.join("; and "))
    }

    /// The terminals that can come last in the written rules that end so. `None` where there may be none at all.
    fn last_terminals(&self, ends: impl Iterator<Item = usize>) -> BTreeSet<Option<TerminalId>> {
        let list = &self.automaton.productions.list;
        let mut seen = BTreeSet::from_iter(ends);
        let mut pending = Vec::from_iter(seen.iter().copied());
        let mut lasts = BTreeSet::new();
        while let Some(production) = pending.pop().map(|index| &list[index]) {
            let last = terminals(production).last();
            if last.is_some() || production.rule == production.written {
                lasts.insert(last);
                continue;
            }
            // It is the rest of a rule, which the method has moved into a group.
            let own = Element::Nonterminal(production.left);
            let leads_here = |&index: &usize| list[index].body.last().is_some_and(|last| last.0 == own);
            pending.extend((0..list.len()).filter(leads_here).filter(|&index| seen.insert(index)));
        }
        lasts
    }

    /// A rule that is written out where it is used need not end there. A recursive one cannot be.
    fn inlining(&self, conflict: &Conflict) -> Option<String> {
        let grammar = self.subject.grammar;
        let rules = grammar.rules_by_left();
        let inner = |left: NonterminalId| rules[left].iter().flat_map(|&id| grammar.rules[id].nonterminals());
        let mut names = Vec::new();
        for production in [conflict.production].into_iter().chain(conflict.other) {
            let left = grammar.rules[self.automaton.productions.list[production].written?].left;
            if grammar.starts().any(|start| start == left)
                || graphs::reached(rules.len(), inner(left), inner)[left]
            {
                return None;
            }
            names.push(grammar.nonterminal_name(left));
        }
        names.dedup();
        let names = names.join(" in place of its uses, and those of ");
        Some(format!("write the rules of {names} in place of its uses, so that nothing need end yet"))
    }
}

fn terminals(production: &Production) -> impl Iterator<Item = TerminalId> {
    production.body.iter().filter_map(|&(element, _)| match element {
        Element::Terminal(terminal) => Some(terminal),
        Element::Nonterminal(_) => None,
    })
}
