//! One parse, by whichever machine the grammar's method needs.

use crate::brackets::{Brackets, Following};
use crate::cursor::Cursor;
use crate::engine::machine::Machine;
use crate::engine::paths;
use crate::error::Error;
use crate::grammar::{Grammar, Plan};
use crate::input::Window;
use crate::listener::Listener;
use crate::lr::LrMachine;
use crate::memory::Memory;
use crate::outcome::{Failure, Pause};
use crate::rejection::Site;

pub(crate) enum Parser<'g> {
    TopDown(Box<Machine<'g>>),
    BottomUp(Box<LrMachine<'g>>),
}

impl<'g> Parser<'g> {
    /// Under the general and finite methods, `window` must be the whole input.
    pub fn new(grammar: &'g Grammar, window: &Window) -> Self {
        if let Some(table) = grammar.tables.lr() {
            return Self::BottomUp(LrMachine::new(grammar, table).into());
        }
        let mut machine = Machine::new(grammar);
        match &grammar.plan {
            Plan::Finite(_) => machine.guide = Some(paths::search(grammar, window)),
            Plan::General(general) => match general.derive(grammar, window) {
                Ok(guide) => machine.guide = Some(guide),
                Err(refusal) => machine.refusal = Some(refusal),
            },
            Plan::Predictive | Plan::Lr(_) => {}
        }
        Self::TopDown(machine.into())
    }

    /// Runs until the input is accepted or the window is used up; with `STEP`, for one operation.
    pub fn run<L: Listener, const STEP: bool>(
        &mut self,
        window: &Window,
        listener: &mut L,
    ) -> Result<Pause, Failure> {
        match self {
            Self::TopDown(machine) => machine.run::<L, STEP>(window, listener),
            Self::BottomUp(machine) => machine.run::<L, STEP>(window, listener),
        }
    }

    /// For a parse of a whole input, which is run again to find the brackets that are open.
    pub fn diagnose(&mut self, window: &Window, failure: Failure) -> Error {
        let (grammar, mut brackets) = (self.grammar(), Brackets::default());
        match (&failure, &grammar.plan) {
            (Failure::Unexpected | Failure::Blocked, Plan::General(_)) => {
                let tokens = grammar.scanner.tokens(window).into_iter();
                let before = tokens.take_while(|token| token.start < self.cursor().lookahead.start);
                before.for_each(|token| brackets.follow(grammar, window, token));
            }
            (Failure::Unexpected | Failure::Blocked, _) => {
                // One path of a finite grammar does not know what the others expect, but its transducer does.
                let mut again = Parser::new(grammar.runner::<()>(), window);
                if let Err(failure) = again.run::<_, false>(window, &mut Following(&mut brackets, &mut ())) {
                    return again.diagnose_with(window, failure, brackets);
                }
            }
            _ => {}
        }
        self.diagnose_with(window, failure, brackets)
    }

    /// `brackets` has followed the tokens that the listener heard.
    pub fn diagnose_with(&mut self, window: &Window, failure: Failure, mut brackets: Brackets) -> Error {
        let grammar = self.grammar();
        if let Self::BottomUp(machine) = self {
            machine.untold().iter().for_each(|&token| brackets.follow(grammar, window, token));
        }
        let cursor = &Cursor { doomed: Default::default(), ..*self.cursor() };
        let site = Site { grammar, window, cursor, bracket: brackets.innermost(window) };
        match self {
            Self::TopDown(machine) => machine.diagnose(&site, failure),
            Self::BottomUp(machine) => machine.diagnose(&site, failure),
        }
    }

    fn grammar(&self) -> &'g Grammar {
        match self {
            Self::TopDown(machine) => machine.grammar,
            Self::BottomUp(machine) => machine.grammar,
        }
    }

    /// The first byte of the window that must stay. See [`Cursor::first_needed`].
    pub fn first_needed(&self, reach: usize) -> usize {
        match self {
            Self::TopDown(machine) => machine.first_needed(reach),
            Self::BottomUp(machine) => machine.first_needed(reach),
        }
    }

    /// Follows the window, from whose start `count` bytes were dropped.
    pub fn shift(&mut self, count: usize) {
        match self {
            Self::TopDown(machine) => machine.cursor.shift(count),
            Self::BottomUp(machine) => machine.shift(count),
        }
    }

    pub fn look_ahead(&mut self, window: &Window) -> bool {
        match self {
            Self::TopDown(machine) => machine.look_ahead(window),
            Self::BottomUp(machine) => machine.look_ahead(window),
        }
    }

    pub fn cursor(&self) -> &Cursor {
        match self {
            Self::TopDown(machine) => &machine.cursor,
            Self::BottomUp(machine) => &machine.cursor,
        }
    }

    pub fn memory(&self) -> &Memory {
        match self {
            Self::TopDown(machine) => &machine.memory,
            Self::BottomUp(machine) => &machine.memory,
        }
    }

    pub fn memory_mut(&mut self) -> &mut Memory {
        match self {
            Self::TopDown(machine) => &mut machine.memory,
            Self::BottomUp(machine) => &mut machine.memory,
        }
    }
}
