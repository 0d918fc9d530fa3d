//! What each flag prints.

use std::io::{Read, Write};

use cfg5_portable::recovery::resume_points::ResumePoints;

use super::ignored::LinesWithIgnored;
use super::listeners::{Lines, Numbers, Problem, Sink};
use super::trace;
use super::trees::{print_json, print_tree};
use super::view::View;
use crate::{Error, Grammar};

pub(super) fn show(
    grammar: &Grammar,
    input: impl Read,
    view: View,
    out: &mut impl Write,
    points: &mut ResumePoints,
) -> Result<(), Problem> {
    if !grammar.can_be_ambiguous() {
        return print(grammar, input, view, out, points);
    }
    let input = grammar.runtime.read_all(input).map_err(Error::from)?;
    print(grammar, &input[..], view, out, points)?;
    grammar.ambiguity(&input).map_or(Ok(()), |warning| Err(warning.into()))
}

fn print(
    grammar: &Grammar,
    input: impl Read,
    view: View,
    out: &mut impl Write,
    points: &mut ResumePoints,
) -> Result<(), Problem> {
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
        let result = grammar.parse_stream(input, &mut lines, |lines| lines.out.flush(), points);
        lines.out.finish(result)?;
    } else if view.tree || view.json || view.trace {
        let input = grammar.runtime.read_all(input).map_err(Error::from)?;
        if view.trace {
            return trace::print(grammar, &input, out);
        }
        let tree = if view.ignored { grammar.lossless_tree(&input)? } else { grammar.tree(&input)? };
        let printed = if view.json { print_json(&tree, None, out) } else { print_tree(&tree, out) };
        printed.map_err(Problem::WriteAccepted)?;
    } else {
        let mut translation = Sink::new(out);
        let result = grammar.parse_stream(input, &mut translation, Sink::flush, points);
        translation.finish(result)?;
    }
    Ok(())
}
