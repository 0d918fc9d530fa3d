//! Errors with their repairs, as the page lists them.

use std::ops::Range;

use cfg5_gex::Error;
use serde_json::{Value, json};

use crate::offsets::Offsets;
use crate::tree::{Node, Tree};

pub fn describe_all(errors: &[Error], tree: Option<&Tree>, input: &str, offsets: &Offsets) -> Value {
    let nodes = tree.map_or(&[][..], |tree| &tree.nodes);
    let mended: Vec<_> = nodes.iter().filter(|node| node.repair().is_some()).collect();
    // An error of regulation or of `@same` may leave no trace in the tree.
    let leaf = |error: &Error| {
        first_mended(error, &mended)
            .or_else(|| nodes.get(tree?.token_at(offsets.index(error.offset()), offsets)))
    };
    let describe = |error: &Error| {
        json!({
            "message": error.message(),
            "place": error.position().to_string(),
            "span": offsets.span(underlined(error)),
            "notes": error.notes(),
            "help": error.help(),
            "edit": edit(error, input, offsets),
            "node": leaf(error).map(|node| [node.x, node.level]),
        })
    };
    errors.iter().map(describe).collect()
}

/// Text that is no token has an empty span, but the repair that drops it tells how far it goes.
fn underlined(error: &Error) -> Range<usize> {
    match error.repair() {
        Some((span, _)) if error.span().is_empty() && span.start == error.offset() => span,
        _ => error.span(),
    }
}

/// `None` if a text area cannot make it: it holds neither part of a character nor half of a CRLF.
fn edit(error: &Error, input: &str, offsets: &Offsets) -> Option<Value> {
    let (bytes, text) = error.repair()?;
    let text = str::from_utf8(text).ok()?;
    input.get(bytes.clone())?;
    let span = [offsets.index(bytes.start), offsets.index(bytes.end)];
    (span[0] < span[1] || !text.is_empty()).then(|| json!({ "span": span, "text": text }))
}

/// The first of the missing and skipped leaves that the repair of `error` has made.
fn first_mended<'a>(error: &Error, mended: &[&'a Node]) -> Option<&'a Node> {
    let (bytes, _) = error.repair()?;
    let next = mended.get(mended.partition_point(|node| (node.end as usize) < bytes.start));
    next.copied().filter(|node| node.start as usize <= bytes.end)
}
