//! The graph of one function.

use rustc_hash::FxHashMap;

use super::context::{Context, Way};
use super::moves::{End, Move, Stack};
use crate::back_end::direct::dispatch::branch;
use crate::back_end::direct::graph::{Arm, Exit, Graph, Node, NodeId, Op, Subject};
use crate::back_end::direct::tree_ops::{fuse, grouped_by_move};
use crate::support::lists::{grouped, index_of};

/// No function has more nodes.
pub const LARGEST: usize = 5_000;

/// A function that a parser may need.
#[derive(Clone, Copy, PartialEq)]
pub struct Routine {
    pub state: u32,
    /// For one round of a loop, the left side that leads to the state.
    pub round_of: Option<u32>,
}

impl From<u32> for Routine {
    fn from(state: u32) -> Self {
        Self { state, round_of: None }
    }
}

impl Context<'_> {
    pub(super) fn graph(&self, own: Routine, functions: &mut Vec<Routine>) -> Option<Graph> {
        let mut builder = Builder {
            context: self,
            own,
            functions,
            graph: Graph::default(),
            nodes: FxHashMap::default(),
            pending: Vec::new(),
        };
        let (entry, mut ops) = (builder.graph.reserve(), Vec::new());
        let end = self.without_looking(End::At(vec![own.state]), &mut ops);
        builder.graph.nodes[entry].exit = Exit::Goto(builder.node(ops, end));
        while let Some((stack, node)) = builder.pending.pop() {
            builder.graph.nodes[node] =
                if self.calls(&stack) { builder.call(stack) } else { builder.branch(&stack) };
            (builder.graph.nodes.len() <= LARGEST).then_some(())?;
        }
        Some(builder.graph)
    }
}

struct Builder<'a> {
    context: &'a Context<'a>,
    own: Routine,
    /// The functions that are called so far.
    functions: &'a mut Vec<Routine>,
    graph: Graph,
    nodes: FxHashMap<Stack, NodeId>,
    pending: Vec<(Stack, NodeId)>,
}

impl Builder<'_> {
    fn node(&mut self, mut ops: Vec<Op>, end: End) -> NodeId {
        if self.own.round_of.is_some() {
            ops.retain(|op| !matches!(op, Op::Tree(_)));
        }
        fuse(&mut ops, true);
        let exit = match end {
            End::At(stack) if self.context.is_real(&stack) => {
                Exit::Goto(*self.nodes.entry(stack).or_insert_with_key(|stack| {
                    self.pending.push((stack.clone(), self.graph.reserve()));
                    self.graph.nodes.len() - 1
                }))
            }
            End::At(_) => return self.graph.leave(Op::Bail),
            End::Return(way) if self.own.round_of.is_some() => {
                if !self.own.round_of.is_some_and(|left| self.context.goes_round(left, way)) {
                    return self.graph.leave(Op::Bail);
                }
                ops.extend([Op::EndRound(way.0), Op::Done]);
                Exit::None
            }
            End::Return(way) => {
                let ways = &self.context.ways[self.own.state as usize];
                ops.extend(ways.binary_search(&way).ok().filter(|_| ways.len() > 1).map(Op::SetWay));
                ops.push(Op::Done);
                Exit::None
            }
        };
        self.graph.add(ops, exit)
    }

    fn call(&mut self, mut stack: Stack) -> Node {
        let (context, callee) = (self.context, stack.pop().unwrap_or_default());
        let after = |(&way, number): (&Way, u32)| {
            let mut ops = Vec::new();
            let uncovered = context.pop(stack.clone(), way, &mut ops);
            let end = context.without_looking(uncovered, &mut ops);
            ((ops, end), number)
        };
        let ways = grouped(context.ways[callee as usize].iter().zip(0..).map(after));
        let mut cases: Vec<_> =
            ways.into_iter().map(|((ops, end), numbers)| (numbers, self.node(ops, end))).collect();
        let last = cases.pop().map_or_else(|| self.graph.leave(Op::Bail), |case| case.1);
        let exit = if cases.is_empty() { Exit::Goto(last) } else { Exit::Switch(Subject::Way, cases, last) };
        Node { ops: vec![Op::Descend(index_of(self.functions, callee.into()))], exit }
    }

    fn branch(&mut self, stack: &Stack) -> Node {
        let Context { table, tokens, .. } = self.context;
        let moves = grouped_by_move(self.context.moves(stack).into_iter(), Move::numbers);
        let exactly =
            |terminals, node| Arm { terminals, consumes: true, pushes: false, keeps_in_tree: false, node };
        let arm = |(found, terminals)| match found {
            Move::Go(ops, consumes, end) => {
                let pushes = ops.iter().any(|op| matches!(op, Op::Push(_) | Op::Keep));
                let keeps_in_tree = consumes && self.context.builds_trees;
                Arm { terminals, consumes, pushes, keeps_in_tree, node: self.node(ops, end) }
            }
            // These two must be matched exactly, as if they consumed.
            Move::Accept if self.own.round_of.is_some() => exactly(terminals, self.graph.leave(Op::Bail)),
            Move::Accept => {
                let rest = self.context.waiting.as_ref().map(|_| Op::Reduce(0));
                let ops = rest.into_iter().chain([Op::Consume, Op::Done]).collect();
                exactly(terminals, self.graph.add(ops, Exit::None))
            }
            Move::Refuse => exactly(terminals, self.graph.leave(Op::Bail)),
        };
        let arms: Vec<_> = moves.into_iter().map(arm).collect();
        Node {
            ops: Vec::new(),
            exit: Exit::Goto(branch(&mut self.graph, tokens, arms, &|next| table.can_come(stack, next))),
        }
    }
}
