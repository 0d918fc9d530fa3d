//! What the shared runtime must know of a grammar to build and read its trees.

use std::fmt;

use cfg5_portable::grammar::{Grammar, Named};

use crate::results::field_tables::FieldTables;
use crate::results::runtime_tables::pieces::PieceTables;
use crate::results::runtime_tables::productions::{has_open_nodes, write_productions};
use crate::results::runtime_tables::scanner::write_scanner;
use crate::results::runtime_tables::sink::TableSink;
use crate::scanner::FAR;
use crate::tables::{Definition, LrTable, Tables};

pub(crate) struct TreeReader {
    pub portable: Grammar,
    /// Under the LR method: what it takes to build from the bottom up.
    pub productions: Option<Grammar>,
    pub fields: FieldTables,
    /// By kind of node, less the first ignored kind.
    pub ignored_names: Vec<String>,
}

impl TreeReader {
    pub fn new(tables: &Tables) -> Self {
        let (fields, pieces) = (FieldTables::new(&tables.grammar), PieceTables::new(tables));
        let portable = Grammar::new(Self::tables(tables, &fields));
        let ignored_names = pieces.names.iter().map(|&name| name.into()).collect();
        let productions = tables.lr().map(|table| productions(&tables.grammar, table));
        Self { portable, productions, fields, ignored_names }
    }

    /// What it takes to scan, and to finish and read a tree.
    pub fn tables(tables: &Tables, fields: &FieldTables) -> Named {
        let (grammar, scanner, pieces) = (&tables.grammar, &tables.scanner, PieceTables::new(tables));
        let mut named = Named::default();
        write_scanner(tables, &mut named);
        fields.write(grammar, &mut named);
        pieces.write(&mut named);
        named.constant("far", "", FAR);
        named.constant("first_ignored_kind", "", grammar.terminals.len() + grammar.rules.len());
        // Only `gen` works out whether a grammar can do without the first two.
        let flags = [
            ("backs_up", true),
            ("has_empty_nodes", true),
            ("recovers", true),
            ("alone", !scanner.patterns.is_empty()),
            ("preamble", scanner.preamble != 0),
            ("bytes", grammar.is_bytes),
        ];
        let flags = flags.into_iter().chain(fields.flags()).chain(pieces.flags());
        named.flags.extend(flags.map(|(name, is_set)| (name.into(), is_set)));
        named
    }
}

fn productions(grammar: &Definition, table: &LrTable) -> Grammar {
    let mut named = Named::default();
    write_productions(grammar, table, &mut named);
    named.table("production_length", "", table.productions.iter().map(|one| one.length() as u32));
    named.constant("invalid", "", grammar.terminals.len());
    named.constant("first_ignored_kind", "", grammar.terminals.len() + grammar.rules.len());
    let flags = [("lr", true), ("has_empty_nodes", true), ("has_open_nodes", has_open_nodes(grammar, table))];
    named.flags.extend(flags.map(|(name, is_set)| (name.into(), is_set)));
    Grammar::new(named)
}

impl fmt::Debug for TreeReader {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("TreeReader").finish_non_exhaustive()
    }
}
