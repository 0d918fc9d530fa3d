//! The automata for Graphviz: the input one as determinised, and the output one as written.

use super::actions::{Actions, action_numbers, shown};
use super::input::byte;
use super::reader::Automaton;
use crate::methods::finite::{Dft, Effect};
use crate::tools::automata::drawing::{Drawing, dot};
use crate::tools::c_text::literal;

pub fn draw(dft: &Dft, actions: &Actions, output: &Automaton) -> String {
    let label = |read: String, effects: &[Effect]| {
        let done = action_numbers(effects).into_iter().map(|number| actions.shown(number));
        std::iter::once(read).chain(done).collect::<Vec<_>>().join(" ")
    };
    let mut input = drawing(
        (0..dft.transitions.len()).map(|state| state.to_string()),
        label(String::new(), &dft.initial),
    );
    for (from, row) in dft.transitions.iter().enumerate() {
        for transition in row {
            let read = byte(transition.symbol).map_or("stop".into(), |byte| literal(&[byte]));
            input.add_edge(
                from,
                transition.next.unwrap_or(dft.transitions.len()),
                label(read, &transition.effects),
            );
        }
    }
    let mut written = drawing(output.iter().map(|state| state.name.value.into()), String::new());
    for (from, state) in output.iter().enumerate() {
        for edge in &state.edges {
            let action = edge.action.as_ref().map_or(String::new(), shown);
            written.add_edge(
                from,
                edge.to.unwrap_or(output.len()),
                format!("{} {action}", literal(&edge.text)).trim().into(),
            );
        }
    }
    dot(&[("input", input), ("output", written)][..if output.is_empty() { 1 } else { 2 }])
}

/// After the named states comes one that ends a run.
fn drawing(names: impl Iterator<Item = String>, entry: String) -> Drawing {
    let mut drawing = Drawing::default();
    for (number, name) in names.enumerate() {
        drawing.add_state(number, vec![name], false);
    }
    drawing.add_state(drawing.states.len(), Vec::new(), true);
    drawing.starts.push((0, entry.trim().into()));
    drawing
}
