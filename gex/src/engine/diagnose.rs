//! Works out the error from the state that the machine failed in.

use super::machine::Machine;
use crate::error::Error;
use crate::input::Window;
use crate::outcome::Failure;
use crate::regulation::explain;
use crate::regulation::regulator::Obstacle;
use crate::rejection::{Hindrance, Site};
use crate::tables::{NonterminalId, RuleId, Symbol, TerminalId};

impl Machine<'_> {
    pub fn diagnose(&mut self, site: &Site, failure: Failure) -> Error {
        let is_blocked = matches!(failure, Failure::Blocked);
        site.fault(failure)
            .unwrap_or_else(|| site.rejection(&self.expected(site.window), self.obstacles(is_blocked)))
    }

    fn obstacles(&mut self, is_blocked: bool) -> Hindrance {
        let tables = &self.grammar.tables;
        let mut reasons =
            Vec::from_iter(self.forced.map(|rule| (rule, explain::already_applied(&tables.grammar, rule))));
        if let Some(top) = self.tracked_top().filter(|_| is_blocked) {
            let choice = tables.predictive().choice(top, self.cursor.lookahead.terminal);
            let rules = choice.into_iter().flat_map(|choice| &choice.rules);
            reasons.extend(rules.filter_map(|&rule| Some((rule, self.why_not(rule)?))));
        }
        let explanation = reasons.iter().find_map(|&(rule, _)| explain::own_words(&tables.grammar, rule));
        Hindrance {
            explanation: explanation.map(String::from),
            notes: reasons.into_iter().map(|reason| reason.1).collect(),
        }
    }

    /// Why regulation does not allow the step that starts with `rule`, whose left side occurs.
    pub fn why_not(&mut self, rule: RuleId) -> Option<String> {
        // Nothing is counted then, though a rule with a trap has a guard.
        if !self.plan.program.regulated {
            return None;
        }
        let (definition, counts) = (&self.grammar.tables.grammar, self.form.counts());
        self.regulator.follow_failures(counts);
        Some(match self.regulator.obstacle(rule, counts)? {
            Obstacle::Guard(guard) => explain::failed_guard(definition, rule, guard),
            Obstacle::NotNextInProgram => {
                explain::not_next(definition, rule, &self.regulator.next_in_program(counts)?)
            }
        })
    }

    /// The terminals that could have come next: those that start a nonterminal which was on top
    /// before this lookahead, or that start what is left of the form.
    fn expected(&mut self, window: &Window) -> Vec<TerminalId> {
        let (definition, table) = (&self.grammar.tables.grammar, self.grammar.tables.predictive());
        let offset = window.offset + self.cursor.lookahead.start;
        let mut starting: Vec<_> = self.on_top_at.iter().map(|&at| at == offset).collect();
        for (address, _) in (0..).zip(&self.passed_at).filter(|&(_, &at)| at == offset) {
            let passed = self.plan.program.symbols(address).filter_map(Symbol::nonterminal);
            passed.for_each(|symbol| starting[symbol] = true);
        }
        let mut last = Some(TerminalId::END);
        for symbol in self.symbols() {
            match symbol {
                Symbol::Terminal(terminal) => last = Some(terminal),
                Symbol::Nonterminal(nonterminal) => {
                    starting[nonterminal] = true;
                    if table.empty[nonterminal] {
                        continue;
                    }
                    last = None;
                }
                Symbol::Action(_) => continue,
            }
            break;
        }
        let starting: Vec<_> = definition.nonterminal_ids().filter(|&symbol| starting[symbol]).collect();
        let starts =
            |symbol, terminal| table.choice(symbol, terminal).is_some_and(|choice| choice.consuming > 0);
        let counts = self.form.counts();
        let stuck = self.tracked_top().filter(|&top| self.regulator.deep(table, top, counts).is_none());
        // The end of input reads best at the end of the list.
        (definition.terminal_ids().skip(1).chain([TerminalId::END]))
            .filter(|&terminal| {
                last == Some(terminal) || starting.iter().any(|&symbol| starts(symbol, terminal))
            })
            .filter(|&terminal| terminal != self.cursor.lookahead.terminal)
            .collect::<Vec<_>>()
            .into_iter()
            .filter(|&terminal| stuck.is_none_or(|top| self.has_near_step(top, terminal)))
            .collect()
    }

    /// False only if rules of `top` predict `terminal` and regulation allows none of them.
    fn has_near_step(&mut self, top: NonterminalId, terminal: TerminalId) -> bool {
        self.grammar.tables.predictive().choice(top, terminal).is_none_or(|choice| {
            choice.rules.iter().any(|&rule| self.regulator.obstacle(rule, self.form.counts()).is_none())
        })
    }
}
