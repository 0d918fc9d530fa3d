//! The drawing of an automaton, cut to what a person can read. The page lays it out.

use std::collections::{BTreeSet, HashMap, VecDeque};

use cfg5_gen::inspect::automata::{Drawing, Edge, dot, figures};
use serde_json::{Value, json};

use super::machine::Machine;
use super::marks::Marks;

/// The most states and edges of an automaton that is drawn whole.
const WHOLE: (usize, usize) = (60, 150);
/// How many states of a larger one are drawn, and how many of these may be the way to the current one.
const NEAR: usize = 14;
const TRAIL: usize = 5;
const STATE_LINES: usize = 8;
const EDGE_LINES: usize = 30;
const LINE_CHARACTERS: usize = 60;

pub struct Figure {
    pub drawing: Drawing,
    /// There if the automaton runs by itself, apart from the parse.
    pub machine: Option<Machine>,
    /// From the automaton's own number for a state to its place in the drawing.
    pub indices: HashMap<usize, usize>,
}

impl Figure {
    pub fn new(drawing: Drawing) -> Self {
        let indices = drawing.states.iter().map(|state| state.number).zip(0..).collect();
        Self { drawing, machine: None, indices }
    }

    pub fn of_machine(machine: Machine) -> Self {
        let drawn = Self::new(figures::pushdown(machine.text()));
        Self { machine: Some(machine), ..drawn }
    }

    pub fn dot(&self) -> String {
        dot(&[("", self.drawing.clone())])
    }

    /// All of it, or else the part around `focus`.
    pub fn view(&self, focus: &Marks) -> Value {
        let Drawing { states, starts, edges, .. } = &self.drawing;
        let is_whole = states.len() <= WHOLE.0 && edges.len() <= WHOLE.1;
        let shown = if is_whole { (0..states.len()).collect() } else { self.near(&focus.states) };
        let (inner, outer): (Vec<_>, Vec<_>) =
            edges.iter().partition(|edge| shown.contains(&edge.from) && shown.contains(&edge.to));
        let open: BTreeSet<_> = outer.iter().map(|edge| edge.from).collect();
        let state = |&index: &usize| {
            json!({
                "index": index,
                "lines": page(&states[index].lines, 0, STATE_LINES).0,
                "isFinal": states[index].is_final,
                "hasMore": open.contains(&index),
            })
        };
        let edge = |Edge { from, to, lines }: &Edge| {
            let wanted = focus.line.filter(|_| focus.edges.contains(&[*from, *to]));
            let (lines, skipped) = page(lines, wanted.unwrap_or(0), EDGE_LINES);
            json!({ "from": from, "to": to, "lines": lines, "skipped": skipped })
        };
        let starts = starts.iter().filter(|start| shown.contains(&start.0)).take(WHOLE.1);
        json!({
            "states": Value::from_iter(shown.iter().map(state)),
            "starts": Value::from_iter(starts.map(|(state, text)| json!([state, cut(text)]))),
            "edges": Value::from_iter(inner.into_iter().map(edge)),
            "size": [states.len(), edges.len()],
        })
    }

    /// The end of `trail`, or else the starts, and then the states nearest to them: successors first.
    fn near(&self, trail: &[usize]) -> BTreeSet<usize> {
        let Drawing { states, starts, edges, .. } = &self.drawing;
        let known = trail.iter().rev().copied().filter(|&state| state < states.len());
        let mut pending: VecDeque<_> = known.take(TRAIL).collect();
        if pending.is_empty() {
            pending.extend(starts.iter().map(|start| start.0).take(TRAIL));
        }
        let mut near = BTreeSet::new();
        while let Some(state) = pending.pop_front().filter(|_| near.len() < NEAR) {
            if near.insert(state) {
                pending.extend(edges.iter().filter(|edge| edge.from == state).map(|edge| edge.to));
                pending.extend(edges.iter().filter(|edge| edge.to == state).map(|edge| edge.from));
            }
        }
        near
    }
}

/// Of `lines` in pages of `size`, the page that has `wanted`, and by how much that line has moved up.
fn page(lines: &[String], wanted: usize, size: usize) -> (Vec<String>, usize) {
    let start = wanted.min(lines.len().saturating_sub(1)) / size * size;
    let end = lines.len().min(start + size);
    let omitted = |count: usize| (count > 0).then(|| format!("⋮ {count} more"));
    let shown = lines[start..end].iter().map(|line| cut(line));
    (
        omitted(start).into_iter().chain(shown).chain(omitted(lines.len() - end)).collect(),
        start.saturating_sub(1),
    )
}

fn cut(line: &str) -> String {
    line.char_indices().nth(LINE_CHARACTERS).map_or(line.into(), |(at, _)| format!("{}…", &line[..at]))
}
