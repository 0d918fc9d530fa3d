//! The tables of the scanner.

use super::sink::TableSink;
use crate::tables::{Accept, Closing, Definition, Dfa, LonePattern, Tables};

pub fn write_scanner(Tables { grammar, scanner, .. }: &Tables, sink: &mut impl TableSink) {
    let invalid = grammar.invalid_terminal().0;
    sink.constant(
        "invalid",
        "Stands for text that is no token. Terminals are the numbers below it; 0 is the end of input.",
        invalid as usize,
    );
    sink.constant("ignored", "Stands for text that the scanner skips.", invalid as usize + 1);
    sink.table(
        "byte_class",
        "By byte: its column in the scan table.",
        scanner.classes.iter().map(|&class| class.into()),
    );
    sink.packed(
        "scan",
        "scanner state",
        "The next scanner state. State 0 is dead, and state 1 is the start.",
        &scanner.transitions,
    );
    let accept = |accept: &Accept| match accept {
        Accept::Nothing => invalid,
        Accept::Ignored => invalid + 1,
        Accept::Opening => invalid + 2,
        Accept::Token(terminal) => terminal.0,
    };
    sink.table(
        "scan_accept",
        "By scanner state: the terminal that it accepts, or ignored, or invalid.",
        scanner.accepts.iter().map(accept),
    );
    if scanner.preamble != 0 {
        sink.constant(
            "preamble_start",
            "The scanner state from which the text is matched that is ignored at the start of the input.",
            scanner.preamble as usize,
        );
    }
    if !scanner.patterns.is_empty() {
        sink.constant(
            "opening",
            "What a state accepts in which a fence or a nested lexeme opens.",
            invalid as usize + 2,
        );
        sink.table(
            "pattern_accept",
            "By pattern: its terminal, or ignored.",
            scanner.patterns.iter().map(|one| accept(&one.accept)),
        );
        write_patterns(grammar, scanner, sink);
    }
}

fn write_patterns(grammar: &Definition, scanner: &Dfa, sink: &mut impl TableSink) {
    let candidates = (0..=255).map(|byte| scanner.candidates(byte).map(|index| index as u32));
    sink.list_table(
        "candidates",
        "By byte: the list of patterns that can start with it, in order of priority.",
        candidates,
    );
    let verbatim =
        sink.list(grammar.terminal_ids().filter(|&id| grammar.terminals[id].verbatim).map(|id| id.0));
    sink.constant("verbatim", "The list of terminals before which nothing is ignored.", verbatim);
    sink.constant(
        "word_start",
        "The scanner state from which a word character is matched.",
        scanner.word as usize,
    );
    let patterns = || scanner.patterns.iter();
    sink.table(
        "pattern_start",
        "By pattern: the scanner state that it starts in.",
        patterns().map(|one| one.start),
    );
    let kind = |pattern: &LonePattern| match &pattern.closing {
        None => pattern.is_keyword.into(),
        Some(closing) => 2 + u32::from(closing.nesting.is_some()),
    };
    sink.table(
        "pattern_kind",
        "By pattern: 0 if it is plain, 1 for a keyword, 2 for a fence, 3 if it nests.",
        patterns().map(kind),
    );
    let closings = || patterns().map(|pattern| pattern.closing.as_ref());
    let margins = || closings().map(|closing| closing.map_or((0, 0), |closing| closing.margins));
    sink.table(
        "pattern_before",
        "By pattern: how many bytes of its opening come before the group.",
        margins().map(|margins| margins.0),
    );
    sink.table("pattern_after", "By pattern: how many come after it.", margins().map(|margins| margins.1));
    let codes = |closing: Option<&Closing>| {
        let pieces = closing.iter().flat_map(|closing| &closing.pieces);
        Vec::from_iter(pieces.map(|piece| Vec::from_iter(piece.bytes().map(u32::from)))).join(&256)
    };
    sink.list_table(
        "pattern_closing",
        "By pattern: the list of the bytes that close it, with 256 for the group.",
        closings().map(codes),
    );
    let names = closings().map(|closing| closing.map_or(String::new(), |closing| closing.name.clone()));
    sink.texts("pattern_names", "By pattern: its name, if it must be closed.", names);
}
