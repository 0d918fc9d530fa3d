//! What each flag prints of an automaton's run.

use std::io::{Read, Write};
use std::ops::ControlFlow;

use super::cells::{columns_of, fit, remaining};
use super::ignored::LinesWithIgnored;
use super::listeners::{Lines, Problem, Sink};
use super::view::View;
use crate::Error;
use crate::pushdown::{Configuration, Parse, Pushdown};
use crate::tables::text::quoted_bytes;

/// A longer cell of a trace is cut.
const WIDEST: usize = 40;

/// Why the automaton cannot give this view, if it cannot.
pub(super) fn refusal(machine: &Pushdown, view: View) -> Option<&'static str> {
    let parse = machine.automaton.parse;
    if view.tree || view.json {
        Some("an automaton has no derivation tree\n  = help: `--trace` prints its configurations")
    } else if view.left_parse && parse != Some(Parse::Left) || view.right_parse && parse != Some(Parse::Right)
    {
        Some(
            "the labels of this automaton do not spell that parse\n  = help: `--order` prints them; `@Parse left` or `@Parse right` says what they spell",
        )
    } else {
        None
    }
}

pub(super) fn show(
    machine: &Pushdown,
    input: impl Read,
    view: View,
    out: &mut impl Write,
) -> Result<(), Problem> {
    let input = machine.grammar.runtime.read_all(input).map_err(Error::from)?;
    let run = machine.search(&input)?;
    let go_on = ControlFlow::Continue(());
    if view.trace {
        trace(machine, &input, &run, out)?;
    } else if view.left_parse || view.right_parse || view.order {
        machine.replay(&input, &run, &mut (), |_, _| go_on)?;
        let labels = run.iter().filter_map(|&index| machine.automaton.transitions[index].label.as_deref());
        writeln!(out, "{}", Vec::from_iter(labels).join(" ")).map_err(Problem::WriteAccepted)?;
    } else if view.tokens && view.ignored {
        let mut lines = LinesWithIgnored::new(&machine.grammar, &input, Lines { view, out: Sink::new(out) });
        let result = machine.replay(&input, &run, &mut lines, |_, _| go_on);
        lines.finish(result)?;
    } else if view.actions || view.tokens {
        let mut lines = Lines { view, out: Sink::new(out) };
        let result = machine.replay(&input, &run, &mut lines, |_, _| go_on);
        lines.out.finish(result)?;
    } else {
        let mut translation = Sink::new(out);
        let result = machine.replay(&input, &run, &mut translation, |_, _| go_on);
        translation.finish(result)?;
    }
    Ok(())
}

/// A row per configuration. A first pass measures the columns.
fn trace(machine: &Pushdown, input: &[u8], run: &[usize], out: &mut impl Write) -> Result<(), Problem> {
    let definition = &machine.grammar.runtime.tables.grammar;
    let mut header = Vec::from(["by", "state", "input", "stack", "output"].map(String::from));
    let mut widths = Vec::new();
    machine.replay(input, run, &mut String::new(), |configuration, output| {
        if configuration.by.is_none() {
            header.extend(configuration.user_stacks().map(|(index, _)| definition.stacks[index].clone()));
            widths = vec![0; header.len()];
        }
        for (widest, cell) in widths.iter_mut().zip(cells(machine, input, &configuration, output)) {
            *widest = columns_of(&cell).clamp(*widest, WIDEST);
        }
        ControlFlow::Continue(())
    })?;
    // A column that is always empty is left out, but for the input.
    widths[2] = widths[2].max(1);
    let line = |cells: &[String]| {
        let shown = cells.iter().zip(&header).zip(&widths).filter(|(_, widest)| **widest > 0);
        String::from_iter(shown.map(|((cell, title), &widest)| fit(cell, widest.max(columns_of(title)))))
    };
    let mut written = writeln!(out, "{}", line(&header).trim_end());
    machine.replay(input, run, &mut String::new(), |configuration, output| {
        if written.is_ok() {
            written = writeln!(out, "{}", line(&cells(machine, input, &configuration, output)).trim_end());
        }
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    Ok(written?)
}

fn cells(
    Pushdown { automaton, .. }: &Pushdown,
    input: &[u8],
    configuration: &Configuration,
    output: &str,
) -> Vec<String> {
    let label = configuration.by.and_then(|index| automaton.transitions[index].label.as_ref());
    let stack = automaton.written(configuration.stack.iter().rev().take(WIDEST).copied()).join(" ");
    let newest = quoted_bytes(end(output, WIDEST + 1).as_bytes());
    let mut cells = vec![
        label.map_or(String::new(), |label| format!("${label}")),
        automaton.states[configuration.state].clone(),
        remaining(&input[configuration.offset..], WIDEST),
        if automaton.is_top_right { without_start(&stack) } else { stack },
        without_start(&newest[1..newest.len() - 1]),
    ];
    for (_, entries) in configuration.user_stacks() {
        cells.push(
            Vec::from_iter(entries.rev().take(WIDEST).map(|entry| remaining(entry, WIDEST))).join(", "),
        );
    }
    cells
}

/// The last `count` characters.
fn end(text: &str, count: usize) -> &str {
    &text[text.char_indices().rev().take(count).last().map_or(0, |(at, _)| at)..]
}

/// Cuts from the left, where the end is what matters.
fn without_start(text: &str) -> String {
    if text.chars().count() > WIDEST { format!("...{}", end(text, WIDEST - 3)) } else { text.into() }
}
