//! The tables of a grammar with several start symbols.

use crate::parsers::predictive::program::Program;
use crate::results::runtime_tables::sink::TableSink;
use crate::tables::Tables;

use super::numbers::item_number;

/// The LR machine needs none, since a start's index is its first state.
pub fn write_starts(sink: &mut impl TableSink, tables: &Tables) {
    let grammar = &tables.grammar;
    if grammar.other_starts.is_empty() || tables.lr().is_some() {
        return;
    }
    let program = Program::new(grammar, tables.predictive());
    let doc = "By start symbol: where its parse starts, with address 0, which accepts, on the stack.";
    sink.table("start_addresses", doc, program.roots().map(|root| root.lead));
    if program.regulated {
        let rests = program.roots().map(|root| root.rest.iter().map(|&item| item_number(grammar, item)));
        sink.list_table(
            "start_rests",
            "By start symbol: the list of items that its parse starts with.",
            rests,
        );
    }
}
