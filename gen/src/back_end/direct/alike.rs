//! Merges the LR states that nothing but the groups of a derivation tells apart, such as those after the operators of one
//! level. Fewer states mean less code, and fewer branches for the processor to guess.

use std::hash::Hash;

use cfg5_gex::internal::runtime_tables::productions::node_kind;
use cfg5_gex::internal::tables::{Definition, LrAction, LrEdge, LrProduction, LrTable, TerminalId};
use rustc_hash::FxHashMap;

/// For each key, the index of the first that equals it.
pub fn firsts<K: Eq + Hash>(keys: impl Iterator<Item = K>) -> Vec<u32> {
    let mut first = FxHashMap::default();
    keys.zip(0..).map(|(key, index)| *first.entry(key).or_insert(index)).collect()
}

/// The same table, with each edge leading to the first of the states that are alike.
pub fn merged(grammar: &Definition, table: &LrTable, builds_trees: bool) -> LrTable {
    let terminals = grammar.terminals.len();
    let starts = grammar.starts().count() as u32;
    let lefts = table.lefts() as u32;
    // Unless actions wait, those of all gaps but the last have run on the edges.
    let waits = table.waits();
    let gaps = table.productions.iter().map(|one| &one.gaps[if waits { 0 } else { one.length() }..]);
    let node = |one: &LrProduction| one.rule.filter(|_| builds_trees).map(|rule| node_kind(grammar, rule));
    let keys =
        table.productions.iter().zip(gaps).map(|(one, gaps)| (one.left, one.length(), gaps, node(one)));
    let productions = firsts(keys);
    let actions =
        |state| TerminalId::range(terminals).map(move |terminal| table.folding_action(state, terminal));
    let edges = |state| -> Vec<(u32, &LrEdge)> {
        let shift = |action| {
            if let LrAction::Shift(edge) = action { Some(&table.edges[edge as usize]) } else { None }
        };
        let all = actions(state).map(shift).chain((0..lefts).map(|left| Some(table.goto(state, left))));
        (0..)
            .zip(all)
            .filter_map(|(column, edge)| Some((column, edge.filter(|edge| edge.state != 0)?)))
            .collect()
    };
    let edges: Vec<_> = (0..table.states).map(edges).collect();
    let own = |state: u32| {
        let plain = |action| match action {
            LrAction::Shift(_) => LrAction::Error,
            LrAction::Reduce(production) => LrAction::Reduce(productions[production as usize]),
            other => other,
        };
        let edges: Vec<_> =
            edges[state as usize].iter().map(|&(column, edge)| (column, &edge.actions)).collect();
        (state.min(starts), Vec::from_iter(actions(state).map(plain)), edges)
    };
    // Moore's refinement.
    let mut classes = firsts((0..table.states).map(own));
    loop {
        let next = |edges: &Vec<(u32, &LrEdge)>| {
            Vec::from_iter(edges.iter().map(|edge| classes[edge.1.state as usize]))
        };
        let finer = firsts(classes.iter().zip(edges.iter().map(next)));
        if std::mem::replace(&mut classes, finer) == classes {
            break;
        }
    }
    let mut merged = table.clone();
    merged.edges.iter_mut().for_each(|edge| edge.state = classes[edge.state as usize]);
    merged
}
