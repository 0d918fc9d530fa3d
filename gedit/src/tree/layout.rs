//! Places the nodes of a tree, once for the whole parse so that nothing moves as it grows.

use super::Node;

/// The page cuts each name to the same length, and draws it at this many pixels a character.
pub const LABEL_CHARACTERS: usize = 16;
const CHARACTER_WIDTH: u32 = 8;
const GAP: u32 = 18;
/// Leaves keep the order of the input, at least this far apart.
const LEAF_SPACING: u32 = 26;

struct Open {
    node: usize,
    width: u32,
    /// The `x` of its first and last child.
    children: Option<(u32, u32)>,
}

#[derive(Default)]
struct Layout {
    open: Vec<Open>,
    /// How far each level is taken.
    edges: Vec<u32>,
    /// The least `x` of the next leaf that leaves room for it and for the nodes above it.
    next_leaf: u32,
}

/// Gives each of `nodes`, which are in pre-order, its `x`. Returns the width of the whole.
pub fn lay_out(nodes: &mut [Node], characters: impl Fn(&Node) -> usize) -> u32 {
    let mut layout = Layout::default();
    for index in 0..nodes.len() {
        layout.close_down_to(nodes[index].level as usize, nodes);
        layout.open(index, characters(&nodes[index]) as u32 * CHARACTER_WIDTH + GAP);
    }
    layout.close_down_to(0, nodes);
    layout.edges.into_iter().max().unwrap_or(0)
}

impl Layout {
    fn open(&mut self, node: usize, width: u32) {
        let level = self.open.len();
        self.edges.resize(self.edges.len().max(level + 1), 0);
        self.next_leaf = self.next_leaf.max(self.edges[level] + width / 2);
        self.open.push(Open { node, width, children: None });
    }

    fn close_down_to(&mut self, level: usize, nodes: &mut [Node]) {
        while let Some(Open { node, width, children }) =
            self.open.pop_if(|open| nodes[open.node].level as usize >= level)
        {
            let x = children.map_or(self.next_leaf, |(first, last)| first.midpoint(last));
            self.next_leaf = self.next_leaf.max(x + LEAF_SPACING);
            self.edges[self.open.len()] = x + width / 2;
            nodes[node].x = x;
            if let Some(parent) = self.open.last_mut() {
                parent.children = Some((parent.children.map_or(x, |(first, _)| first), x));
            }
        }
    }
}
