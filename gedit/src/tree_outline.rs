//! The tree as rows that fold. A chain of only children is one row, as far as that hides no written name.

use std::iter::successors;
use std::ops::Range;

use cfg5_gex::internal::tables::{Definition, RuleId};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::excerpt::{SHOWN, window};
use crate::offsets::Offsets;
use crate::tree::{Names, Node, Tree};

/// How many nonterminals of a chain are named: its first and its last ones.
const NAMED: usize = 8;

struct Row {
    nodes: Range<u32>,
    depth: u32,
    /// A root is its own parent.
    parent: u32,
    /// The row after all that this one holds.
    end: u32,
}

/// The page keeps this, so that several can look at one parse.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Folds {
    /// Whether all rows but the roots are folded, rather than none.
    is_folded: bool,
    /// The rows that differ from that, in order.
    toggled: Vec<usize>,
}

pub struct Outline {
    rows: Vec<Row>,
}

impl Outline {
    /// `nodes` are in pre-order.
    pub fn new(nodes: &[Node], definition: &Definition) -> Self {
        let mut children = vec![0u8; nodes.len()];
        for node in nodes.iter().filter(|node| node.level > 0) {
            children[node.parent as usize] = children[node.parent as usize].saturating_add(1);
        }
        let mut rows: Vec<Row> = Vec::new();
        // The rows around the current node, each with the level of its first node.
        let mut open: Vec<(u32, u32)> = Vec::new();
        let mut row_has_name = false;
        for (index, node) in (0..).zip(nodes) {
            let is_only_child = node.level > 0 && children[node.parent as usize] == 1;
            let has_name = node.node_name(definition).is_some();
            // A row has room for one field and one node name.
            let needs_row = node.label.is_written() || !node.is_parsed() || has_name && row_has_name;
            if let Some(row) = rows.last_mut().filter(|_| is_only_child && !needs_row) {
                row_has_name |= has_name;
                row.nodes.end += 1;
                continue;
            }
            row_has_name = has_name;
            let number = rows.len() as u32;
            while let Some((row, _)) = open.pop_if(|(_, level)| *level >= node.level) {
                rows[row as usize].end = number;
            }
            let parent = open.last().map_or(number, |&(row, _)| row);
            rows.push(Row { nodes: index..index + 1, depth: open.len() as u32, parent, end: 0 });
            open.push((number, node.level));
        }
        for (row, _) in open {
            rows[row as usize].end = rows.len() as u32;
        }
        Self { rows }
    }

    fn is_folded(&self, row: usize, folds: &Folds) -> bool {
        let by_default = folds.is_folded && self.rows[row].depth > 0;
        by_default != folds.toggled.binary_search(&row).is_ok()
    }

    /// The rows that no fold hides, as runs.
    fn visible(&self, folds: &Folds) -> impl Iterator<Item = Range<usize>> {
        let count = self.rows.len();
        let mut start = 0;
        std::iter::from_fn(move || {
            let last = if folds.is_folded {
                (start..count).find(|&row| self.is_folded(row, folds))
            } else {
                let later = folds.toggled.partition_point(|&row| row < start);
                folds.toggled.get(later).copied().filter(|&row| (start..count).contains(&row))
            };
            let run = start..last.map_or(count, |row| row + 1);
            start = last.map_or(count, |row| self.rows[row].end as usize);
            (!run.is_empty()).then_some(run)
        })
    }

    pub fn count(&self, folds: &Folds) -> usize {
        self.visible(folds).map(|run| run.len()).sum()
    }

    /// The place of the row of a node, once the folded rows around it, which are listed, are open.
    pub fn reveal(&self, node: usize, mut folds: Folds) -> Value {
        let Some(row) = self.rows.partition_point(|row| row.nodes.start as usize <= node).checked_sub(1)
        else {
            return Value::Null;
        };
        let parent = |&row: &usize| Some(self.rows[row].parent as usize).filter(|&parent| parent != row);
        let around = successors(parent(&row), parent);
        let mut hiding: Vec<_> = around.filter(|&row| self.is_folded(row, &folds)).collect();
        hiding.reverse();
        let added: Vec<_> =
            hiding.iter().copied().filter(|row| folds.toggled.binary_search(row).is_err()).collect();
        folds.toggled.retain(|row| hiding.binary_search(row).is_err());
        folds.toggled.extend(added);
        folds.toggled.sort_unstable();
        let place: usize = self.visible(&folds).map(|run| run.end.min(row).saturating_sub(run.start)).sum();
        json!({ "place": place, "hiding": hiding })
    }

    /// The visible rows at `places`. One is ahead if `done` steps have made none of its nodes.
    pub fn view(
        &self,
        (tree, names): (&Tree, Names),
        (input, offsets): (&str, &Offsets),
        done: usize,
        folds: &Folds,
        places: Range<usize>,
    ) -> Value {
        let (nodes, definition) = (&tree.nodes, names.definition);
        let describe = |number: usize| {
            let row = &self.rows[number];
            let chain = &nodes[row.nodes.start as usize..row.nodes.end as usize];
            let (first, last) = (&chain[0], &chain[chain.len() - 1]);
            let inner = &chain[..chain.len() - usize::from(last.rule().is_none())];
            let left_out = inner.len().saturating_sub(NAMED);
            let named = inner.iter().take(1).chain(inner.iter().skip(1 + left_out));
            let spelled = if last.repair().is_some() { last } else { first };
            json!({
                "row": number,
                "depth": row.depth,
                "parentNode": self.rows[row.parent as usize].nodes.start,
                "names": Value::from_iter(named.filter_map(|node| node.name(definition))),
                "leftOut": left_out,
                "rule": inner.last().and_then(Node::rule).map(RuleId::index),
                "isToken": last.rule().is_none(),
                "field": first.field(names),
                "nodeName": inner.iter().find_map(|node| node.node_name(definition)),
                "ignored": tree.ignored_lexeme(first),
                "repair": last.repair(),
                "text": spelled.text(definition, input, SHOWN),
                "isFolded": (row.end as usize > number + 1).then(|| self.is_folded(number, folds)),
                "isAhead": first.step.min(last.step) as usize >= done,
                "appliedAt": first.applied_at,
                "span": offsets.span(first.span()),
            })
        };
        let places = window(places, self.rows.len());
        self.visible(folds).flatten().skip(places.start).take(places.len()).map(describe).collect()
    }
}
