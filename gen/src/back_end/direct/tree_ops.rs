//! Keeps the ops that build a tree from making the code larger than they must.

use cfg5_gex::internal::tables::TerminalId;
use rustc_hash::FxHashMap;

use super::graph::{Graph, Number, Op, TreeOp};
use crate::support::lists::grouped;

impl TreeOp {
    pub fn number_mut(&mut self) -> Option<&mut Number> {
        match self {
            Self::Rule(number) | Self::RuleOfToken(number) => Some(number),
            _ => None,
        }
    }
}

/// Groups the terminals whose moves differ in nothing but the `numbers` of their tree ops, as the moves for
/// `true | false | null` do. One piece of code then serves them all, and looks those numbers up.
pub fn grouped_by_move<M: Clone + PartialEq>(
    moves: impl Iterator<Item = (M, TerminalId)>,
    numbers: impl Fn(&mut M) -> Vec<&mut Number>,
) -> Vec<(M, Vec<TerminalId>)> {
    let without_numbers = |(mut found, terminal)| {
        let mut values = Vec::new();
        for number in numbers(&mut found) {
            if let Number::Fixed(value) = std::mem::replace(number, Number::Fixed(0)) {
                values.push(value);
            }
        }
        (found, (terminal, values))
    };
    let mut groups = Vec::new();
    for (mut found, members) in grouped(moves.map(without_numbers)) {
        for (index, number) in numbers(&mut found).into_iter().enumerate() {
            let pairs = Vec::from_iter(members.iter().map(|(terminal, values)| (*terminal, values[index])));
            let first = pairs[0].1;
            let is_fixed = pairs.iter().all(|pair| pair.1 == first);
            *number = if is_fixed { Number::Fixed(first) } else { Number::ByTerminal(pairs) };
        }
        groups.push((found, members.into_iter().map(|member| member.0).collect()));
    }
    groups
}

/// Makes one op of a node and the token that is all it has.
pub fn fuse(ops: &mut Vec<Op>, is_lr: bool) {
    let tree_ops = ops.iter().enumerate().filter_map(|(place, op)| match op {
        Op::Tree(op) => Some((place, op.clone())),
        _ => None,
    });
    let tree_ops = Vec::from_iter(tree_ops);
    let Some(token) = tree_ops.iter().position(|(_, op)| *op == TreeOp::Token) else { return };
    let (number, others) = match (&tree_ops[..token], &tree_ops[token + 1..]) {
        (_, [(next, TreeOp::Rule(number)), ..]) if is_lr => (number, vec![*next]),
        ([.., (open, TreeOp::Rule(number))], [(close, TreeOp::Close), ..]) => (number, vec![*close, *open]),
        _ => return,
    };
    ops[tree_ops[token].0] = Op::Tree(TreeOp::RuleOfToken(number.clone()));
    for place in others {
        ops.remove(place);
    }
}

/// Puts the numbers that depend on the terminal into one table, which it returns.
pub fn store_rows<'g>(graphs: impl Iterator<Item = &'g mut Graph>) -> Vec<u32> {
    let mut table = Vec::new();
    let mut known = FxHashMap::default();
    for op in graphs.flat_map(|graph| &mut graph.nodes).flat_map(|node| &mut node.ops) {
        let Op::Tree(op) = op else { continue };
        let Some(number) = op.number_mut() else { continue };
        let Number::ByTerminal(pairs) = number else { continue };
        let row = *known.entry(pairs.clone()).or_insert_with(|| {
            let row = table.len().saturating_sub(pairs[0].0.index());
            for (terminal, value) in pairs {
                table.resize(row + terminal.index(), 0);
                table.push(*value);
            }
            row as u32
        });
        *number = Number::Row(row);
    }
    table
}
