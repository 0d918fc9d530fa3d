//! Keeps direct code right under `@Contextual`.
//!
//! A function does not know its caller, so besides the terminals that are *sure* to be acceptable it must
//! reckon with all that can follow it anywhere. If a sure one wins among all these, it also wins among those
//! that really can come. Where anything else could make a difference, the code bails.

use cfg5_gex::internal::tables::TerminalId;

use super::graph::{Arm, Condition, Exit, Graph, NodeId, Op};
use super::tokens::{Choice, Tokens};

/// The terminals of one branching, and whether nothing is ignored before them.
pub struct Setting<'a> {
    pub terminals: Vec<TerminalId>,
    pub is_verbatim: bool,
    pub is_sure: &'a dyn Fn(TerminalId) -> bool,
}

impl Setting<'_> {
    /// The node to go to if `winner` is found. Unless that is sure, no terminal of another arm may match too.
    pub fn checked(&self, graph: &mut Graph, tokens: &Tokens, winner: TerminalId, arm: &Arm) -> NodeId {
        let is_rival = |rival: &TerminalId| self.terminals.contains(rival) && !arm.terminals.contains(rival);
        let rivals: Vec<_> = tokens.rivals(winner).filter(is_rival).collect();
        if rivals.is_empty() || arm.consumes || (self.is_sure)(winner) {
            return arm.node;
        }
        let (scan, bail) = (tokens.scan(Choice::Among(rivals, self.is_verbatim)), graph.leave(Op::Bail));
        graph.add(vec![scan], Exit::If(Condition::NoToken, arm.node, bail))
    }
}
