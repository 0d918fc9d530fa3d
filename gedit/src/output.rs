//! The translation, as it grows from step to step.

use serde_json::{Value, json};

/// How many bytes of its end are shown.
const SHOWN: usize = 20_000;

#[derive(Default)]
pub struct Output {
    text: String,
    /// The step of each `@emit`, and the length of the text before it.
    pieces: Vec<(usize, usize)>,
}

impl Output {
    pub fn append(&mut self, step: usize, text: &str) {
        self.pieces.push((step, self.text.len()));
        self.text += text;
    }

    /// The text once `done` steps have been taken, with what the last of them wrote set apart.
    pub fn after(&self, done: usize) -> Value {
        let length = |done| {
            let next = self.pieces.get(self.pieces.partition_point(|&(step, _)| step < done));
            next.map_or(self.text.len(), |&(_, length)| length)
        };
        let end = length(done);
        let start =
            (end.saturating_sub(SHOWN)..end).find(|&at| self.text.is_char_boundary(at)).unwrap_or(end);
        let newest = length(done.saturating_sub(1)).max(start);
        json!({ "omitted": start, "earlier": self.text[start..newest], "newest": self.text[newest..end] })
    }
}
