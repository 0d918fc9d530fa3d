//! What each flag prints.

use std::io::{self, Read, Write};

use super::listeners::{Lines, Numbers, Problem, Sink};
use super::trace;
use super::view::View;
use crate::tables::text::{quoted, quoted_bytes};
use crate::{Error, Grammar, Tree};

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
    } else if view.actions || view.tokens {
        let mut lines = Lines { view, out: Sink::new(out) };
        let result = grammar.parse_stream(input, &mut lines, |lines| lines.out.flush());
        lines.out.finish(result)?;
    } else if view.tree || view.json || view.trace {
        let input = grammar.runtime.read_all(input).map_err(Error::from)?;
        if view.trace {
            trace::print(grammar, &input, out)?;
        } else if view.json {
            print_json(&grammar.tree(&input)?, out).map_err(Problem::WriteAccepted)?;
        } else {
            print_tree(&grammar.tree(&input)?, out).map_err(Problem::WriteAccepted)?;
        }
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
        match node.rule().and_then(|rule| rule.number()) {
            Some(number) => writeln!(out, "<{}> {number}", node.name())?,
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
        let (name, span) = (quoted(node.name()), node.span());
        let span = format!("\"span\":[{},{}]", span.start, span.end);
        let number = node.rule().and_then(|rule| rule.number());
        match number {
            Some(number) => write!(out, "{{\"name\":{name},\"rule\":{number},{span},\"children\":[")?,
            None => write!(out, "{{\"terminal\":{name},{span},\"text\":{}}}", quoted_bytes(node.bytes()))?,
        }
        (open, is_first_child) = (depth + usize::from(number.is_some()), number.is_some());
    }
    writeln!(out, "{}", "]}".repeat(open))
}
