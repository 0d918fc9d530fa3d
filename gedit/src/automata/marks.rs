//! The states and edges that stand out in a drawing.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

/// States are places in the drawing.
#[derive(Default, Deserialize, Serialize)]
pub struct Marks {
    /// The current one is last.
    pub states: Vec<usize>,
    pub edges: BTreeSet<[usize; 2]>,
    /// If one edge was taken: by which of its lines.
    pub line: Option<usize>,
}

impl Marks {
    /// A path may be as long as the input, so only the last visit to each state is kept.
    pub fn along(path: &[usize]) -> Self {
        let mut seen = BTreeSet::new();
        let mut states: Vec<_> = path.iter().rev().copied().filter(|&state| seen.insert(state)).collect();
        states.reverse();
        Self { states, edges: path.windows(2).map(|pair| [pair[0], pair[1]]).collect(), line: None }
    }

    pub fn taken(from: usize, to: usize, line: usize) -> Self {
        Self { line: Some(line), ..Self::along(&[from, to]) }
    }

    pub fn at(state: usize) -> Self {
        Self::along(&[state])
    }
}
