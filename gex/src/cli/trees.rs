//! `--tree` and `--json`.

use std::io::{self, Write};

use super::ignored::piece_text;
use crate::tables::text::{quoted, quoted_bytes};
use crate::{Error, Node, Position, Tree};

/// Deeper nodes are marked with their depth instead, so that output stays linear in size.
const MAX_INDENT: usize = 40;

pub(super) fn print_tree(tree: &Tree, out: &mut impl Write) -> io::Result<()> {
    for (depth, node) in tree.walk() {
        write!(out, "{:1$}", "", 2 * depth.min(MAX_INDENT))?;
        if depth > MAX_INDENT {
            write!(out, "[{depth}] ")?;
        }
        if let Some(field) = node.written_field() {
            write!(out, "{field}: ")?;
        }
        match node.rule().and_then(|rule| rule.number()) {
            Some(number) => match node.node_name() {
                Some(name) => writeln!(out, "<{}> {number} {name}", node.name())?,
                None => writeln!(out, "<{}> {number}", node.name())?,
            },
            None if node.is_ignored() => writeln!(out, "{}", piece_text(node.name(), node.bytes()))?,
            None if node.is_missing() => writeln!(out, "(missing) {}", node.name())?,
            None if node.is_skipped() => writeln!(out, "(skipped) {}", quoted_bytes(node.bytes()))?,
            None if node.name().starts_with('"') => writeln!(out, "{}", node.name())?,
            None => writeln!(out, "{} {}", node.name(), quoted_bytes(node.bytes()))?,
        }
    }
    Ok(())
}

/// The root has any `errors`.
pub(super) fn print_json(tree: &Tree, errors: Option<&[Error]>, out: &mut impl Write) -> io::Result<()> {
    let (mut open, mut is_first_child) = (0, true);
    for (depth, node) in tree.walk() {
        is_first_child &= open == depth;
        write!(out, "{}{}", "]}".repeat(open - depth), if is_first_child { "" } else { "," })?;
        let number = node.rule().and_then(|rule| rule.number());
        print_json_names(node, number, out)?;
        if let Some(errors) = errors.filter(|_| depth == 0) {
            write!(out, "\"errors\":[{}],", Vec::from_iter(errors.iter().map(error_as_json)).join(","))?;
        }
        let span = node.span();
        write!(out, "\"span\":[{},{}],", span.start, span.end)?;
        match number {
            Some(_) => write!(out, "\"children\":[")?,
            None => write!(out, "\"text\":{}}}", quoted_bytes(node.bytes()))?,
        }
        (open, is_first_child) = (depth + usize::from(number.is_some()), number.is_some());
    }
    writeln!(out, "{}", "]}".repeat(open))
}

/// Opens the object of a node, with the members that say what it is.
fn print_json_names(node: Node, number: Option<u32>, out: &mut impl Write) -> io::Result<()> {
    write!(out, "{{")?;
    if let Some(field) = node.written_field() {
        write!(out, "\"field\":{},", quoted(field))?;
    }
    match number {
        Some(number) => write!(out, "\"name\":{},\"rule\":{number},", quoted(node.name()))?,
        None if node.name().is_empty() => {}
        None => write!(out, "\"terminal\":{},", quoted(node.name()))?,
    }
    if let Some(name) = node.node_name() {
        write!(out, "\"node\":{},", quoted(name))?;
    }
    for (key, holds) in
        [("ignored", node.is_ignored()), ("missing", node.is_missing()), ("skipped", node.is_skipped())]
    {
        if holds {
            write!(out, "\"{key}\":true,")?;
        }
    }
    Ok(())
}

fn error_as_json(error: &Error) -> String {
    let list = |texts: &[String]| Vec::from_iter(texts.iter().map(|text| quoted(text))).join(",");
    let (span, Position { line, column }) = (error.span(), error.position());
    let mut members = vec![
        format!("\"kind\":{}", quoted(&format!("{:?}", error.kind()).to_lowercase())),
        format!("\"message\":{}", quoted(error.message())),
        format!("\"span\":[{},{}],\"line\":{line},\"column\":{column}", span.start, span.end),
        format!("\"expected\":[{}]", list(error.expected())),
        format!("\"notes\":[{}]", list(error.notes())),
    ];
    members.extend(error.help().map(|help| format!("\"help\":{}", quoted(help))));
    if let Some((span, text)) = error.repair() {
        members.push(format!(
            "\"repair\":{{\"span\":[{},{}],\"text\":{}}}",
            span.start,
            span.end,
            quoted_bytes(text)
        ));
    }
    format!("{{{}}}", members.join(","))
}
