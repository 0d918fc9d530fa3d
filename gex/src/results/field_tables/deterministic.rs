//! Makes a small deterministic automaton for a rule whose fields can be told from left to right.

use std::collections::{BTreeMap, HashMap};

use super::body::Nondeterministic;
use super::labels::{Automaton, Edge, Label};

/// How many steps the subset construction may take for each state that it is given, and so may merging.
const STEPS_PER_STATE: usize = 256;

/// By symbol: the label and the next state.
type Row = BTreeMap<u32, (Label, usize)>;

/// `None` if some child's label depends on those after it, or if the automaton grows too large.
pub(super) fn determinize(automaton: &Nondeterministic) -> Option<Automaton> {
    let steps = automaton.states.len() * STEPS_PER_STATE;
    let rows = subset_rows(automaton, steps)?;
    let mut merger = Merger { merged_into: (0..rows.len()).collect(), rows, changes: Vec::new(), steps };
    merger.merge_greedily();
    Some(merger.automaton())
}

fn subset_rows(automaton: &Nondeterministic, mut steps: usize) -> Option<Vec<Row>> {
    let mut kernels = vec![vec![0]];
    let mut known = HashMap::new();
    let mut rows = Vec::new();
    let mut seen_in = vec![usize::MAX; automaton.states.len()];
    while let Some(kernel) = kernels.get_mut(rows.len()) {
        let mut pending = std::mem::take(kernel);
        let mut moves = BTreeMap::new();
        while let Some(state) = pending.pop() {
            steps = steps.checked_sub(1)?;
            if std::mem::replace(&mut seen_in[state as usize], rows.len()) == rows.len() {
                continue;
            }
            for edge in &automaton.states[state as usize] {
                if edge.symbol == automaton.no_child {
                    pending.push(edge.target);
                    continue;
                }
                let (label, targets) = moves.entry(edge.symbol).or_insert((edge.label, Vec::new()));
                if *label != edge.label {
                    return None;
                }
                targets.push(edge.target);
            }
        }
        let mut row = Row::new();
        for (symbol, (label, mut targets)) in moves {
            targets.sort_unstable();
            targets.dedup();
            let target = *known.entry(targets).or_insert_with_key(|targets| {
                kernels.push(targets.clone());
                kernels.len() - 1
            });
            row.insert(symbol, (label, target));
        }
        rows.push(row);
    }
    Some(rows)
}

enum Change {
    Merged(usize),
    Added(usize, u32),
}

/// Merges states that never give one symbol two labels. The children of a node always fit its rule, so it
/// does not matter what else the automaton then reads. To find the fewest states is NP-hard; this is greedy.
struct Merger {
    rows: Vec<Row>,
    merged_into: Vec<usize>,
    /// What the attempt at hand has done, so that it can be undone.
    changes: Vec<Change>,
    steps: usize,
}

impl Merger {
    fn representative(&self, mut state: usize) -> usize {
        while self.merged_into[state] != state {
            state = self.merged_into[state];
        }
        state
    }

    fn merge_greedily(&mut self) {
        let mut kept = Vec::new();
        for state in 0..self.rows.len() {
            if self.merged_into[state] != state {
                continue;
            }
            if self.steps == 0 {
                return;
            }
            if !kept.iter().any(|&earlier| self.try_merging(earlier, state)) {
                kept.push(state);
            }
        }
    }

    fn try_merging(&mut self, one: usize, other: usize) -> bool {
        let is_merged = self.merge(one, other).is_some();
        for change in self.changes.drain(..).rev().filter(|_| !is_merged) {
            match change {
                Change::Merged(state) => self.merged_into[state] = state,
                Change::Added(state, symbol) => drop(self.rows[state].remove(&symbol)),
            }
        }
        is_merged
    }

    /// Merges two states, and so all the pairs that they lead to on one symbol.
    fn merge(&mut self, one: usize, other: usize) -> Option<()> {
        let mut pending = vec![(one, other)];
        while let Some((one, other)) = pending.pop() {
            let (one, other) = (self.representative(one), self.representative(other));
            let (kept, dropped) = (one.min(other), one.max(other));
            if kept == dropped {
                continue;
            }
            self.steps = self.steps.saturating_sub(1 + self.rows[dropped].len());
            if self.steps == 0 {
                return None;
            }
            self.merged_into[dropped] = kept;
            self.changes.push(Change::Merged(dropped));
            for (symbol, (label, target)) in self.rows[dropped].clone() {
                match self.rows[kept].get(&symbol) {
                    Some(&(other_label, _)) if other_label != label => return None,
                    Some(&(_, other_target)) => pending.push((target, other_target)),
                    None => {
                        self.rows[kept].insert(symbol, (label, target));
                        self.changes.push(Change::Added(kept, symbol));
                    }
                }
            }
        }
        Some(())
    }

    /// The states that are left, numbered as a search from the start meets them. So equal automata look equal.
    fn automaton(&self) -> Automaton {
        let mut order = vec![0];
        let mut numbers = HashMap::from([(0, 0)]);
        let mut states = Automaton::new();
        while let Some(&state) = order.get(states.len()) {
            let mut edges = Vec::new();
            for (&symbol, &(label, target)) in &self.rows[state] {
                let target = *numbers.entry(self.representative(target)).or_insert_with_key(|&target| {
                    order.push(target);
                    order.len() as u32 - 1
                });
                edges.push(Edge { symbol, label, target });
            }
            states.push(edges);
        }
        states
    }
}
