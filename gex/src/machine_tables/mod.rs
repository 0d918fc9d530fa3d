//! The tables with which the shared runtime parses. `gen` emits them, and `gex` recovers from errors with them.

mod escapes;
mod lr;
mod names;
pub mod numbers;
mod outputs;
mod predictive;
mod recovery;
mod regulation;
mod samples;
mod starts;

use self::lr::{write_lr, write_lr_certainties};
use self::names::{write_rules, write_wording};
use self::outputs::{write_outputs, write_registers};
use self::predictive::{write_predictive, write_sole_rules};
pub use self::recovery::write_recovery;
pub use self::regulation::explains;
use self::starts::write_starts;
use crate::results::runtime_tables::productions::{has_open_nodes, write_productions};
use crate::results::runtime_tables::sink::TableSink;
use crate::scanner::FAR;
use crate::tables::{Class, DEEPEST_BRACKET, Definition, ENTRIES_PER_CELL, Limit, Part, Tables, Target};

/// Those that any language interface gets, besides the scanner's.
pub fn write_machine(sink: &mut impl TableSink, tables: &Tables) {
    match tables.lr() {
        Some(table) => write_lr(sink, &tables.grammar, table),
        None => write_predictive(sink, tables),
    }
    write_rules(sink, &tables.grammar);
    write_wording(sink, &tables.grammar);
    write_outputs(sink, &tables.grammar);
    write_registers(sink, &tables.grammar);
}

/// Those for running actions before the next token is known.
pub fn write_certainties(sink: &mut impl TableSink, tables: &Tables) {
    match tables.lr() {
        Some(table) => write_lr_certainties(sink, &tables.grammar, table),
        None => write_sole_rules(sink, tables),
    }
}

/// Those that only the shared runtime reads.
pub fn write_for_runtime(sink: &mut impl TableSink, tables: &Tables) {
    let grammar = &tables.grammar;
    write_limits(sink, grammar);
    write_starts(sink, tables);
    let doc = "The kinds of nodes from this one on are of ignored text. Those of rules come before.";
    sink.constant("first_ignored_kind", doc, grammar.terminals.len() + grammar.rules.len());
    if let Some(table) = tables.lr() {
        write_productions(grammar, table, sink);
    }
    sink.constant("far", "A scanner that backs up further than this leaves a dead end.", FAR);
    sink.texts("stack_names", "By stack: its name.", grammar.stacks.iter().cloned());
    sink.texts("func_names", "By func: its name.", grammar.funcs.iter().cloned());
    let parts = grammar.outputs.iter().flat_map(|output| &output.parts);
    let texts = parts.map(|part| match part {
        Part::Text(text) => text.clone(),
        _ => String::new(),
    });
    sink.texts("part_texts", "By part of an output: its text, if it has one.", texts);
}

fn write_limits(sink: &mut impl TableSink, grammar: &Definition) {
    let limits = &grammar.limits;
    sink.constant("stack_limit", "The most entries that the stack may have.", limits.get(Limit::Stack));
    sink.constant("token_limit", "The most bytes that an output may have.", limits.get(Limit::Token));
    sink.constant("entries_per_cell", "How many entries a cell of the form counts as.", ENTRIES_PER_CELL);
    sink.constant("deepest_bracket", "An error names no bracket that is nested deeper.", DEEPEST_BRACKET);
    let known = [Limit::Stack, Limit::Token, Limit::Idle];
    let messages = known.iter().map(|&limit| limits.message(limit));
    sink.texts("limit_messages", "By limit: the message for passing it.", messages);
    let notes = known.iter().map(|&limit| limits.advice(limit));
    sink.texts("limit_notes", "By limit: how to raise it.", notes);
}

/// Whether a grammar has a `@same` or a `@discard`.
pub fn compares(grammar: &Definition) -> bool {
    grammar.outputs.iter().any(|output| matches!(output.target, Target::Same | Target::Discard))
}

/// The runtime's flags that the tables alone decide.
pub fn machine_flags(tables: &Tables) -> [(&'static str, bool); 16] {
    let grammar = &tables.grammar;
    [
        ("alone", !tables.scanner.patterns.is_empty()),
        ("bytes", grammar.is_bytes),
        ("contextual", grammar.is_contextual),
        ("preamble", tables.scanner.preamble != 0),
        ("lr", tables.lr().is_some()),
        ("holds", grammar.registers > 0),
        ("regulated", grammar.class != Class::ContextFree),
        ("programmed", grammar.class == Class::Programmed),
        ("explains", explains(grammar)),
        ("has_stacks", !grammar.stacks.is_empty()),
        ("has_funcs", !grammar.funcs.is_empty()),
        ("translates", !grammar.outputs.is_empty()),
        ("computes", grammar.outputs.iter().any(|output| output.target.stack().is_some())),
        ("compares", compares(grammar)),
        ("has_open_nodes", tables.lr().is_some_and(|table| has_open_nodes(grammar, table))),
        ("ignores_spaces", recovery::ignores_spaces(tables)),
    ]
}
