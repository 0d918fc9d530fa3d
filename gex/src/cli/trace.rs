//! `--trace`: a row per step. Cells are cut to their columns, so a row's size does not grow with the input.

use std::io::Write;

use super::cells::{columns_of, fit, remaining};
use super::listeners::Problem;
use crate::{Class, Grammar, Reduction, Step, Stepper};

const STACK: usize = 44;
const CONTEXT: usize = 22;
const INPUT: usize = 20;

pub(super) fn print(grammar: &Grammar, input: &[u8], out: &mut impl Write) -> Result<(), Problem> {
    let columns = |stack: String, context: String, input: String| match grammar.class() {
        Class::ContextFree => fit(&stack, STACK) + &fit(&context, "context".len()) + &fit(&input, INPUT),
        _ => fit(&stack, STACK) + &fit(&context, CONTEXT) + &fit(&input, INPUT),
    };
    writeln!(out, "{}operation", columns("stack".into(), "context".into(), "input".into()))?;
    let mut stepper = grammar.stepper(input);
    loop {
        let symbols: Vec<_> = stepper.stack().take(STACK).collect();
        let stack =
            if stepper.states().is_empty() { symbols.join(" ") } else { read(&symbols, stepper.states()) };
        let row = columns(stack, context(grammar, &stepper), remaining(&input[stepper.offset()..], INPUT));
        let step = stepper.step();
        let operation = match &step {
            Ok(Step::Near(rule)) => format!("expand {rule}"),
            Ok(Step::Deep(rule)) => format!("deep {rule}"),
            Ok(Step::Match(terminal)) => format!("match {terminal}"),
            Ok(Step::Push(stack)) => format!("push {stack}"),
            Ok(Step::Call(func)) => format!("call {func}"),
            Ok(Step::Output(action)) => format!("run {action}"),
            Ok(Step::Shift(terminal)) => format!("shift {terminal}"),
            Ok(Step::Reduce(Reduction { rule, .. })) if rule.number().is_some() => format!("reduce {rule}"),
            Ok(Step::Reduce(Reduction { left, length, .. })) => {
                let body: Vec<_> = symbols.iter().take(*length).rev().map(String::as_str).collect();
                format!("reduce <{left}> -> {}", if body.is_empty() { "e".into() } else { body.join(" ") })
            }
            Ok(Step::Accept) => "accept".into(),
            Err(_) => "error".into(),
        };
        writeln!(out, "{row}{operation}")?;
        if let Step::Accept = step? {
            return Ok(());
        }
    }
}

/// As much of the top of an LR stack as fits, with the top on the right. `symbols` has it first.
fn read(symbols: &[String], states: &[u32]) -> String {
    let mut text = String::new();
    for (symbol, state) in symbols.iter().zip(states.iter().rev()) {
        let longer = format!(" {symbol} {state}{text}");
        if !text.is_empty() && columns_of(&longer) > STACK - "...".len() {
            return format!("...{text}");
        }
        text = longer;
    }
    format!("0{text}")
}

/// A program's state, or the nonterminals that matrices and contexts can see.
fn context(grammar: &Grammar, stepper: &Stepper) -> String {
    if grammar.class() == Class::Programmed {
        let next: Vec<_> = stepper.program_state().iter().filter_map(|rule| rule.label()).collect();
        return if next.is_empty() { "any".into() } else { format!("${}", next.join(" $")) };
    }
    let show = |(name, count)| if count == 1 { format!("<{name}>") } else { format!("{count}<{name}>") };
    stepper.occurrences().map(show).collect::<Vec<_>>().join(" ")
}
