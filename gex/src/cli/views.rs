//! What each flag prints.

use std::io::{self, Read, Write};

use super::ignored::{LinesWithIgnored, piece_text};
use super::listeners::{Lines, Numbers, Problem, Sink};
use super::trace;
use super::view::View;
use crate::tables::text::{quoted, quoted_bytes};
use crate::{Error, Grammar, Node, Tree};

/// Deeper nodes are marked with their depth instead, so that output stays linear in size.
const MAX_INDENT: usize = 40;

pub(super) fn show(
    grammar: &Grammar,
    input: impl Read,
    view: View,
    out: &mut impl Write,
) -> Result<(), Problem> {
    if !grammar.can_be_ambiguous() {
        return print(grammar, input, view, out);
    }
    let input = grammar.runtime.read_all(input).map_err(Error::from)?;
    print(grammar, &input[..], view, out)?;
    grammar.ambiguity(&input).map_or(Ok(()), |warning| Err(warning.into()))
}

fn print(grammar: &Grammar, input: impl Read, view: View, out: &mut impl Write) -> Result<(), Problem> {
    if view.left_parse || view.right_parse || view.order {
        let mut numbers = Numbers::new(view, out);
        let result = grammar.parse_reader(input, &mut numbers);
        numbers.finish(result)?;
    } else if view.tokens && view.ignored {
        let input = grammar.runtime.read_all(input).map_err(Error::from)?;
        let mut lines = LinesWithIgnored::new(grammar, &input, Lines { view, out: Sink::new(out) });
        let result = grammar.parse(&input, &mut lines);
        lines.finish(result)?;
    } else if view.actions || view.tokens {
        let mut lines = Lines { view, out: Sink::new(out) };
        let result = grammar.parse_stream(input, &mut lines, |lines| lines.out.flush());
        lines.out.finish(result)?;
    } else if view.tree || view.json || view.trace {
        let input = grammar.runtime.read_all(input).map_err(Error::from)?;
        if view.trace {
            return trace::print(grammar, &input, out);
        }
        let tree = if view.ignored { grammar.lossless_tree(&input)? } else { grammar.tree(&input)? };
        let printed = if view.json { print_json(&tree, out) } else { print_tree(&tree, out) };
        printed.map_err(Problem::WriteAccepted)?;
    } else {
        let mut translation = Sink::new(out);
        let result = grammar.parse_stream(input, &mut translation, Sink::flush);
        translation.finish(result)?;
    }
    Ok(())
}

fn print_tree(tree: &Tree, out: &mut impl Write) -> io::Result<()> {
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
            None if node.name().starts_with('"') => writeln!(out, "{}", node.name())?,
            None => writeln!(out, "{} {}", node.name(), quoted_bytes(node.bytes()))?,
        }
    }
    Ok(())
}

fn print_json(tree: &Tree, out: &mut impl Write) -> io::Result<()> {
    let (mut open, mut is_first_child) = (0, true);
    for (depth, node) in tree.walk() {
        is_first_child &= open == depth;
        write!(out, "{}{}", "]}".repeat(open - depth), if is_first_child { "" } else { "," })?;
        let number = node.rule().and_then(|rule| rule.number());
        print_json_names(node, number, out)?;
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
        None if node.is_ignored() && node.name().is_empty() => {}
        None => write!(out, "\"terminal\":{},", quoted(node.name()))?,
    }
    if let Some(name) = node.node_name() {
        write!(out, "\"node\":{},", quoted(name))?;
    }
    if node.is_ignored() {
        write!(out, "\"ignored\":true,")?;
    }
    Ok(())
}
