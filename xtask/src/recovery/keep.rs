//! Writes out a damaged file, to study what went wrong.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::Result;
use cfg5_gex::Grammar;

use super::slips::{Original, Slip};

/// The slips and our errors go into a second file, since a note within would move the lines.
pub fn write(path: &Path, grammar: &Grammar, original: &Original, slips: &[Slip]) -> Result<()> {
    let (text, mut note) = (original.with(slips), format!("from {}\n", original.name));
    for (index, slip) in slips.iter().enumerate() {
        let earlier = original.with(&slips[..index]);
        let before = &earlier[..earlier.len() - (original.text.len() - slip.span.start)];
        let (number, line) = before.split('\n').enumerate().last().unwrap_or_default();
        writeln!(note, "slip at {}:{}: {}", number + 1, line.chars().count() + 1, slip.description)?;
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    for error in grammar.recover(&text).map_or_else(|error| vec![error], |(_, errors)| errors) {
        write!(note, "\n{}", error.report(&name, false))?;
    }
    fs::write(path, text)?;
    Ok(fs::write(path.with_extension("txt"), note)?)
}
