//! The loop that runs a [`Program`] over a window of input. It can pause and be resumed.

use super::plan::Plan;
use super::program::{Address, Item, Op, Program};
use super::sentential_form::Form;
use super::viable_terminals::Context;
use crate::input::Window;
use crate::parsers::common::actions::ActionRunner;
use crate::parsers::common::loop_guard::LoopGuard;
use crate::parsers::common::outcome::{Failure, Operation, Pause};
use crate::parsers::common::stack_memo::StackMemo;
use crate::parsers::regulation::regulator::Regulator;
use crate::results::listener::Listener;
use crate::results::runtime_grammar::RuntimeGrammar;
use crate::scanner::cursor::Cursor;
use crate::tables::{Limit, Method, NonterminalId, RuleId, Symbol, TerminalId};

pub(crate) struct Machine<'g> {
    pub(super) grammar: &'g RuntimeGrammar,
    pub(super) plan: &'g Plan,
    /// The top of the form: the code here, then the code at each address of `stack`.
    pub(super) address: Address,
    pub(super) stack: Vec<Address>,
    pub form: Form,
    pub regulator: Regulator<'g>,
    pub cursor: Cursor,
    /// For each nonterminal, the offset of the lookahead when it was last on top. Those that were on
    /// top at the offset of an error tell what was expected there.
    pub(super) on_top_at: Vec<usize>,
    /// The same for each address whose code a superinstruction found to derive nothing.
    pub(super) passed_at: Vec<usize>,
    /// A rule applied earlier that does not predict the lookahead, though another of its left side does.
    pub(super) forced: Option<RuleId>,
    /// Of regulated steps, and of the others, which only forged tables repeat for ever.
    pub(super) loop_guard: LoopGuard,
    expansion_guard: LoopGuard,
    pub(super) most_entries: usize,
    pub(super) stack_memo: StackMemo,
    pub action_runner: ActionRunner,
    /// Under the general and finite methods: the choices that a first pass has made, last first.
    pub(super) guide: Option<Vec<RuleId>>,
}

impl<'g> Machine<'g> {
    pub fn new(
        grammar: &'g RuntimeGrammar,
        plan: &'g Plan,
        start: usize,
        guide: Option<Vec<RuleId>>,
    ) -> Self {
        let (definition, program) = (&grammar.tables.grammar, &plan.program);
        let nonterminals = definition.nonterminals.len();
        let mut machine = Self {
            grammar,
            plan,
            address: program.root_of(start).lead,
            stack: vec![Program::ACCEPT],
            form: match (program.regulated, definition.is_contextual) {
                (false, _) => Form::new(0, 0),
                (true, false) => Form::new(nonterminals, 0),
                (true, true) => Form::new(nonterminals, program.code.len()),
            },
            regulator: Regulator::new(definition, &plan.steps),
            cursor: Cursor::new(),
            on_top_at: vec![usize::MAX; nonterminals],
            passed_at: Vec::new(),
            forced: None,
            loop_guard: LoopGuard::new(definition, &[Limit::Idle]),
            expansion_guard: match grammar.tables.method {
                Method::General => LoopGuard::new(definition, &[Limit::Idle, Limit::Search]),
                _ => LoopGuard::new(definition, &[Limit::Idle, Limit::Expansions]),
            },
            most_entries: definition.limits.get(Limit::Stack),
            stack_memo: StackMemo::new(definition.terminals.len()),
            action_runner: ActionRunner::new(definition),
            guide,
        };
        machine.put_on_top(&program.root_of(start).rest);
        machine
    }

    pub fn first_needed(&self, reach: usize) -> usize {
        self.cursor.first_needed(reach, matches!(self.plan.program.code[self.address as usize], Op::Act(_)))
    }

    /// The addresses to come back to, and the one at hand.
    pub fn addresses(&self) -> (&[Address], Address) {
        (&self.stack, self.address)
    }

    /// Scans the lookahead if it is due. Returns whether there is one.
    #[inline(always)]
    pub fn look_ahead(&mut self, window: &Window) -> bool {
        let Self { grammar, plan, address, ref stack, ref form, ref stack_memo, .. } = *self;
        let can_come = |terminal| {
            let table = grammar.tables.predictive();
            let starts = |address| table.starts_with(plan.program.symbols(address), terminal);
            Context { table, address, stack, form, stack_memo }.can_come(terminal, starts)
        };
        self.cursor.look_ahead(&grammar.scanner, window, &can_come)
    }

    /// Runs until the input is accepted or the window is used up; with `STEP`, for one operation.
    /// After a failure the form is as it was before the operation that failed.
    pub fn run<L: Listener, const STEP: bool>(
        &mut self,
        window: &Window,
        listener: &mut L,
    ) -> Result<Pause, Failure> {
        if !self.look_ahead(window) {
            return Ok(Pause::Starved);
        }
        let Self { grammar, plan, .. } = *self;
        let superinstructions = if STEP {
            None
        } else {
            plan.superinstructions(&grammar.tables, L::RULES, window.offset + window.bytes.len())
        };
        if superinstructions.is_some() {
            self.passed_at.resize(plan.program.code.len(), usize::MAX);
        }
        loop {
            if let Some(superinstructions) =
                superinstructions.filter(|_| self.cursor.failed_states.is_empty())
            {
                match grammar.tables.grammar.is_contextual {
                    true => self.run_fast_path::<L, true>(superinstructions, window, listener)?,
                    false => self.run_fast_path::<L, false>(superinstructions, window, listener)?,
                }
                if self.cursor.starved {
                    if self.look_ahead(window) {
                        continue;
                    }
                    return Ok(Pause::Starved);
                }
            }
            let operation = match plan.program.code[self.address as usize] {
                Op::Match(terminal) => {
                    if terminal != self.cursor.lookahead.terminal {
                        return Err(Failure::Unexpected);
                    }
                    self.cursor.advance();
                    self.address += 1;
                    listener.token(grammar.token(window, self.cursor.matched)).map_err(Failure::Stopped)?;
                    if !self.look_ahead(window) {
                        return Ok(Pause::Starved);
                    }
                    Some(Operation::Match(terminal))
                }
                Op::Expand(nonterminal) => {
                    let rule = self.predict(window, nonterminal)?;
                    self.stack.push(self.address + 1);
                    Some(self.expand(rule, window, listener)?)
                }
                Op::ExpandLast(nonterminal) => {
                    let rule = self.predict(window, nonterminal)?;
                    Some(self.expand(rule, window, listener)?)
                }
                Op::Return => {
                    self.leave();
                    None
                }
                Op::Act(action) => {
                    self.action_runner.act(action, grammar.token(window, self.cursor.matched), listener)?;
                    self.address += 1;
                    Some(Operation::Act(action))
                }
                Op::Reach(rule) => {
                    self.address += 1;
                    self.note_if_forced(rule);
                    self.enter(rule, window, listener)?;
                    None
                }
                Op::Exit(rule) => {
                    self.leave();
                    listener.exit(grammar.rule(rule)).map_err(Failure::Stopped)?;
                    None
                }
                Op::Drain => self.drain(window, listener)?,
                Op::Accept if self.cursor.lookahead.terminal == TerminalId::END => {
                    return Ok(Pause::Accepted);
                }
                Op::Accept => return Err(Failure::Unexpected),
            };
            if STEP && let Some(operation) = operation {
                return Ok(Pause::Did(operation));
            }
        }
    }

    /// Does what needs no lookahead. Only at the end of a line does that include expansions, which a
    /// wrong lookahead would have prevented. Returns whether the machine has moved.
    pub fn run_ahead<L: Listener>(
        &mut self,
        window: &Window,
        listener: &mut L,
        has_ended_line: bool,
    ) -> Result<bool, Failure> {
        let grammar = self.grammar;
        let mut has_moved = false;
        loop {
            match self.plan.program.code[self.address as usize] {
                Op::Act(action) => {
                    self.action_runner.act(action, grammar.token(window, self.cursor.matched), listener)?;
                    self.address += 1;
                }
                Op::Return => self.leave(),
                Op::Drain if self.tracked_top().is_none() => self.address = self.drain_code::<true>(),
                op @ (Op::Expand(top) | Op::ExpandLast(top)) if has_ended_line => {
                    let Some(rule) = grammar.tables.predictive().sole_rule(top) else { break };
                    self.expansion_guard
                        .count(window.offset + self.cursor.lookahead.start, self.entries()?)?;
                    if op == Op::Expand(top) {
                        self.stack.push(self.address + 1);
                    }
                    self.expand(rule, window, listener)?;
                }
                _ => break,
            }
            has_moved = true;
        }
        Ok(has_moved)
    }

    #[inline(always)]
    pub(super) fn leave(&mut self) {
        self.address = self.pop::<true>();
    }

    #[inline(always)]
    pub(super) fn pop<const CONTEXTUAL: bool>(&mut self) -> Address {
        let address = self.stack.pop().unwrap_or(Program::ACCEPT);
        if CONTEXTUAL {
            self.stack_memo.forget_above(self.stack.len());
        }
        address
    }

    #[inline(always)]
    fn predict(&mut self, window: &Window, nonterminal: NonterminalId) -> Result<RuleId, Failure> {
        self.on_top_at[nonterminal] = window.offset + self.cursor.lookahead.start;
        self.expansion_guard.count(self.on_top_at[nonterminal], self.entries()?)?;
        let choice = self.grammar.tables.predictive().choice(nonterminal, self.cursor.lookahead.terminal);
        let rule = choice.and_then(|choice| match &mut self.guide {
            Some(guide) if choice.rules.len() > 1 => guide.pop(),
            _ => Some(choice.rules[0]),
        });
        rule.ok_or(Failure::Unexpected)
    }

    /// Applies a rule of a nonterminal that is not tracked.
    #[inline(always)]
    fn expand<L: Listener>(
        &mut self,
        rule: RuleId,
        window: &Window,
        listener: &mut L,
    ) -> Result<Operation, Failure> {
        let code = &self.plan.program.rules[rule];
        self.address = code.lead;
        if L::RULES && code.numbered {
            self.stack.push(code.exit());
            listener.apply(self.grammar.rule(rule)).map_err(Failure::Stopped)?;
            self.enter(rule, window, listener)?;
        }
        if !code.rest.is_empty() {
            self.put_on_top(&code.rest);
        }
        Ok(Operation::Step { rule, deep: false })
    }

    #[inline(always)]
    pub(super) fn enter<L: Listener>(
        &self,
        rule: RuleId,
        window: &Window,
        listener: &mut L,
    ) -> Result<(), Failure> {
        if L::RULES && self.plan.program.rules[rule].numbered {
            let offset = window.offset + self.cursor.lookahead.start;
            listener.enter(self.grammar.rule(rule), offset).map_err(Failure::Stopped)?;
        }
        Ok(())
    }

    /// How many the stack and the form have, unless they have too many.
    #[inline]
    pub(super) fn entries(&self) -> Result<usize, Failure> {
        if self.stack.len() + self.form.entries() > self.most_entries {
            return Err(Failure::Limit(Limit::Stack));
        }
        Ok(self.form.len() + self.stack.len())
    }

    /// The sentential form, from the top down.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        let program = &self.plan.program;
        let mut addresses = std::iter::once(self.address).chain(self.stack.iter().rev().copied());
        let mut items = self.form.items();
        let mut draining = false;
        let next_item = move || loop {
            let item = if draining { items.next()? } else { Item::Code(addresses.next()?) };
            match item {
                Item::Resume | Item::Code(Program::DRAIN) => draining = !draining,
                _ => return Some(item),
            }
        };
        std::iter::from_fn(next_item).flat_map(move |item| {
            let (symbol, address) = match item {
                Item::Nonterminal(symbol) => (Some(Symbol::Nonterminal(symbol)), Program::ACCEPT),
                Item::Code(address) => (None, address),
                Item::Resume => (None, Program::ACCEPT),
            };
            symbol.into_iter().chain(program.symbols(address))
        })
    }

    /// The nonterminal on top, if regulation decides about it.
    pub fn tracked_top(&self) -> Option<NonterminalId> {
        match self.form.first() {
            Item::Nonterminal(top) if self.address == Program::DRAIN => Some(top),
            _ => None,
        }
    }
}
