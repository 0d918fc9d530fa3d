//! The cells of a trace.

use crate::tables::text::{quoted, width};

/// How many columns `text` takes.
pub(super) fn columns_of(text: &str) -> usize {
    text.chars().map(width).sum()
}

/// Enough of `input` to fill `columns`, escaped but not quoted.
pub(super) fn remaining(input: &[u8], columns: usize) -> String {
    let escaped = quoted(&String::from_utf8_lossy(&input[..input.len().min(4 * columns + 4)]));
    escaped[1..escaped.len() - 1].replace("\\\"", "\"")
}

/// `text` padded or cut to `columns`, and the gap before the next cell.
pub(super) fn fit(text: &str, columns: usize) -> String {
    let text = if text.is_empty() { "-" } else { text };
    let room = if columns_of(text) > columns { columns - 3 } else { columns };
    let mut used = 0;
    let fits = |&character: &char| {
        used += width(character);
        used <= room
    };
    let mut cell: String = text.chars().take_while(fits).collect();
    if room < columns {
        cell += "...";
    }
    let padding = columns + 2 - columns_of(&cell);
    cell + &" ".repeat(padding)
}
