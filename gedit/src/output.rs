//! The translation, as it grows from step to step.

use serde_json::{Value, json};

use crate::bytes::{readable, tail};

/// How many bytes of its end are shown.
const SHOWN: usize = 20_000;

#[derive(Default)]
pub struct Output {
    text: Vec<u8>,
    /// The step of each `@emit`, and the length of the text before it.
    pieces: Vec<(usize, usize)>,
}

impl Output {
    pub fn append(&mut self, step: usize, text: &[u8]) {
        self.pieces.push((step, self.text.len()));
        self.text.extend(text);
    }

    /// The text once `done` steps have been taken, with what the last of them wrote set apart.
    pub fn after(&self, done: usize) -> Value {
        let length = |done| {
            let next = self.pieces.get(self.pieces.partition_point(|&(step, _)| step < done));
            next.map_or(self.text.len(), |&(_, length)| length)
        };
        let end = length(done);
        let start = tail(&self.text[..end], SHOWN);
        let newest = length(done.saturating_sub(1)).max(start);
        json!({ "omitted": start, "earlier": readable(&self.text[start..newest]), "newest": readable(&self.text[newest..end]) })
    }
}
