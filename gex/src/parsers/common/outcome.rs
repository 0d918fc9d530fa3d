//! How a run of either machine ends.

use crate::results::listener::Stop;
use crate::tables::{Action, Limit, OutputId, RuleId, StackId, TerminalId};

pub(crate) enum Pause {
    Accepted,
    /// The window ends too soon to tell the next token.
    Starved,
    /// Only when single-stepping.
    Did(Operation),
}

#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Match(TerminalId),
    Act(Action),
    Step { rule: RuleId, deep: bool },
    Shift(TerminalId),
    Reduce(u32),
}

pub(crate) enum Failure {
    /// The parser cannot take the lookahead.
    Unexpected,
    /// It could, but for regulation.
    Blocked,
    Conflict(RuleId, RuleId),
    /// This many steps consumed nothing.
    Idle(usize),
    Limit(Limit),
    TooManyWaiting,
    EmptyStack(OutputId, StackId),
    /// The token last matched is not this text, which `@same` asks for.
    Differs(Vec<u8>),
    Stopped(Stop),
}
