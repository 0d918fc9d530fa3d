//! Turns a control-flow graph into nested blocks and loops, which every target has.
//!
//! This follows Ramsey, "Beyond Relooper" (2022): a node with several ways in comes after a block that
//! those break out of. Unlike there, what follows a loop is kept out of it, and a jump to what comes next
//! anyway is left out. Recursion here is as deep as the nesting, which [`DEEPEST`] bounds.

use petgraph::algo::dominators;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;

use super::graph::{Condition, Exit, Graph, NodeId, Op, Subject};
use crate::support::lists::index_of;

/// Compilers limit nesting too.
const DEEPEST: usize = 100;

pub enum Tree {
    Op(Op),
    /// Breaking out of it leads to the node that is its label.
    Block(NodeId, Vec<Tree>),
    /// Its label, and the label of the block that it stands for.
    Loop(NodeId, Option<NodeId>, Vec<Tree>),
    Break(NodeId),
    Continue(NodeId),
    If {
        condition: Condition,
        negated: bool,
        then: Vec<Tree>,
        otherwise: Vec<Tree>,
    },
    Switch(Subject, Vec<(Vec<u32>, Vec<Tree>)>, Vec<Tree>),
}

/// `None` if the nesting would be too deep.
pub fn structure(graph: &Graph) -> Option<Vec<Tree>> {
    let mut graph = simplified(graph);
    let mut shape = Shape::new(&graph);
    if !shape.is_reducible(&graph) {
        add_dispatcher(&mut graph, &shape);
        shape = Shape::new(&graph);
    }
    let mut builder = Builder::new(&graph, shape);
    builder.tree(0, None, 0).map(|code| code.trees)
}

/// Without empty nodes, and with a copy of each exit from the function for every way to it.
fn simplified(graph: &Graph) -> Graph {
    let mut simple = graph.clone();
    let forward = |&node: &NodeId| match graph.nodes[node].exit {
        Exit::Goto(target) if graph.nodes[node].ops.is_empty() => Some(target),
        _ => None,
    };
    for node in 0..graph.nodes.len() {
        let mut exit = simple.nodes[node].exit.clone();
        for target in exit.targets_mut() {
            *target = std::iter::successors(Some(*target), forward)
                .take(graph.nodes.len())
                .last()
                .unwrap_or(*target);
            if let (Exit::None, [op]) = (&graph.nodes[*target].exit, &graph.nodes[*target].ops[..]) {
                *target = simple.leave(op.clone());
            }
        }
        simple.nodes[node].exit = exit;
    }
    simple
}

/// Sends the entry and every backward edge through one switch, whose loop is then the only one.
fn add_dispatcher(graph: &mut Graph, shape: &Shape) {
    let moved_entry = graph.add(graph.nodes[0].ops.clone(), graph.nodes[0].exit.clone());
    let dispatcher = graph.reserve();
    let mut targets = vec![0];
    for &node in &shape.order {
        let source = if node == 0 { moved_entry } else { node };
        let mut exit = graph.nodes[source].exit.clone();
        for target in exit.targets_mut().into_iter().filter(|target| shape.rank[**target] <= shape.rank[node])
        {
            let state = index_of(&mut targets, *target);
            *target = graph.add(vec![Op::SetState(state)], Exit::Goto(dispatcher));
        }
        graph.nodes[source].exit = exit;
    }
    let arms = (1..).zip(&targets[1..]).map(|(state, &target)| (vec![state], target)).collect();
    graph.nodes[dispatcher].exit = Exit::Switch(Subject::State, arms, moved_entry);
    (graph.nodes[0].ops, graph.nodes[0].exit) = (vec![Op::SetState(0)], Exit::Goto(dispatcher));
}

struct Shape {
    /// The reachable nodes in reverse post-order, and each one's place in that.
    order: Vec<NodeId>,
    rank: Vec<usize>,
    dominator: Vec<Option<NodeId>>,
}

impl Shape {
    fn new(graph: &Graph) -> Self {
        let mut edges = DiGraph::<(), ()>::new();
        for _ in &graph.nodes {
            edges.add_node(());
        }
        for (from, node) in (0u32..).zip(&graph.nodes) {
            edges.extend_with_edges(node.exit.targets().into_iter().rev().map(|to| (from, to as u32)));
        }
        let mut search = DfsPostOrder::new(&edges, NodeIndex::new(0));
        let mut order: Vec<_> = std::iter::from_fn(|| search.next(&edges)).map(NodeIndex::index).collect();
        order.reverse();
        let mut rank = vec![usize::MAX; graph.nodes.len()];
        order.iter().enumerate().for_each(|(place, &node)| rank[node] = place);
        let dominators = dominators::simple_fast(&edges, NodeIndex::new(0));
        let dominator =
            edges.node_indices().map(|node| Some(dominators.immediate_dominator(node)?.index())).collect();
        Self { order, rank, dominator }
    }

    fn dominators(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&node| self.dominator[node])
    }

    fn is_reducible(&self, graph: &Graph) -> bool {
        self.order.iter().all(|&from| {
            let is_fine =
                |to: NodeId| self.rank[to] > self.rank[from] || self.dominators(from).any(|node| node == to);
            graph.nodes[from].exit.targets().into_iter().all(is_fine)
        })
    }
}

/// Statements, and whether control can run off their end.
struct Code {
    trees: Vec<Tree>,
    falls: bool,
}

struct Builder<'a> {
    graph: &'a Graph,
    shape: Shape,
    is_header: Vec<bool>,
    /// Whether a node follows a block, rather than stand at its only branch.
    is_placed: Vec<bool>,
    /// The nodes that follow each node's own code, and those that follow its loop; in order.
    inner: Vec<Vec<NodeId>>,
    outer: Vec<Vec<NodeId>>,
    is_broken_to: Vec<bool>,
}

impl<'a> Builder<'a> {
    fn new(graph: &'a Graph, shape: Shape) -> Self {
        let count = graph.nodes.len();
        let mut sources = vec![Vec::new(); count];
        for &from in &shape.order {
            graph.nodes[from].exit.targets().into_iter().for_each(|to| sources[to].push(from));
        }
        let is_backward = |from: NodeId, to: NodeId| shape.rank[from] >= shape.rank[to];
        let body = |header: NodeId| {
            let mut pending: Vec<_> =
                sources[header].iter().copied().filter(|&from| is_backward(from, header)).collect();
            let mut body = vec![false; if pending.is_empty() { 0 } else { count }];
            while let Some(node) = pending.pop() {
                if !std::mem::replace(&mut body[node], true) && node != header {
                    pending.extend(&sources[node]);
                }
            }
            body
        };
        let bodies: Vec<_> = (0..count).map(body).collect();
        let (mut is_placed, mut inner, mut outer) =
            (vec![false; count], vec![Vec::new(); count], vec![Vec::new(); count]);
        for &node in &shape.order {
            let Some(dominator) = shape.dominator[node] else { continue };
            let is_left = |&header: &NodeId| {
                !bodies[header].is_empty() && bodies[header][dominator] && !bodies[header][node]
            };
            let is_join = sources[node].iter().filter(|&&from| !is_backward(from, node)).count() > 1;
            match shape.dominators(dominator).filter(is_left).last() {
                _ if !is_join && matches!(graph.nodes[node].exit, Exit::None) => continue,
                Some(header) => outer[header].push(node),
                None if is_join => inner[dominator].push(node),
                None => continue,
            }
            is_placed[node] = true;
        }
        let is_header = bodies.iter().map(|body| !body.is_empty()).collect();
        Self { graph, shape, is_header, is_placed, inner, outer, is_broken_to: vec![false; count] }
    }

    /// The code of `node` and of all that it dominates. Running off its end leads to `next`.
    fn tree(&mut self, node: NodeId, next: Option<NodeId>, depth: usize) -> Option<Code> {
        if depth > DEEPEST {
            return None;
        }
        let (inner, outer) = (std::mem::take(&mut self.inner[node]), std::mem::take(&mut self.outer[node]));
        let depth = depth + inner.len() + outer.len();
        let end = if self.is_header[node] { Some(node) } else { next };
        let own = self.own_code(node, inner.first().copied().or(end), depth)?;
        let code = self.followed_by(own, &inner, end, depth)?;
        if !self.is_header[node] {
            return Some(code);
        }
        self.followed_by(
            Code { trees: vec![Tree::Loop(node, None, code.trees)], falls: false },
            &outer,
            next,
            depth,
        )
    }

    fn followed_by(
        &mut self,
        mut code: Code,
        nodes: &[NodeId],
        next: Option<NodeId>,
        depth: usize,
    ) -> Option<Code> {
        for (index, &node) in nodes.iter().enumerate() {
            if self.is_broken_to[node] {
                match &mut code.trees[..] {
                    [Tree::Loop(_, exit @ None, _)] => *exit = Some(node),
                    _ => code.trees = vec![Tree::Block(node, code.trees)],
                }
            }
            let follower = self.tree(node, nodes.get(index + 1).copied().or(next), depth)?;
            code.trees.extend(follower.trees);
            code.falls = follower.falls;
        }
        Some(code)
    }

    fn own_code(&mut self, node: NodeId, next: Option<NodeId>, depth: usize) -> Option<Code> {
        let graph = self.graph;
        let mut branch = |to: NodeId| self.branch(node, to, next, depth + 1);
        let mut trees: Vec<_> = graph.nodes[node].ops.iter().cloned().map(Tree::Op).collect();
        let falls = match &graph.nodes[node].exit {
            Exit::None => false,
            &Exit::Goto(to) => {
                let code = branch(to)?;
                trees.extend(code.trees);
                code.falls
            }
            Exit::If(condition, then, otherwise) => {
                let (mut then, mut otherwise) = (branch(*then)?, branch(*otherwise)?);
                // The short way out goes first, so that the long way needs no indentation.
                let is_way_out = |code: &Code| {
                    !code.falls && code.trees.len() == 1 && !matches!(code.trees[0], Tree::If { .. })
                };
                let negated = then.trees.is_empty() || is_way_out(&otherwise) && !is_way_out(&then);
                if negated {
                    std::mem::swap(&mut then, &mut otherwise);
                }
                let after = if then.falls { Vec::new() } else { std::mem::take(&mut otherwise.trees) };
                trees.push(Tree::If {
                    condition: condition.clone(),
                    negated,
                    then: then.trees,
                    otherwise: otherwise.trees,
                });
                trees.extend(after);
                then.falls || otherwise.falls
            }
            Exit::Switch(subject, arms, otherwise) => {
                let arms: Vec<_> = arms
                    .iter()
                    .map(|(values, to)| Some((values.clone(), branch(*to)?)))
                    .collect::<Option<_>>()?;
                let otherwise = branch(*otherwise)?;
                let falls = otherwise.falls || arms.iter().any(|(_, code)| code.falls);
                let arms = arms.into_iter().map(|(values, code)| (values, code.trees)).collect();
                trees.push(Tree::Switch(*subject, arms, otherwise.trees));
                falls
            }
        };
        Some(Code { trees, falls })
    }

    fn branch(&mut self, from: NodeId, to: NodeId, next: Option<NodeId>, depth: usize) -> Option<Code> {
        let is_backward = self.shape.rank[to] <= self.shape.rank[from];
        if !is_backward && !self.is_placed[to] {
            return self.tree(to, next, depth);
        }
        if next == Some(to) {
            return Some(Code { trees: Vec::new(), falls: true });
        }
        self.is_broken_to[to] |= !is_backward;
        Some(Code {
            trees: vec![if is_backward { Tree::Continue(to) } else { Tree::Break(to) }],
            falls: false,
        })
    }
}
