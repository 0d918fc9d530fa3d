//! The derivation tree, laid out once for the whole parse so that nothing moves as it grows.

use std::ops::Range;

use cfg5_gex::Rule;
use cfg5_gex::internal::tables::{Definition, RuleId};
use serde_json::{Value, json};

use crate::bytes::readable_start;
use crate::excerpt::window;
use crate::offsets::Offsets;

/// The page cuts labels to the same length, and draws them at this many pixels a character.
const LABEL_CHARACTERS: usize = 16;
const CHARACTER_WIDTH: u32 = 8;
const GAP: u32 = 18;
/// Leaves keep the order of the input, at least this far apart.
const LEAF_SPACING: u32 = 26;
/// A sketch has at most this many levels, and nodes on each.
const SKETCHED: usize = 100;

#[derive(Clone, Copy, Default)]
pub struct Node {
    pub rule: Option<RuleId>,
    pub parent: u32,
    pub level: u32,
    x: u32,
    /// The step in which the parse reached it, and the one that applied its rule.
    pub step: u32,
    pub applied_at: u32,
    /// Its place in the left parse and in the order of application.
    left: u32,
    order: u32,
    pub start: u32,
    pub end: u32,
}

impl Node {
    /// That of its nonterminal. A token has none.
    pub fn name(&self, definition: &Definition) -> Option<String> {
        Some(definition.nonterminal_name(definition.written(definition.rules[self.rule?].left)))
    }
}

#[derive(Default)]
pub struct Tree {
    /// In pre-order.
    pub nodes: Vec<Node>,
    /// The nodes by level, and then from left to right.
    by_level: Vec<u32>,
    /// The nodes as they appear: in pre-order, or in post-order under the LR method.
    by_step: Vec<u32>,
    /// Its width in pixels, and how many levels it has.
    pub size: [u32; 2],
}

struct Open {
    node: usize,
    width: u32,
    /// The `x` of its first and last child.
    children: Option<(u32, u32)>,
}

#[derive(Default)]
pub struct Builder {
    nodes: Vec<Node>,
    open: Vec<Open>,
    entered: u32,
    /// How far each level is taken.
    edges: Vec<u32>,
    /// The least `x` of the next leaf that leaves room for it and for the nodes above it.
    next_leaf: u32,
    last_token_end: u32,
}

impl Builder {
    pub fn enter(&mut self, step: usize, rule: Rule, offset: usize, order: u32, applied_at: usize) {
        self.entered += 1;
        let (left, applied_at) = (self.entered, applied_at as u32);
        let node = Node { rule: Some(rule.id()), left, order, applied_at, ..Node::default() };
        let numbers = 2 * (left.max(order).ilog10() as usize + 1);
        self.begin(node, step, offset, numbers.max(rule.name().chars().count() + "<>".len()));
    }

    pub fn token(&mut self, step: usize, start: usize, text: &[u8]) {
        let node = Node { applied_at: step as u32, ..Node::default() };
        self.begin(node, step, start, readable_start(text, LABEL_CHARACTERS).chars().count());
        self.last_token_end = (start + text.len()) as u32;
        self.exit();
    }

    fn begin(&mut self, node: Node, step: usize, start: usize, characters: usize) {
        let width = characters.min(LABEL_CHARACTERS) as u32 * CHARACTER_WIDTH + GAP;
        let (parent, level) = (self.open.last().map_or(0, |open| open.node as u32), self.open.len() as u32);
        self.edges.resize(self.edges.len().max(level as usize + 2), 0);
        self.next_leaf = self.next_leaf.max(self.edges[level as usize] + width / 2);
        self.open.push(Open { node: self.nodes.len(), width, children: None });
        self.nodes.push(Node { parent, level, step: step as u32, start: start as u32, ..node });
    }

    pub fn exit(&mut self) {
        let Some(Open { node, width, children }) = self.open.pop() else { return };
        let x = children.map_or(self.next_leaf, |(first, last)| first.midpoint(last));
        self.next_leaf = self.next_leaf.max(x + LEAF_SPACING);
        self.edges[self.open.len()] = x + width / 2;
        let node = &mut self.nodes[node];
        (node.x, node.end) = (x, self.last_token_end.max(node.start));
        if let Some(parent) = self.open.last_mut() {
            parent.children = Some((parent.children.map_or(x, |(first, _)| first), x));
        }
    }

    pub fn finish(mut self) -> Tree {
        while !self.open.is_empty() {
            self.exit();
        }
        let mut by_level: Vec<_> = (0..self.nodes.len() as u32).collect();
        let mut by_step = by_level.clone();
        by_step.sort_by_key(|&node| self.nodes[node as usize].step);
        by_level.sort_by_key(|&node| self.nodes[node as usize].level);
        let levels = by_level.last().map_or(0, |&node| self.nodes[node as usize].level + 1);
        Tree {
            nodes: self.nodes,
            by_level,
            by_step,
            size: [self.edges.into_iter().max().unwrap_or(0), levels],
        }
    }
}

impl Tree {
    /// The `x`, level and index of the newest node after `done` steps.
    pub fn newest(&self, done: usize) -> Option<[u32; 3]> {
        let &index = self.grown(&self.by_step, done).last().or(self.by_step.first())?;
        let node = &self.nodes[index as usize];
        Some([node.x, node.level, index])
    }

    /// The last token that starts at or before an index of the page's text, or else the first node.
    pub fn token_at(&self, index: usize, offsets: &Offsets) -> usize {
        let before = self.nodes.partition_point(|node| offsets.index(node.start as usize) <= index);
        let is_found = |node: &Node| node.rule.is_none() && offsets.index(node.start as usize) <= index;
        self.nodes[..before].iter().rposition(is_found).unwrap_or(0)
    }

    /// The nodes of a level that are there after `done` steps.
    fn level(&self, level: usize, done: usize) -> &[u32] {
        let start = |level| {
            self.by_level.partition_point(|&index| (self.nodes[index as usize].level as usize) < level)
        };
        self.grown(&self.by_level[start(level)..start(level + 1)], done)
    }

    /// Nodes spread evenly over a rectangle that has too many to send.
    pub fn sketch(&self, done: usize, across: Range<u32>, levels: Range<usize>) -> Value {
        let levels = levels.start..levels.end.min(self.size[1] as usize);
        let stride = levels.len().div_ceil(SKETCHED).max(1);
        let grain = across.len().div_ceil(SKETCHED).max(1) as u32;
        let mut points = Vec::new();
        for level in levels.step_by(stride) {
            let row = self.level(level, done);
            let first_from = |x| row.get(row.partition_point(|&index| self.nodes[index as usize].x < x));
            let mut x = across.start;
            while let Some(node) = first_from(x).map(|&index| &self.nodes[index as usize]) {
                if node.x >= across.end {
                    break;
                }
                points.push(json!([node.x, node.level, self.parent_x(node, done), node.rule.is_none()]));
                x = node.x.saturating_add(grain);
            }
        }
        points.into()
    }

    fn parent_x(&self, node: &Node, done: usize) -> Option<u32> {
        let parent = &self.nodes[node.parent as usize];
        (node.level > 0 && (parent.step as usize) < done).then_some(parent.x)
    }

    /// Those of `nodes` that are there after `done` steps. Under any method, a level grows from the left.
    fn grown<'a>(&self, nodes: &'a [u32], done: usize) -> &'a [u32] {
        &nodes[..nodes.partition_point(|&index| (self.nodes[index as usize].step as usize) < done)]
    }

    /// The nodes in a rectangle, and the next on each side, whose edges may cross it.
    pub fn view(
        &self,
        definition: &Definition,
        (input, offsets): (&str, &Offsets),
        done: usize,
        across: Range<u32>,
        levels: Range<usize>,
    ) -> Value {
        let node = |index: &u32| &self.nodes[*index as usize];
        let visible = window(levels, self.nodes.len()).flat_map(|level| {
            let row = self.level(level, done);
            let before = |x| row.partition_point(|index| node(index).x < x);
            &row[window(before(across.start).saturating_sub(1)..before(across.end) + 1, row.len())]
        });
        let describe = |node: &Node| {
            let span = node.start as usize..node.end as usize;
            let text = || readable_start(&input.as_bytes()[span.clone()], 2 * LABEL_CHARACTERS);
            let label = node.name(definition).unwrap_or_else(text);
            json!({
                "label": label,
                "rule": node.rule.map(RuleId::index),
                "x": node.x,
                "level": node.level,
                "parentX": self.parent_x(node, done),
                "left": node.left,
                "order": node.order,
                "appliedAt": node.applied_at,
                "step": node.step,
                "span": offsets.span(span),
            })
        };
        visible.map(node).map(describe).collect()
    }
}
