//! The tables of a grammar with several start symbols.

use cfg5_gex::internal::program::Program;
use cfg5_gex::internal::runtime_tables::sink::TableSink;
use cfg5_gex::internal::tables::Tables;

use super::data::Data;
use crate::back_end::direct::numbers::item_number;

impl Data {
    pub(super) fn add_start_names(&mut self, names: impl Iterator<Item = String>) {
        self.texts("start_names", "By start symbol: its name.", names);
    }

    /// The LR machine needs none, since a start's index is its first state.
    pub(super) fn add_starts(&mut self, tables: &Tables) {
        let grammar = &tables.grammar;
        if grammar.other_starts.is_empty() || tables.lr().is_some() {
            return;
        }
        let program = Program::new(grammar, tables.predictive());
        let doc = "By start symbol: where its parse starts, with address 0, which accepts, on the stack.";
        self.table("start_addresses", doc, program.roots().map(|root| root.lead));
        if program.regulated {
            let rests = program.roots().map(|root| root.rest.iter().map(|&item| item_number(grammar, item)));
            self.list_table(
                "start_rests",
                "By start symbol: the list of items that its parse starts with.",
                rests,
            );
        }
    }
}
