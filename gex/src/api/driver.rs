//! One parse, by whichever machine the grammar's method needs.

use cfg5_portable::errors::report::SHOWN_BYTES;
use cfg5_portable::recovery::resume_points::ResumePoints;
use cfg5_portable::text::position::is_line_break;

use crate::api::grammar::{Grammar, Plan};
use crate::input::Window;
use crate::parsers::common::actions::ActionRunner;
use crate::parsers::common::outcome::{Failure, Pause};
use crate::parsers::errors::brackets::{Brackets, Following};
use crate::parsers::errors::last_text::LastText;
use crate::parsers::errors::wording::Site;
use crate::parsers::general::Refusal;
use crate::parsers::lr::LrMachine;
use crate::parsers::predictive::{Machine, paths};
use crate::results::error::Error;
use crate::results::listener::Listener;
use crate::scanner::cursor::Cursor;
use crate::tables::TerminalId;

/// To copy a higher stack at each read would not take linear time.
const HIGHEST_COPIED_STACK: usize = 256;

pub(crate) struct Parser<'g> {
    pub grammar: &'g Grammar,
    pub machine: AnyMachine<'g>,
    /// Under the general method: why the machine has nothing to follow.
    refusal: Option<Refusal>,
    /// Kept from the input that a stream has dropped.
    last_text: Option<LastText>,
    /// Whether a line's actions run before the next token is known. They then also run if that token is
    /// wrong, so that what is printed does not depend on how the input arrives.
    pub runs_ahead: bool,
}

pub(crate) enum AnyMachine<'g> {
    TopDown(Box<Machine<'g>>),
    BottomUp(Box<LrMachine<'g>>),
}

use AnyMachine::{BottomUp, TopDown};

impl<'g> Parser<'g> {
    /// Under the general and finite methods, `window` must be the whole input.
    pub fn new(grammar: &'g Grammar, window: &Window) -> Self {
        let (runtime, start, mut refusal) = (&*grammar.runtime, grammar.start, None);
        let top_down = |plan, guide| TopDown(Machine::new(runtime, plan, start, guide).into());
        let machine = match &*grammar.plan {
            Plan::Predictive(plan) => top_down(plan, None),
            Plan::Finite(plan) => top_down(plan, Some(paths::search(runtime, &plan.program, start, window))),
            Plan::General(plan, general) => top_down(
                plan,
                general.derive(runtime, &plan.steps, start, window).map_err(|why| refusal = Some(why)).ok(),
            ),
            Plan::Lr(plan) => {
                let table = runtime.tables.lr().expect("an LR plan is made from an LR table");
                BottomUp(LrMachine::new(runtime, plan, table, start).into())
            }
        };
        Self { grammar, machine, refusal, last_text: None, runs_ahead: false }
    }

    /// Runs until the input is accepted or the window is used up; with `STEP`, for one operation.
    pub fn run<L: Listener, const STEP: bool>(
        &mut self,
        window: &Window,
        listener: &mut L,
    ) -> Result<Pause, Failure> {
        if let (TopDown(machine), Some(refusal)) = (&mut self.machine, &self.refusal) {
            (machine.cursor.matched, machine.cursor.lookahead) = (refusal.matched, refusal.lookahead);
            return Err(Failure::Unexpected);
        }
        loop {
            let result = match &mut self.machine {
                TopDown(machine) => machine.run::<L, STEP>(window, listener),
                BottomUp(machine) => machine.run::<L, STEP>(window, listener),
            };
            let is_stuck = matches!(result, Ok(Pause::Starved) | Err(Failure::Unexpected));
            let has_moved = self.runs_ahead && !L::RULES && is_stuck && self.run_ahead(window, listener)?;
            if !has_moved || result.is_ok() {
                return result;
            }
        }
    }

    fn run_ahead<L: Listener>(&mut self, window: &Window, listener: &mut L) -> Result<bool, Failure> {
        let has_ended_line = self.has_ended_line(window);
        match &mut self.machine {
            TopDown(machine) => machine.run_ahead(window, listener, has_ended_line),
            BottomUp(machine) if has_ended_line => machine.run_ahead(window, listener),
            BottomUp(_) => Ok(false),
        }
    }

    /// Whether a line ends in the token last matched, or in the ignored text after it.
    fn has_ended_line(&mut self, window: &Window) -> bool {
        let saved = self.cursor().clone();
        self.look_ahead(&window.completed());
        let Cursor { matched, lookahead, .. } = std::mem::replace(self.cursor_mut(), saved);
        let passed = &window.bytes[matched.start..lookahead.start];
        matched.terminal != TerminalId::END && passed.iter().copied().any(is_line_break)
    }

    /// For a `window` that starts where the input does. The parse is run again without rules, to find the
    /// brackets that are open, and any earlier error of actions that were waiting.
    pub fn diagnose(&mut self, window: &Window, failure: Failure) -> Error {
        let (runtime, mut brackets) = (&self.grammar.runtime, Brackets::default());
        match (&failure, &*self.grammar.plan) {
            (Failure::Unexpected | Failure::Blocked, Plan::General(..)) => {
                let tokens = runtime.scanner.tokens(window).into_iter();
                let before = tokens.take_while(|token| token.start < self.cursor().lookahead.start);
                before.for_each(|token| brackets.follow(runtime, window, token));
            }
            (Failure::Unexpected | Failure::Blocked, _) => {
                // One path of a finite grammar does not know what the others expect, but its transducer does.
                let mut again = Parser::new(self.grammar.runner::<()>(), window);
                again.runs_ahead = self.runs_ahead;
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
        let (grammar, &Cursor { matched, lookahead, starved, .. }) = (&self.grammar.runtime, self.cursor());
        if let BottomUp(machine) = &self.machine {
            machine.untold().iter().for_each(|&token| brackets.follow(grammar, window, token));
        }
        let bracket = brackets.innermost(window);
        let last_text = self.last_text.take();
        let site = Site { grammar, window, matched, lookahead, starved, bracket, last_text };
        match (&self.refusal, &mut self.machine) {
            (Some(refusal), _) => refusal.error(&site),
            (_, TopDown(machine)) => machine.diagnose(&site, failure),
            (_, BottomUp(machine)) => machine.diagnose(&site, failure),
        }
    }

    /// The first byte of the window that must stay. See [`Cursor::first_needed`].
    pub fn first_needed(&self, reach: usize) -> usize {
        match &self.machine {
            TopDown(machine) => machine.first_needed(reach),
            BottomUp(machine) => machine.first_needed(reach),
        }
    }

    /// For a machine that waits for input beyond a window which starts at `window_offset`.
    pub fn copy_stack_if_due(&self, window_offset: usize, points: &mut ResumePoints) {
        let offset = (window_offset + self.cursor().lookahead.start) as u64;
        if !points.is_due(offset) || self.cursor().matched.terminal == TerminalId::END {
            return;
        }
        let (below, top) = match &self.machine {
            TopDown(machine) => machine.addresses(),
            BottomUp(machine) => match machine.states() {
                [below @ .., top] => (below, *top),
                [] => return,
            },
        };
        if below.len() <= HIGHEST_COPIED_STACK {
            points.save(&below.to_vec(), below.len(), top as usize, offset);
        }
    }

    /// Keeps the last text, if dropping `count` bytes of `window` would cut it.
    pub fn keep_last_text(&mut self, window: &Window, count: usize) {
        let end = LastText::end(window, self.cursor().matched, self.cursor().lookahead);
        if count > 0 && end < count + SHOWN_BYTES {
            self.last_text = LastText::ending_at(window, end, self.last_text.take());
        }
    }

    /// Follows the window, from whose start `count` bytes were dropped.
    pub fn shift(&mut self, count: usize) {
        match &mut self.machine {
            TopDown(machine) => machine.cursor.shift(count),
            BottomUp(machine) => machine.shift(count),
        }
    }

    pub fn look_ahead(&mut self, window: &Window) -> bool {
        match &mut self.machine {
            TopDown(machine) => machine.look_ahead(window),
            BottomUp(machine) => machine.look_ahead(window),
        }
    }

    pub fn cursor(&self) -> &Cursor {
        match &self.machine {
            TopDown(machine) => &machine.cursor,
            BottomUp(machine) => &machine.cursor,
        }
    }

    fn cursor_mut(&mut self) -> &mut Cursor {
        match &mut self.machine {
            TopDown(machine) => &mut machine.cursor,
            BottomUp(machine) => &mut machine.cursor,
        }
    }

    pub fn action_runner(&self) -> &ActionRunner {
        match &self.machine {
            TopDown(machine) => &machine.action_runner,
            BottomUp(machine) => &machine.action_runner,
        }
    }

    pub fn action_runner_mut(&mut self) -> &mut ActionRunner {
        match &mut self.machine {
            TopDown(machine) => &mut machine.action_runner,
            BottomUp(machine) => &mut machine.action_runner,
        }
    }
}
