//! Reachability and cycles, in any graph whose nodes are numbered from 0.

use cfg5_gex::internal::tables::NonterminalId;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

pub trait Node: Copy {
    fn from_number(number: usize) -> Self;
    fn number(self) -> usize;
}

impl Node for usize {
    fn from_number(number: usize) -> Self {
        number
    }

    fn number(self) -> usize {
        self
    }
}

impl Node for NonterminalId {
    fn from_number(number: usize) -> Self {
        Self::new(number)
    }

    fn number(self) -> usize {
        self.index()
    }
}

/// Whether each of `count` nodes is among the `starts`, or comes after one.
pub fn reached<N: Node, I: IntoIterator<Item = N>>(
    count: usize,
    starts: impl IntoIterator<Item = N>,
    next: impl Fn(N) -> I,
) -> Vec<bool> {
    let (mut is_reached, mut pending) = (vec![false; count], Vec::from_iter(starts));
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut is_reached[node.number()], true) {
            pending.extend(next(node));
        }
    }
    is_reached
}

/// The nodes that `start` reaches, the nearest first.
pub fn breadth_first<N: Node, I: IntoIterator<Item = N>>(
    count: usize,
    start: N,
    next: impl Fn(N) -> I,
) -> Vec<N> {
    let (mut order, mut is_seen) = (vec![start], vec![false; count]);
    is_seen[start.number()] = true;
    let mut done = 0;
    while let Some(&node) = order.get(done) {
        for after in next(node) {
            if !std::mem::replace(&mut is_seen[after.number()], true) {
                order.push(after);
            }
        }
        done += 1;
    }
    order
}

/// The strongly connected components, each after all that it reaches.
pub fn components<N: Node>(count: usize, edges: &[(N, N)]) -> Vec<Vec<N>> {
    let mut graph = DiGraph::<(), ()>::with_capacity(count, edges.len());
    for _ in 0..count {
        graph.add_node(());
    }
    graph.extend_with_edges(edges.iter().map(|&(from, to)| (from.number() as u32, to.number() as u32)));
    let node = |node: NodeIndex| N::from_number(node.index());
    kosaraju_scc(&graph).into_iter().map(|component| component.into_iter().map(node).collect()).collect()
}

/// For each node, the index of its component.
pub fn component_numbers<N: Node>(components: &[Vec<N>]) -> Vec<usize> {
    let mut numbers = vec![0; components.iter().map(Vec::len).sum()];
    for (index, component) in components.iter().enumerate() {
        component.iter().for_each(|node| numbers[node.number()] = index);
    }
    numbers
}
