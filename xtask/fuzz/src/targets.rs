//! What each target does with its input. A panic is a finding.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::{LazyLock, OnceLock};

use cfg5_gen::inspect::automata::{self, Text, figures};
use cfg5_gen::inspect::{self, Reach, foreign};
use cfg5_gen::{Compiled, EmitOptions, Language};
use cfg5_gex::Grammar;
use cfg5_gex::internal::{MAGIC, decode};

use crate::engines;
use crate::project::{self, Sample};

/// The bytes of a binary grammar before its tables.
pub const HEADER: usize = 16;

/// Keeps each execution quick.
const LIMITS: &str = "@Limit scanner 400\n@Limit pattern 60000\n@Limit lr 400\n@Limit transducer 200\n\
                      @Limit expansions 2000\n@Limit search 20000\n";

thread_local! {
    static LANGUAGES: [Language; 3] = ["c", "java", "rust"].map(|name| Language::load(name).unwrap());
}

/// A source, then a NUL, then an input for it.
fn split(data: &[u8]) -> (String, &[u8]) {
    let mut parts = data.splitn(2, |&byte| byte == 0);
    let source = String::from_utf8_lossy(parts.next().unwrap_or_default());
    (format!("{LIMITS}{source}"), parts.next().unwrap_or_default())
}

fn load(compiled: &Compiled) -> Grammar {
    let tables = decode(&compiled.to_binary()).expect("what gen writes loads");
    Grammar::from_bytes(&engines::bounded(tables)).unwrap()
}

pub fn cfg5(data: &[u8]) {
    let ((text, input), path) = (split(data), Path::new("fuzz.cfg5"));
    // The input decides, so that a finding can be repeated.
    let dice = crc32fast::hash(data) as usize;
    // Only `inspect` can be kept from reading files, and only `compile_str` renders its errors.
    let compiled = if dice.is_multiple_of(5) || text.to_lowercase().contains("include") {
        inspect::highlight(&text);
        inspect::inspect(path, &text, Reach::Nowhere).compiled
    } else {
        cfg5_gen::compile_str(path, &text).map_err(|errors| errors.report(false)).ok()
    };
    let Some(compiled) = compiled else { return };
    compiled.warnings().report(true);
    engines::compare(&load(&compiled), input);
    LANGUAGES.with(|languages| {
        if let Some(language) = languages.get(dice % 48) {
            let _ = compiled.emit(language, &EmitOptions::default());
        }
    });
}

pub fn yacc(data: &[u8]) {
    let (text, diagnostics) = foreign::import_yacc(data);
    diagnostics.report(false);
    let Some(text) = text else { return };
    let found = inspect::inspect(Path::new("fuzz.cfg5"), &format!("{LIMITS}{text}"), Reach::Nowhere);
    // Conflicts leave an analysis, but a mistake of syntax or in a name does not.
    let messages = Vec::from_iter(found.problems.iter().map(|problem| &problem.message));
    let is_limited = messages.iter().any(|message| message.starts_with("limit reached"));
    assert!(found.analysis.is_some() || is_limited, "{messages:?} in\n{text}");
}

pub fn bmm(data: &[u8]) {
    let (code, diagnostics) = foreign::translate_bmm(data);
    assert!(code.is_some() || !diagnostics.is_empty(), "refused without a reason");
    diagnostics.report(false);
}

pub fn pda(data: &[u8]) {
    let (text, input) = split(data);
    let (Some((machine, tables)), _) = automata::load(Path::new("fuzz.pda"), &text, Reach::Nowhere) else {
        return;
    };
    let text = Text { automaton: &machine.automaton, grammar: &tables.grammar };
    automata::dot(&[("", figures::pushdown(text))]);
    text.file();
    let input = &input[..input.len().min(32)];
    let go_on = ControlFlow::Continue(());
    let run = machine.search(input);
    if let Err(error) = run.and_then(|run| machine.replay(input, &run, &mut String::new(), |_, _| go_on)) {
        error.report("input", false);
    }
}

/// The length of an input, that input, and then the tables.
pub fn binary(data: &[u8]) {
    let parts = data.split_first().and_then(|(&length, rest)| rest.split_at_checked(length.into()));
    let Some((input, payload)) = parts else { return };
    let file = [MAGIC, &1u32.to_le_bytes()[..], &crc32fast::hash(payload).to_le_bytes(), payload].concat();
    let Ok(tables) = decode(&file) else { return };
    let grammar = Grammar::from_bytes(&engines::bounded(tables)).expect("limits change nothing else");
    for input in [input, &input[..input.len() / 2], b""] {
        engines::run(&grammar, input);
    }
}

/// The index of one of the project's grammars, and then an input.
pub fn engines(data: &[u8]) {
    static GRAMMARS: LazyLock<Vec<(Sample, OnceLock<Option<Grammar>>)>> =
        LazyLock::new(|| project::grammars().into_iter().map(|sample| (sample, OnceLock::new())).collect());
    let Some((&index, input)) = data.split_first_chunk() else { return };
    let (sample, grammar) = &GRAMMARS[usize::from(u16::from_le_bytes(index)) % GRAMMARS.len()];
    // A case without inputs tests gen, and may take long to reach a limit.
    if sample.inputs.is_empty() {
        return;
    }
    if let Some(grammar) = grammar.get_or_init(|| sample.compile().as_ref().map(load)) {
        engines::compare(grammar, input);
    }
}
