//! The scanner's DFA as a graph over ASCII. A character beyond it is one step if it makes no
//! difference which it is, as in strings and comments; otherwise the token is left to the tables.
//! Under `@Bytes`, every byte but 0xFF counts as ASCII.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use cfg5_gex::internal::tables::Dfa;
use rustc_hash::FxHashMap;

use super::bytes::ByteSet;
use super::graph::{Condition, Exit, Graph, Node, NodeId, Op};
use crate::support::lists::grouped;

const LEADS: RangeInclusive<u8> = 0xc2..=0xf4;
const MOST_STATES: usize = 1_000;

/// A part of a DFA, and what to do where a walk through it ends.
pub struct Walk<'a> {
    pub dfa: &'a Dfa,
    /// The bytes to start on.
    pub first: ByteSet,
    /// States outside this count as dead.
    pub is_live: &'a dyn Fn(usize) -> bool,
    pub is_bytes: bool,
    /// The bytes on which dying in a state is left to the tables.
    pub doubts: &'a dyn Fn(usize) -> ByteSet,
    /// The node for dying in a state, which may jump back to node 0.
    pub end: &'a dyn Fn(usize) -> Node,
}

#[derive(Clone, Copy, PartialEq)]
enum Edge {
    Ascii(usize),
    Wide(usize),
    Mixed,
}

impl Walk<'_> {
    /// `None` if there are too many states.
    pub fn graph(&self) -> Option<Graph> {
        let mut graph = Graph::default();
        // The entry is apart from the start state's own node, since only it is limited to `first`.
        let mut pending = vec![(Dfa::START, graph.reserve())];
        let mut nodes: FxHashMap<usize, NodeId> = FxHashMap::default();
        while let Some((state, node)) = pending.pop() {
            let mut edges =
                grouped(self.edges(state).filter(|&(_, byte)| node != 0 || self.first.contains(byte)));
            let mut ops = Vec::new();
            if let Some(index) = edges.iter().position(|(edge, _)| node != 0 && *edge == Edge::Ascii(state)) {
                let (bytes, count) = (edges.remove(index).1.into_iter().collect(), edges.len());
                edges.retain(|(edge, _)| *edge != Edge::Wide(state));
                ops.push(Op::Run { bytes, wide: edges.len() < count });
            }
            ops.extend((!edges.is_empty()).then_some(Op::Peek));
            edges.sort_by_key(|(edge, bytes)| {
                (!matches!(edge, Edge::Ascii(_)), std::cmp::Reverse(bytes.len()))
            });
            let mut arms = Vec::new();
            for (edge, bytes) in edges {
                let mut node_of = |state| {
                    *nodes.entry(state).or_insert_with(|| {
                        pending.push((state, graph.reserve()));
                        graph.nodes.len() - 1
                    })
                };
                let (op, exit) = match edge {
                    Edge::Ascii(next) => (Op::Advance, Exit::Goto(node_of(next))),
                    Edge::Wide(next) => (Op::Wide, Exit::Goto(node_of(next))),
                    Edge::Mixed => (Op::UseTables, Exit::None),
                };
                arms.push((Condition::Byte(bytes.into_iter().collect()), graph.add(vec![op], exit)));
            }
            let Node { ops: last_ops, exit } = (self.end)(state);
            let end = graph.add(last_ops, exit);
            graph.nodes[node] = Node { ops, exit: Exit::Goto(graph.chain(arms, end)) };
            if nodes.len() > MOST_STATES {
                return None;
            }
        }
        Some(graph)
    }

    fn next(&self, state: usize, byte: u8) -> usize {
        Some(self.dfa.next(state, byte)).filter(|&next| (self.is_live)(next)).unwrap_or(Dfa::DEAD)
    }

    fn edges(&self, state: usize) -> impl Iterator<Item = (Edge, u8)> {
        let is_live = move |&byte: &u8| self.next(state, byte) != Dfa::DEAD;
        let is_whole = !self.is_bytes && LEADS.clone().all(|byte| is_live(&byte));
        let wide =
            if is_whole { self.wide_target(state).map_or(Edge::Mixed, Edge::Wide) } else { Edge::Mixed };
        // The end of input reads as 0xFF, so only the tables can take that byte.
        let last_plain = if self.is_bytes { 0xfe } else { 0x7f };
        let edge =
            move |byte| (if byte <= last_plain { Edge::Ascii(self.next(state, byte)) } else { wide }, byte);
        let doubts = Vec::from_iter((self.doubts)(state).bytes().filter(|byte| !is_live(byte)));
        (0..=255).filter(is_live).map(edge).chain(doubts.into_iter().map(|byte| (Edge::Mixed, byte)))
    }

    /// The state that every character beyond ASCII leads to, if there is one.
    fn wide_target(&self, state: usize) -> Option<usize> {
        let mut targets = BTreeSet::new();
        for lead in LEADS {
            let second = match lead {
                0xe0 => 0xa0..=0xbf,
                0xed => 0x80..=0x9f,
                0xf0 => 0x90..=0xbf,
                0xf4 => 0x80..=0x8f,
                _ => 0x80..=0xbf,
            };
            let later = std::iter::repeat_n(0x80..=0xbf, lead.leading_ones() as usize - 2);
            let step = |states: BTreeSet<usize>, bytes: RangeInclusive<u8>| {
                states
                    .iter()
                    .flat_map(|&state| bytes.clone().map(move |byte| self.next(state, byte)))
                    .collect()
            };
            targets
                .extend([lead..=lead, second].into_iter().chain(later).fold(BTreeSet::from([state]), step));
            if targets.len() > 1 {
                return None;
            }
        }
        targets.pop_first().filter(|&target| target != Dfa::DEAD)
    }
}
