//! The LR machine. It runs an action as soon as every derivation that is still possible has it next.
//! Until then the action, and all that comes after it, is [`waiting`].

mod sprint;
mod stack;
mod waiting;

pub(crate) use self::sprint::Dense;
use self::stack::Stack;
use self::waiting::{Event, List, Waiting};
use crate::cursor::Cursor;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::input::Window;
use crate::listener::Listener;
use crate::memory::Memory;
use crate::outcome::{Failure, Operation, Pause};
use crate::rejection::Site;
use crate::tables::{Action, LrAction, LrEdge, LrProduction, LrTable, RuleId, Symbol, TerminalId};

pub(crate) struct LrMachine<'g> {
    pub grammar: &'g Grammar,
    pub table: &'g LrTable,
    stack: Stack,
    waiting: Waiting,
    pub cursor: Cursor,
    pub memory: Memory,
}

impl<'g> LrMachine<'g> {
    pub fn new(grammar: &'g Grammar, table: &'g LrTable) -> Self {
        let memory = Memory::new(&grammar.tables.grammar);
        Self {
            grammar,
            table,
            stack: Stack::new(),
            waiting: Waiting::default(),
            cursor: Cursor::START,
            memory,
        }
    }

    /// From the bottom up.
    pub fn states(&self) -> &[u32] {
        self.stack.states()
    }

    pub fn first_needed(&self, reach: usize) -> usize {
        let matched = Symbol::Terminal(self.cursor.matched.terminal);
        let mut pairs = self.grammar.tables.grammar.rules.iter().flat_map(|rule| rule.body.windows(2));
        let is_awaited = pairs.any(|pair| pair[0] == matched && pair[1].is_action());
        self.waiting.tokens.first().map_or(self.cursor.first_needed(reach, is_awaited), |token| token.start)
    }

    pub fn shift(&mut self, count: usize) {
        self.cursor.shift(count);
        if count > 0 {
            self.waiting.tokens.iter_mut().for_each(|token| token.shift(count));
        }
    }

    pub fn look_ahead(&mut self, window: &Window) -> bool {
        self.cursor.look_ahead(&self.grammar.scanner, window)
    }

    /// Runs until the input is accepted or the window is used up; with `STEP`, for one operation.
    pub fn run<L: Listener, const STEP: bool>(
        &mut self,
        window: &Window,
        listener: &mut L,
    ) -> Result<Pause, Failure> {
        // Folds would hide the derivation, from a listener and from a person.
        let folds = !L::RULES && !STEP;
        let dense = folds.then(|| self.grammar.dense(window.offset + window.bytes.len())).flatten();
        while self.look_ahead(window) {
            if let Some(dense) = dense.filter(|_| self.waiting.lists.is_empty()) {
                self.sprint(dense, window, listener)?;
                if self.cursor.starved {
                    continue;
                }
            }
            let (table, top, terminal) = (self.table, self.stack.top(), self.cursor.lookahead.terminal);
            let operation =
                match if folds { table.folding_action(top, terminal) } else { table.action(top, terminal) } {
                    LrAction::Error | LrAction::Refuse => return Err(Failure::Unexpected),
                    LrAction::ACCEPT => {
                        let list = self.waiting.lists.pop().unwrap_or_default();
                        return self.flush(list, window, listener).map(|()| Pause::Accepted);
                    }
                    LrAction::Shift(edge) => {
                        self.consume(&table.edges[edge as usize], window, listener)?;
                        Operation::Shift(terminal)
                    }
                    LrAction::Reduce(production) => {
                        self.reduce(&table.productions[production as usize], window, listener)?;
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

    /// The actions of `edge`, if they can run now. Rule marks wait for the end, as left recursion needs.
    fn settled<L: Listener>(&self, edge: &'g LrEdge) -> Option<&'g [Action]> {
        edge.actions.as_deref().filter(|_| !L::RULES && self.waiting.lists.is_empty())
    }

    fn consume<L: Listener>(
        &mut self,
        edge: &'g LrEdge,
        window: &Window,
        listener: &mut L,
    ) -> Result<(), Failure> {
        if let Some(actions) = self.settled::<L>(edge) {
            self.act(actions, window, listener)?;
            self.cursor.advance();
            listener.token(self.grammar.token(window, self.cursor.matched)).map_err(Failure::Stopped)?;
        } else {
            self.waiting.hold(&self.cursor);
            self.cursor.advance();
        }
        self.stack.shift(edge.state);
        Ok(())
    }

    fn reduce<L: Listener>(
        &mut self,
        production: &LrProduction,
        window: &Window,
        listener: &mut L,
    ) -> Result<(), Failure> {
        let (length, waiting) = (production.length(), self.waiting.lists.len());
        let edge = self.table.goto(self.stack.below(length).ok_or(Failure::Unexpected)?, production.left);
        self.stack.reduce(length, edge.state);
        let is_numbered = |&rule: &RuleId| L::RULES && self.grammar.program.rules[rule].numbered;
        let list = self.waiting.join(production, production.rule.filter(is_numbered));
        // If the first symbol has had its actions, so has all that comes before the production.
        match if length > waiting { Some(&[][..]) } else { self.settled::<L>(edge) } {
            Some(actions) => {
                let before = self.waiting.actions(actions);
                let list = self.waiting.concatenate(before, list);
                self.flush(list, window, listener)
            }
            None => {
                self.waiting.lists.push(list);
                Ok(())
            }
        }
    }

    #[inline(never)]
    fn act<L: Listener>(
        &mut self,
        actions: &[Action],
        window: &Window,
        listener: &mut L,
    ) -> Result<(), Failure> {
        let token = self.grammar.token(window, self.cursor.matched);
        actions.iter().try_for_each(|&action| self.memory.act(action, token, listener))
    }

    /// Runs `list`, which holds all that waits. The cursor goes along, so that an error is placed rightly.
    fn flush<L: Listener>(&mut self, list: List, window: &Window, listener: &mut L) -> Result<(), Failure> {
        let (grammar, cursor) = (self.grammar, &mut self.cursor);
        let mut tokens = self.waiting.tokens.iter().copied().peekable();
        cursor.matched = tokens.next().unwrap_or(cursor.matched);
        for event in self.waiting.events(list) {
            let told = match event {
                Event::Act(action) => {
                    Ok(self.memory.act(action, grammar.token(window, cursor.matched), listener)?)
                }
                Event::Token => {
                    cursor.matched = tokens.next().unwrap_or(cursor.matched);
                    listener.token(grammar.token(window, cursor.matched))
                }
                Event::Enter(rule) => {
                    let offset = window.offset + tokens.peek().unwrap_or(&cursor.lookahead).start;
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

    pub fn diagnose(&self, window: &Window, failure: Failure) -> Error {
        let site = Site { grammar: self.grammar, window, cursor: self.cursor };
        site.fault(failure).unwrap_or_else(|| {
            // The wrong token may have caused reductions, so what else could come is asked before those.
            let states = self.stack.at_last_shift();
            let terminals = self.grammar.tables.grammar.terminal_ids().skip(1).chain([TerminalId::END]);
            site.rejection(
                &Vec::from_iter(terminals.filter(|&next| self.table.can_come(&states, next))),
                Vec::new(),
            )
        })
    }
}
