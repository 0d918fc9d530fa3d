//! Works out the error from the state that the machine failed in.

use super::machine::Machine;
use super::program::{Address, Op, Program};
use crate::input::Window;
use crate::parsers::common::outcome::Failure;
use crate::parsers::errors::wording::{Hindrance, Site};
use crate::parsers::regulation::explain;
use crate::parsers::regulation::regulator::Obstacle;
use crate::results::error::Error;
use crate::tables::{NonterminalId, RuleId, Symbol, TerminalId};

impl Machine<'_> {
    pub fn diagnose(&mut self, site: &Site, failure: Failure) -> Error {
        let is_blocked = matches!(failure, Failure::Blocked);
        site.fault(failure).unwrap_or_else(|| {
            let (starting, last) = self.starting(site.window);
            let expected = self.expected(&starting, last);
            let hindrance = self.obstacles(is_blocked);
            site.rejection(&expected, hindrance, |missing| self.is_mended_by(missing, &starting))
        })
    }

    /// Whether the lookahead could follow `missing`. Where that depends on regulation, the answer is no.
    fn is_mended_by(&self, missing: TerminalId, starting: &[NonterminalId]) -> bool {
        let (table, found) = (self.grammar.tables.predictive(), self.cursor.lookahead.terminal);
        // A nonterminal that was left empty before the lookahead would have taken it instead.
        let was_passed = |&symbol: &NonterminalId| {
            table.choice(symbol, found).is_some()
                && table.choice(symbol, missing).is_some_and(|choice| choice.consuming > 0)
        };
        if starting.iter().any(was_passed) {
            return false;
        }
        let mut stack = self.stack.clone();
        stack.push(self.address);
        self.takes(&mut stack, missing) && (missing == TerminalId::END || self.takes(&mut stack, found))
    }

    /// Runs the code on `stack`, without its actions, until it has matched `terminal`.
    fn takes(&self, stack: &mut Vec<Address>, terminal: TerminalId) -> bool {
        let (program, table) = (&self.plan.program, self.grammar.tables.predictive());
        // Only forged tables take more steps.
        for _ in 0..(1 << 22) + program.code.len().saturating_mul(stack.len()) {
            let Some(address) = stack.pop() else { break };
            let op = program.code[address as usize];
            if !matches!(op, Op::Return | Op::Exit(_) | Op::ExpandLast(_)) {
                stack.push(address + 1);
            }
            match op {
                Op::Match(next) => return next == terminal,
                Op::Accept => return terminal == TerminalId::END,
                Op::Drain => break,
                Op::Expand(top) | Op::ExpandLast(top) => {
                    let Some(choice) = table.choice(top, terminal) else { break };
                    let rule = &program.rules[choice.rules[0]];
                    if !rule.rest.is_empty() {
                        stack.push(Program::DRAIN);
                    }
                    stack.push(rule.lead);
                }
                Op::Return | Op::Exit(_) | Op::Act(_) | Op::Reach(_) => {}
            }
        }
        false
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

    /// The nonterminals that were on top before this lookahead or start what is left of the form, and the
    /// terminal that comes if all of those are empty.
    fn starting(&self, window: &Window) -> (Vec<NonterminalId>, Option<TerminalId>) {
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
        (definition.nonterminal_ids().filter(|&symbol| starting[symbol]).collect(), last)
    }

    /// The terminals that could have come next.
    fn expected(&mut self, starting: &[NonterminalId], last: Option<TerminalId>) -> Vec<TerminalId> {
        let (definition, table) = (&self.grammar.tables.grammar, self.grammar.tables.predictive());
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
