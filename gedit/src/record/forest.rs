//! The trees that shifts and reductions build, from the leaves up.

use std::iter::successors;
use std::ops::Range;

use cfg5_gex::internal::tables::TerminalId;
use cfg5_gex::{Reduction, Rule};

use super::nodes::Builder;

#[derive(Clone, Copy)]
enum Kind<'a> {
    Token { terminal: TerminalId, end: u32 },
    Rule { rule: Rule<'a>, order: u32 },
}

/// Where a symbol begins: among the nodes, and in the input.
#[derive(Clone, Copy)]
struct Origin {
    node: u32,
    offset: u32,
}

struct Node<'a> {
    kind: Kind<'a>,
    step: u32,
    origin: Origin,
}

#[derive(Default)]
pub struct Forest<'a> {
    /// In post-order.
    nodes: Vec<Node<'a>>,
    /// For each symbol on the parser's stack.
    stack: Vec<Origin>,
    applications: u32,
}

impl<'a> Forest<'a> {
    pub fn shift(&mut self, step: usize, terminal: TerminalId, token: Range<usize>) {
        let origin = self.replace(0, token.start);
        self.nodes.push(Node {
            kind: Kind::Token { terminal, end: token.end as u32 },
            step: step as u32,
            origin,
        });
    }

    /// A synthetic rule gets no node, so its children go to the written rule above it.
    pub fn reduce(&mut self, step: usize, Reduction { rule, length, .. }: Reduction<'a>, offset: usize) {
        let origin = self.replace(length, offset);
        if rule.number().is_some() {
            self.applications += 1;
            let kind = Kind::Rule { rule, order: self.applications };
            self.nodes.push(Node { kind, step: step as u32, origin });
        }
    }

    /// Makes one symbol of the top `count`. Made of none, it begins at `offset`.
    fn replace(&mut self, count: usize, offset: usize) -> Origin {
        let first = self.stack.drain(self.stack.len() - count..).next();
        let origin = first.unwrap_or(Origin { node: self.nodes.len() as u32, offset: offset as u32 });
        self.stack.push(origin);
        origin
    }

    /// The roots of the trees that fill `nodes`, from the right.
    fn roots(&self, nodes: Range<usize>) -> impl Iterator<Item = usize> {
        let before = move |end: usize| (end > nodes.start).then(|| end - 1);
        successors(before(nodes.end), move |&root| before(self.nodes[root].origin.node as usize))
    }

    /// Tells `builder` the nodes in pre-order, without recursion: a tree may be as deep as the input is long.
    pub fn list_nodes(&self, builder: &mut Builder) {
        // `None` is the end of a rule's children.
        let mut pending: Vec<_> = self.roots(0..self.nodes.len()).map(Some).collect();
        while let Some(next) = pending.pop() {
            let Some(index) = next else {
                builder.exit();
                continue;
            };
            let Node { kind, step, origin } = self.nodes[index];
            let (step, start) = (step as usize, origin.offset as usize);
            match kind {
                Kind::Token { terminal, end } => builder.token(step, terminal, start..end as usize),
                Kind::Rule { rule, order } => {
                    builder.enter(step, rule, start, order, step);
                    pending.push(None);
                    pending.extend(self.roots(origin.node as usize..index).map(Some));
                }
            }
        }
    }
}
