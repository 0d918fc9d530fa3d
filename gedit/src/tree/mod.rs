//! The derivation tree of a recorded parse, and the parts of it that the page draws.

mod layout;

use std::ops::Range;

use cfg5_gen::inspect::{FieldFinder, NodeKind};
use cfg5_gex::internal::fields::Label;
use cfg5_gex::internal::tables::{Definition, RuleId, TerminalId};
use serde_json::{Value, json};

use self::layout::{LABEL_CHARACTERS, lay_out};
use crate::bytes::readable_start;
use crate::excerpt::window;
use crate::offsets::Offsets;

/// A sketch has at most this many levels, and nodes on each.
const SKETCHED: usize = 100;

/// Where the names of a tree come from.
#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub definition: &'a Definition,
    pub fields: Option<&'a FieldFinder>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Rule(RuleId),
    Token(TerminalId),
    /// With an index into the tree's ignored lexemes.
    Ignored(u32),
    /// A token that a repair has put in.
    Missing(TerminalId),
    /// Text that a repair has dropped.
    Skipped,
}

/// Where `name` is among the ignored lexemes of a tree, to which it is added if it is new.
pub fn lexeme_index(lexemes: &mut Vec<String>, name: &str) -> u32 {
    let index = lexemes.iter().position(|known| known == name).unwrap_or_else(|| {
        lexemes.push(name.into());
        lexemes.len() - 1
    });
    index as u32
}

#[derive(Clone, Copy)]
pub struct Node {
    pub kind: Kind,
    /// Its field.
    pub label: Label,
    pub parent: u32,
    pub level: u32,
    pub x: u32,
    /// The step in which the parse reached it, and the one that applied its rule.
    pub step: u32,
    pub applied_at: u32,
    /// Its place in the left parse and in the order of application.
    pub left: u32,
    pub order: u32,
    pub start: u32,
    pub end: u32,
}

impl Node {
    pub fn rule(&self) -> Option<RuleId> {
        if let Kind::Rule(rule) = self.kind { Some(rule) } else { None }
    }

    pub fn is_ignored(&self) -> bool {
        matches!(self.kind, Kind::Ignored(_))
    }

    /// Whether a rule derives it, which is not so for ignored and skipped text.
    pub fn is_parsed(&self) -> bool {
        !matches!(self.kind, Kind::Ignored(_) | Kind::Skipped)
    }

    /// The word that the page shows on a leaf that a repair has made.
    pub fn repair(&self) -> Option<&'static str> {
        match self.kind {
            Kind::Missing(_) => Some("missing"),
            Kind::Skipped => Some("skipped"),
            _ => None,
        }
    }

    /// The start of its text. A missing token has none, and shows its terminal instead.
    pub fn text(&self, definition: &Definition, input: &str, characters: usize) -> String {
        match self.kind {
            Kind::Missing(terminal) => definition.terminal_name(terminal),
            _ => readable_start(&input.as_bytes()[self.span()], characters),
        }
    }

    pub fn span(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// That of its nonterminal. A token has none.
    pub fn name(&self, definition: &Definition) -> Option<String> {
        Some(definition.nonterminal_name(definition.written(definition.rules[self.rule()?].left)))
    }

    /// The one that `@node` gives it.
    pub fn node_name<'a>(&self, definition: &'a Definition) -> Option<&'a str> {
        definition.names.node(self.rule()?)
    }

    /// The field that it is in, if the grammar writes one.
    pub fn field<'a>(&self, names: Names<'a>) -> Option<&'a str> {
        names.fields?.written(self.label)
    }

    /// Its nonterminal, or else the start of its text.
    fn caption(&self, definition: &Definition, input: &str) -> String {
        self.name(definition).unwrap_or_else(|| self.text(definition, input, 2 * LABEL_CHARACTERS))
    }

    /// How wide it is drawn, with the field and the numbers above it.
    fn characters(&self, names: Names, input: &str) -> usize {
        let length = |text: &str| text.chars().take(LABEL_CHARACTERS).count();
        let suffix =
            self.node_name(names.definition).or(self.repair()).map_or(0, |name| " ".len() + length(name));
        let numbers = self.left.max(self.order).checked_ilog10().map_or(0, |log| 2 * (log as usize + 1));
        let field = self.field(names).map_or(0, length);
        (length(&self.caption(names.definition, input)) + suffix).max(numbers).max(field)
    }
}

/// Puts each of `nodes` in its field.
fn find_fields(nodes: &mut [Node], names: Names) {
    let Some(fields) = names.fields else { return };
    let kinds = nodes.iter().filter_map(|node| match node.kind {
        Kind::Rule(rule) => Some((node.level as usize, NodeKind::Rule(rule))),
        Kind::Token(terminal) | Kind::Missing(terminal) => {
            Some((node.level as usize, NodeKind::Token(terminal)))
        }
        Kind::Ignored(_) | Kind::Skipped => None,
    });
    let labels = fields.labels(kinds);
    for (node, label) in nodes.iter_mut().filter(|node| node.is_parsed()).zip(labels) {
        node.label = label;
    }
}

pub struct Tree {
    /// In pre-order.
    pub nodes: Vec<Node>,
    /// The names of the ignored lexemes in it. Text that a bare pattern ignores has an empty one.
    ignored_lexemes: Vec<String>,
    /// The nodes by level, and then from left to right.
    by_level: Vec<u32>,
    /// The nodes but ignored text, as they appear: in pre-order, or in post-order under the LR method.
    by_step: Vec<u32>,
    /// Its width in pixels, and how many levels it has.
    pub size: [u32; 2],
}

impl Tree {
    pub fn new(mut nodes: Vec<Node>, ignored_lexemes: Vec<String>, names: Names, input: &str) -> Self {
        find_fields(&mut nodes, names);
        let width = lay_out(&mut nodes, |node| node.characters(names, input));
        let mut by_level: Vec<_> = (0..nodes.len() as u32).collect();
        let mut by_step = by_level.clone();
        by_step.retain(|&node| !nodes[node as usize].is_ignored());
        by_step.sort_by_key(|&node| nodes[node as usize].step);
        by_level.sort_by_key(|&node| nodes[node as usize].level);
        let levels = by_level.last().map_or(0, |&node| nodes[node as usize].level + 1);
        Self { nodes, ignored_lexemes, by_level, by_step, size: [width, levels] }
    }

    /// `None` unless the node is ignored text.
    pub fn ignored_lexeme(&self, node: &Node) -> Option<&str> {
        if let Kind::Ignored(lexeme) = node.kind {
            Some(&self.ignored_lexemes[lexeme as usize])
        } else {
            None
        }
    }

    /// The `x`, level and index of the newest node after `done` steps.
    pub fn newest(&self, done: usize) -> Option<[u32; 3]> {
        let &index = self.grown(&self.by_step, done).last().or(self.by_step.first())?;
        let node = &self.nodes[index as usize];
        Some([node.x, node.level, index])
    }

    /// The last token that starts at or before an index of the page's text, or else the first node.
    pub fn token_at(&self, index: usize, offsets: &Offsets) -> usize {
        let before = self.nodes.partition_point(|node| offsets.index(node.start as usize) <= index);
        let is_found = |node: &Node| node.rule().is_none() && offsets.index(node.start as usize) <= index;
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
                points.push(json!([node.x, node.level, self.parent_x(node, done), node.rule().is_none()]));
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
        names: Names,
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
            json!({
                "label": node.caption(names.definition, input),
                "field": node.field(names),
                "nodeName": node.node_name(names.definition),
                "ignored": self.ignored_lexeme(node),
                "repair": node.repair(),
                "rule": node.rule().map(RuleId::index),
                "x": node.x,
                "level": node.level,
                "parentX": self.parent_x(node, done),
                "left": node.left,
                "order": node.order,
                "appliedAt": node.applied_at,
                "step": node.step,
                "span": offsets.span(node.span()),
            })
        };
        visible.map(node).map(describe).collect()
    }
}
