//! Keeps direct code right under `@Contextual`.
//!
//! A function does not know its caller, so besides the terminals that are *sure* to be acceptable it must
//! reckon with all that can follow it anywhere. If a sure one wins among all these, it also wins among those
//! that really can come. Where anything else could make a difference, the code bails.

use cfg5_gex::internal::tables::TerminalId;

use super::dispatch::{Arm, dispatch};
use super::graph::{Condition, Exit, Graph, NodeId, Op};
use super::tokens::{Choice, Tokens};

/// The terminals of one branching, and whether nothing is ignored before them.
pub struct Setting<'a> {
    pub terminals: Vec<TerminalId>,
    pub is_verbatim: bool,
    pub is_sure: &'a dyn Fn(TerminalId) -> bool,
}

/// Returns the node that does the branching. `is_sure` is asked only under `@Contextual`.
pub fn branch(
    graph: &mut Graph,
    tokens: &Tokens,
    mut arms: Vec<Arm>,
    is_sure: &dyn Fn(TerminalId) -> bool,
) -> NodeId {
    let grammar = tokens.grammar;
    let mut terminals: Vec<_> = arms.iter().flat_map(|arm| &arm.terminals).copied().collect();
    terminals.sort_unstable();
    let verbatim = || terminals.iter().filter(|&&terminal| grammar.terminals[terminal].verbatim);
    let (may_be_verbatim, is_verbatim) =
        (verbatim().next().is_some(), verbatim().any(|&terminal| is_sure(terminal)));
    let looks = !matches!(arms[..], [Arm { consumes: false, .. }]);
    let mut ops = Vec::new();
    if tokens.skips_late() && looks && is_verbatim {
        // Whatever looks at this token next may not know that nothing is ignored here.
        arms.iter_mut()
            .filter(|arm| !arm.consumes)
            .for_each(|arm| arm.node = graph.add(vec![Op::NoSkip], Exit::Goto(arm.node)));
    } else if tokens.skips_late() && looks {
        ops.push(if may_be_verbatim { Op::NoSkip } else { Op::Skip });
    }
    let setting = grammar.is_contextual.then_some(Setting { terminals, is_verbatim, is_sure });
    let exit = Exit::Goto(dispatch(graph, tokens, &arms, setting.as_ref()));
    graph.add(ops, exit)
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
