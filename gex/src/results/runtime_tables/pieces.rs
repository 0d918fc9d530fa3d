//! The tables that give each piece of ignored text its name.

use super::sink::TableSink;
use crate::tables::{Accept, Dfa, Tables};

pub struct PieceTables<'a> {
    /// The names of ignored lexemes. The first is empty, for a piece without one.
    pub names: Vec<&'a str>,
    /// By pattern: an index into `names`. Unless the scanner has lone patterns, the last stands for all the rest.
    pattern_names: Vec<u32>,
    preamble_name: u32,
    /// What tells the patterns apart, if the scanner does not and their names differ.
    second_scanner: Option<&'a Dfa>,
    ignores: bool,
    first_ignored_kind: usize,
}

/// The name of each ignored pattern but the preamble, in order of priority. Empty if they are not known.
fn known_names(tables: &Tables) -> Vec<Option<&str>> {
    if tables.ignored_scanner.is_some() {
        return tables.ignored_names.iter().map(Option::as_deref).collect();
    }
    let declared = tables.grammar.ignored.iter().map(|(name, _)| name.as_deref());
    // The declarations do not say which of them is a preamble.
    if tables.scanner.preamble == 0 { declared.collect() } else { Vec::new() }
}

impl<'a> PieceTables<'a> {
    pub fn new(tables: &'a Tables) -> Self {
        let mut names = vec![""];
        let mut index_of = |name: Option<&'a str>| {
            let Some(name) = name else { return 0 };
            names.push(name);
            names.len() as u32 - 1
        };
        let mut pattern_names = Vec::from_iter(known_names(tables).into_iter().map(&mut index_of));
        let preamble_name = index_of(tables.preamble_name.as_deref());
        let lone = &tables.scanner.patterns;
        let mut second_scanner = None;
        if lone.is_empty() {
            while matches!(pattern_names[..], [.., one, other] if one == other) {
                pattern_names.pop();
            }
            second_scanner = tables.ignored_scanner.as_ref().filter(|_| pattern_names.len() > 1);
            if second_scanner.is_none() && pattern_names.len() != 1 {
                pattern_names = vec![0];
            }
        } else {
            // The ignored patterns come first.
            let last = lone.iter().rposition(|pattern| pattern.accept == Accept::Ignored);
            pattern_names.resize(last.map_or(0, |last| last + 1), 0);
        }
        let ignores = !tables.grammar.ignored.is_empty();
        let first_ignored_kind = tables.grammar.terminals.len() + tables.grammar.rules.len();
        Self { names, pattern_names, preamble_name, second_scanner, ignores, first_ignored_kind }
    }

    pub fn flags(&self) -> [(&'static str, bool); 2] {
        [("ignores", self.ignores), ("tells_pieces", self.second_scanner.is_some())]
    }

    pub fn write(&self, sink: &mut impl TableSink) {
        let doc = "By kind of node, less the first ignored kind: the name of its lexeme, or nothing.";
        sink.texts("ignored_names", doc, self.names.iter().map(|&name| name.into()));
        let doc = "The kind of a leaf that recovery has dropped is this plus its terminal.";
        sink.constant("first_skipped_kind", doc, self.first_ignored_kind + self.names.len());
        let doc = "By ignored pattern: the index of its name.";
        sink.table("piece_name", doc, self.pattern_names.iter().copied());
        sink.constant("preamble_name", "The index of the preamble's name.", self.preamble_name as usize);
        let Some(scanner) = self.second_scanner else { return };
        let tested = &scanner.patterns[..self.pattern_names.len() - 1];
        let doc = "By ignored pattern: the piece state that it starts in.";
        sink.table("piece_start", doc, tested.iter().map(|pattern| pattern.start));
        let doc = "By byte: its column in the piece table.";
        sink.table("piece_class", doc, scanner.classes.iter().map(|&class| class.into()));
        sink.packed("piece", "piece state", "The next piece state. State 0 is dead.", &scanner.transitions);
        let accepts = scanner.accepts.iter().map(|&accept| u32::from(accept != Accept::Nothing));
        sink.table("piece_accepts", "By piece state: 1 if the pattern has matched.", accepts);
    }
}
