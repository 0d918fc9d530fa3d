//! The automata for Graphviz: the input one as determinised, and the output one as written.

use std::fmt::Write;

use super::input::{Actions, action_numbers, shown};
use super::reader::Automaton;
use crate::c_text::literal;
use crate::finite::{Dft, END, Effect};

pub fn draw(dft: &Dft, actions: &Actions, output: &Automaton) -> String {
    let label = |read: String, effects: &[Effect]| {
        let done = action_numbers(effects).into_iter().map(|number| actions.shown(number));
        std::iter::once(read).chain(done).collect::<Vec<_>>().join(" ")
    };
    let mut edges = vec![(None, Some(0), label(String::new(), &dft.initial))];
    for (from, transition) in
        (0..).zip(&dft.transitions).flat_map(|(from, row)| row.iter().map(move |one| (from, one)))
    {
        let read =
            if transition.symbol == END { "stop".into() } else { literal(&[(transition.symbol - 1) as u8]) };
        edges.push((Some(from), transition.next, label(read, &transition.effects)));
    }
    let mut out = String::from("digraph bmm {\n  rankdir=LR;\n");
    cluster(&mut out, "input", (0..dft.transitions.len()).map(|state| state.to_string()), &edges);
    if !output.is_empty() {
        edges = vec![(None, Some(0), String::new())];
        for (from, state) in output.iter().enumerate() {
            edges.extend(state.edges.iter().map(|edge| {
                let action = edge.action.as_ref().map_or(String::new(), shown);
                (Some(from), edge.to, format!("{} {action}", literal(&edge.text)))
            }));
        }
        cluster(&mut out, "output", output.iter().map(|state| state.name.value.into()), &edges);
    }
    out + "}\n"
}

/// An edge without a source is the entry, and one without a target ends the run.
type Edge = (Option<usize>, Option<usize>, String);

fn cluster(out: &mut String, name: &str, states: impl Iterator<Item = String>, edges: &[Edge]) {
    let _ = writeln!(out, "  subgraph cluster_{name} {{\n    label={name};");
    let _ =
        writeln!(out, "    {name}_entry [shape=point];\n    {name}_end [shape=doublecircle, label=\"\"];");
    for (index, state) in states.enumerate() {
        let _ = writeln!(out, "    {name}_{index} [label=\"{state}\"];");
    }
    for (from, to, label) in edges {
        let node = |state: &Option<usize>, or: &str| state.map_or(or.into(), |state| state.to_string());
        let label = label.trim().replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        let _ = writeln!(
            out,
            "    {name}_{} -> {name}_{} [label=\"{label}\"];",
            node(from, "entry"),
            node(to, "end")
        );
    }
    *out += "  }\n";
}
