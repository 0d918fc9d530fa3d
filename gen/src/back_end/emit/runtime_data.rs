//! The constants and texts that only the shared runtime reads.

use cfg5_gex::internal::FAR;
use cfg5_gex::internal::tables::{DEEPEST_BRACKET, Definition, ENTRIES_PER_CELL, Limit, Part, Tables};

use super::data::Data;
use crate::back_end::direct::Direct;

impl Data {
    /// Also tells the direct code where its lists of items and terminals start.
    pub(super) fn add_for_runtime(&mut self, tables: &Tables, direct: Option<&mut Direct>) {
        let grammar = &tables.grammar;
        self.add_limits(grammar);
        self.add_starts(tables);
        self.add_trees(tables);
        self.constant("far", "A scanner that backs up further than this leaves a dead end.", FAR);
        self.texts("stack_names", "By stack: its name.", grammar.stacks.iter().cloned());
        self.texts("func_names", "By func: its name.", grammar.funcs.iter().cloned());
        let parts = grammar.outputs.iter().flat_map(|output| &output.parts);
        let texts = parts.map(|part| match part {
            Part::Text(text) => text.clone(),
            _ => String::new(),
        });
        self.texts("part_texts", "By part of an output: its text, if it has one.", texts);
        if let Some(direct) = direct {
            self.add_direct_trees(grammar, direct);
            direct.number_lists(|items| self.list(items));
            // The place after the nonterminals is for draining the form.
            let places = tables.lr().map_or(grammar.nonterminals.len() + 1, |table| table.states as usize);
            let mut functions = vec![0; places];
            for round in &direct.rounds {
                functions[round.place] = round.function as u32;
            }
            let doc =
                "By nonterminal or LR state: the function of direct code for one round of its loop, or 0.";
            self.table("round_function", doc, functions);
        }
    }

    fn add_limits(&mut self, grammar: &Definition) {
        let limits = &grammar.limits;
        self.constant("stack_limit", "The most entries that the stack may have.", limits.get(Limit::Stack));
        self.constant("token_limit", "The most bytes that an output may have.", limits.get(Limit::Token));
        self.constant("entries_per_cell", "How many entries a cell of the form counts as.", ENTRIES_PER_CELL);
        self.constant("deepest_bracket", "An error names no bracket that is nested deeper.", DEEPEST_BRACKET);
        let known = [Limit::Stack, Limit::Token, Limit::Idle];
        let messages = known.iter().map(|&limit| limits.message(limit));
        self.texts("limit_messages", "By limit: the message for passing it.", messages);
        let notes = known.iter().map(|&limit| limits.advice(limit));
        self.texts("limit_notes", "By limit: how to raise it.", notes);
    }
}
