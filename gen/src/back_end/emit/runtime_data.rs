//! Gathers the tables of a parser: those of the machine that `gex` knows too, and those of its direct code.

use cfg5_gex::internal::machine_tables::{write_certainties, write_for_runtime, write_machine};
use cfg5_gex::internal::runtime_tables::scanner::write_scanner;
use cfg5_gex::internal::tables::Tables;

use super::data::Data;
use crate::back_end::direct::Direct;

impl Data {
    pub fn new(tables: &Tables, direct: Option<&Direct>, runs_ahead: bool) -> Self {
        let mut data = Self::default();
        write_scanner(tables, &mut data);
        write_machine(&mut data, tables);
        if let Some(direct) = direct {
            data.add_direct(direct);
        }
        if runs_ahead {
            data.for_running_ahead(|data| write_certainties(data, tables));
        }
        data
    }

    /// Also tells the direct code where its lists of items and terminals start.
    pub(super) fn add_for_runtime(&mut self, tables: &Tables, direct: Option<&mut Direct>) {
        write_for_runtime(self, tables);
        let Some(direct) = direct else { return };
        self.add_direct_trees(&tables.grammar, direct);
        direct.number_lists(|items| self.list(items));
        // The place after the nonterminals is for draining the form.
        let places = tables.lr().map_or(tables.grammar.nonterminals.len() + 1, |table| table.states as usize);
        let mut functions = vec![0; places];
        for round in &direct.rounds {
            functions[round.place] = round.function as u32;
        }
        let doc = "By nonterminal or LR state: the function of direct code for one round of its loop, or 0.";
        self.table("round_function", doc, functions);
    }
}
