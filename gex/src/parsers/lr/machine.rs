//! Shifts and reduces over a window of input. It can pause and be resumed.

use super::dense::Dense;
use super::plan::Plan;
use super::stack::Stack;
use super::waiting::{Event, Waiting};
use crate::input::Window;
use crate::parsers::common::actions::ActionRunner;
use crate::parsers::common::loop_guard::LoopGuard;
use crate::parsers::common::outcome::{Failure, Operation, Pause};
use crate::parsers::errors::wording::{Hindrance, Site};
use crate::results::error::Error;
use crate::results::listener::Listener;
use crate::results::runtime_grammar::RuntimeGrammar;
use crate::scanner::Lexeme;
use crate::scanner::cursor::Cursor;
use crate::tables::{Action, Limit, LrAction, LrEdge, LrProduction, LrTable, RuleId, TerminalId};

pub(crate) struct LrMachine<'g> {
    pub(super) grammar: &'g RuntimeGrammar,
    plan: &'g Plan,
    pub(super) table: &'g LrTable,
    pub(super) stack: Stack,
    pub(super) waiting: Waiting<'g>,
    pub cursor: Cursor,
    pub action_runner: ActionRunner,
    loop_guard: LoopGuard,
    /// How many actions of the next step have already run.
    ahead: usize,
}

impl<'g> LrMachine<'g> {
    pub fn new(grammar: &'g RuntimeGrammar, plan: &'g Plan, table: &'g LrTable, start: usize) -> Self {
        let definition = &grammar.tables.grammar;
        Self {
            grammar,
            plan,
            table,
            stack: Stack::new(start as u32, definition.limits.get(Limit::Stack), definition.terminals.len()),
            waiting: Waiting::new(),
            cursor: Cursor::new(),
            action_runner: ActionRunner::new(definition),
            loop_guard: LoopGuard::new(definition, &[Limit::Idle, Limit::Expansions]),
            ahead: 0,
        }
    }

    /// From the bottom up.
    pub fn states(&self) -> &[u32] {
        self.stack.states()
    }

    /// The tokens that are matched, but that the listener has not heard of.
    pub fn untold(&self) -> &[Lexeme] {
        self.waiting.tokens.get(1..).unwrap_or_default()
    }

    pub fn first_needed(&self, reach: usize) -> usize {
        let is_awaited = self.plan.has_action_after[self.cursor.matched.terminal];
        self.waiting.tokens.first().map_or(self.cursor.first_needed(reach, is_awaited), |token| token.start)
    }

    pub fn shift(&mut self, count: usize) {
        self.cursor.shift(count);
        if count > 0 {
            self.waiting.tokens.iter_mut().for_each(|token| token.shift(count));
        }
    }

    pub fn look_ahead(&mut self, window: &Window) -> bool {
        self.cursor.look_ahead(&self.grammar.scanner, window, &|next| self.stack.can_come(self.table, next))
    }

    pub(super) fn dense(&self, marked: bool, window: &Window) -> Option<&'g Dense> {
        let unpack = || Dense::new(self.table, self.grammar.tables.grammar.terminals.len(), marked);
        self.plan.dense.get(marked, window.offset + window.bytes.len(), unpack)
    }

    /// Runs until the input is accepted or the window is used up; with `STEP`, for one operation.
    pub fn run<L: Listener, const STEP: bool>(
        &mut self,
        window: &Window,
        listener: &mut L,
    ) -> Result<Pause, Failure> {
        // Folds would hide the derivation, from a listener and from a person.
        let folds = !L::RULES && !STEP;
        let dense = if STEP { None } else { self.dense(L::RULES, window) };
        while self.look_ahead(window) {
            let is_usual = (L::RULES || self.waiting.len() == 0) && self.ahead == 0;
            if let Some(dense) = dense.filter(|_| is_usual && self.cursor.failed_states.is_empty()) {
                match self.grammar.tables.grammar.is_contextual {
                    true => self.run_fast_path::<L, true>(dense, window, listener)?,
                    false => self.run_fast_path::<L, false>(dense, window, listener)?,
                }
                if self.cursor.starved {
                    continue;
                }
            }
            self.check_limits(window)?;
            let (table, top, terminal) = (self.table, self.stack.top(), self.cursor.lookahead.terminal);
            let operation =
                match if folds { table.folding_action(top, terminal) } else { table.action(top, terminal) } {
                    LrAction::Error | LrAction::Refuse => return Err(Failure::Unexpected),
                    LrAction::ACCEPT => return self.flush(&[], window, listener).map(|()| Pause::Accepted),
                    LrAction::Shift(edge) => {
                        self.consume(&table.edges[edge as usize], window, listener)?;
                        Operation::Shift(terminal)
                    }
                    LrAction::Reduce(production) => {
                        self.reduce(production, window, listener)?;
                        Operation::Reduce(production)
                    }
                };
            if STEP {
                self.look_ahead(window);
                return Ok(Pause::Did(operation));
            }
        }
        Ok(Pause::Starved)
    }

    /// Does what every lookahead that can come would lead to. Returns whether the state has changed.
    pub fn run_ahead<L: Listener>(&mut self, window: &Window, listener: &mut L) -> Result<bool, Failure> {
        let terminals = self.grammar.tables.grammar.terminals.len();
        let mut has_moved = false;
        while let Some(production) = self.table.sole_reduction(self.stack.top(), terminals) {
            self.check_limits(window)?;
            self.reduce(production, window, listener)?;
            has_moved = true;
        }
        if self.waiting.len() == 0 && self.ahead == 0 {
            let certain = self.table.certain_actions(self.stack.top(), terminals);
            self.act(&certain, window, listener)?;
            self.ahead = certain.len();
        }
        Ok(has_moved)
    }

    #[inline]
    pub(super) fn check_limits(&mut self, window: &Window) -> Result<(), Failure> {
        self.stack.make_room().ok_or(Failure::Limit(Limit::Stack))?;
        self.waiting.has_room().then_some(()).ok_or(Failure::TooManyWaiting)?;
        self.loop_guard.count(window.offset + self.cursor.lookahead.start, self.stack.states().len())
    }

    #[inline]
    fn consume<L: Listener>(
        &mut self,
        edge: &'g LrEdge,
        window: &Window,
        listener: &mut L,
    ) -> Result<(), Failure> {
        // Rule marks wait for the end, as left recursion needs.
        if let Some(actions) = edge.actions.as_ref().filter(|_| !L::RULES && self.waiting.len() == 0) {
            let actions = still_to_run(actions, &mut self.ahead);
            self.act(actions, window, listener)?;
            self.cursor.advance();
            listener.token(self.grammar.token(window, self.cursor.matched)).map_err(Failure::Stopped)?;
        } else {
            self.waiting.shift(self.cursor.matched, self.cursor.lookahead);
            self.cursor.advance();
        }
        self.stack.shift(edge.state);
        Ok(())
    }

    #[inline]
    fn reduce<L: Listener>(&mut self, number: u32, window: &Window, listener: &mut L) -> Result<(), Failure> {
        let production = &self.table.productions[number as usize];
        let (length, waiting) = (production.length(), self.waiting.len());
        let edge = self.table.goto(self.stack.below(length).ok_or(Failure::Unexpected)?, production.left);
        self.stack.reduce::<true>(length, edge.state);
        self.waiting.reduce(production, self.marked_rule::<L>(production));
        match &edge.actions {
            // If the first symbol has had its actions, so has all that comes before the production.
            _ if length > waiting => self.flush(&[], window, listener),
            Some(before) if !L::RULES && length == waiting => self.flush(before, window, listener),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    pub(super) fn marked_rule<L: Listener>(&self, production: &LrProduction) -> Option<RuleId> {
        production.rule.filter(|&rule| L::RULES && self.plan.numbered[rule])
    }

    #[inline(never)]
    pub(super) fn act<L: Listener>(
        &mut self,
        actions: &[Action],
        window: &Window,
        listener: &mut L,
    ) -> Result<(), Failure> {
        let token = self.grammar.token(window, self.cursor.matched);
        actions.iter().try_for_each(|&action| self.action_runner.act(action, token, listener))
    }

    /// Runs `before`, and tells all that waits. The cursor goes along, so that an error is placed rightly.
    fn flush<L: Listener>(
        &mut self,
        before: &[Action],
        window: &Window,
        listener: &mut L,
    ) -> Result<(), Failure> {
        let (grammar, cursor) = (self.grammar, &mut self.cursor);
        let mut tokens = self.waiting.tokens.iter();
        cursor.matched = *tokens.next().unwrap_or(&cursor.matched);
        let token = grammar.token(window, cursor.matched);
        let before = still_to_run(before, &mut self.ahead);
        before.iter().try_for_each(|&action| self.action_runner.act(action, token, listener))?;
        for event in self.waiting.events() {
            let told = match event {
                Event::Act(actions) => {
                    let token = grammar.token(window, cursor.matched);
                    let actions = still_to_run(actions, &mut self.ahead);
                    Ok(actions
                        .iter()
                        .try_for_each(|&action| self.action_runner.act(action, token, listener))?)
                }
                Event::Token => {
                    cursor.matched = *tokens.next().unwrap_or(&cursor.matched);
                    listener.token(grammar.token(window, cursor.matched))
                }
                Event::Enter(rule) => {
                    let offset = window.offset + tokens.as_slice().first().unwrap_or(&cursor.lookahead).start;
                    listener
                        .apply(grammar.rule(rule))
                        .and_then(|()| listener.enter(grammar.rule(rule), offset))
                }
                Event::Exit(rule) => listener.exit(grammar.rule(rule)),
            };
            told.map_err(Failure::Stopped)?;
        }
        self.waiting.clear();
        Ok(())
    }

    pub fn diagnose(&self, site: &Site, failure: Failure) -> Error {
        site.fault(failure).unwrap_or_else(|| {
            // The wrong token may have caused reductions, so what else could come is asked before those.
            let states = self.stack.at_last_shift();
            let terminals = self.grammar.tables.grammar.terminal_ids().skip(1).chain([TerminalId::END]);
            let expected = Vec::from_iter(terminals.filter(|&next| self.table.can_come(&states, next)));
            site.rejection(&expected, Hindrance::default(), |missing| self.is_mended_by(missing, states))
        })
    }

    /// Whether the lookahead could follow `missing`, which can come after `states`.
    fn is_mended_by(&self, missing: TerminalId, mut states: Vec<u32>) -> bool {
        if missing == TerminalId::END {
            return true;
        }
        loop {
            match self.table.action(states[states.len() - 1], missing) {
                LrAction::Shift(edge) => {
                    states.push(self.table.edges[edge as usize].state);
                    return self.table.can_come(&states, self.cursor.lookahead.terminal);
                }
                LrAction::Reduce(production @ 1..) => {
                    let production = &self.table.productions[production as usize];
                    states.truncate(states.len() - production.length());
                    states.push(self.table.goto(states[states.len() - 1], production.left).state);
                }
                _ => return false,
            }
        }
    }
}

/// `actions` without those that have run `ahead`, which are counted off.
fn still_to_run<'a>(actions: &'a [Action], ahead: &mut usize) -> &'a [Action] {
    let done = actions.len().min(*ahead);
    *ahead -= done;
    &actions[done..]
}
