//! Named numbers, arrays and texts: what a template declares, in terms that any language has.

use std::collections::BTreeSet;

use cfg5_gex::internal::runtime_tables::sink::TableSink;
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::back_end::runtime::Facts;

#[derive(Clone, Default, Serialize)]
pub struct Data {
    constants: Vec<Constant>,
    tables: Vec<Table>,
    texts: Vec<Texts>,
    /// Apart from the others, so that only a template that reads them declares them.
    ahead_tables: Vec<Table>,
    #[serde(skip)]
    lists: Lists,
}

#[derive(Clone, Serialize)]
struct Constant {
    name: String,
    doc: String,
    value: usize,
}

#[derive(Clone, Serialize)]
struct Table {
    name: String,
    doc: String,
    /// 8, 16 or 32: enough for each value, unsigned.
    bits: u32,
    values: Vec<u32>,
}

#[derive(Clone, Serialize)]
struct Texts {
    name: &'static str,
    doc: &'static str,
    values: Vec<String>,
}

/// Lists of any length in one array: each is its length and then its items, and is stored once.
#[derive(Clone, Default)]
struct Lists {
    values: Vec<u32>,
    known: FxHashMap<Vec<u32>, u32>,
}

impl Lists {
    fn add(&mut self, list: impl IntoIterator<Item = u32>) -> u32 {
        *self.known.entry(list.into_iter().collect()).or_insert_with_key(|list| {
            self.values.push(list.len() as u32);
            self.values.extend(list);
            (self.values.len() - list.len() - 1) as u32
        })
    }
}

impl TableSink for Data {
    fn constant(&mut self, name: &str, doc: &str, value: usize) {
        Data::constant(self, name, doc, value);
    }

    fn table(&mut self, name: &str, doc: &str, values: impl IntoIterator<Item = u32>) {
        Data::table(self, name, doc, values);
    }

    fn texts(&mut self, name: &'static str, doc: &'static str, values: impl Iterator<Item = String>) {
        Data::texts(self, name, doc, values);
    }

    fn list(&mut self, items: impl IntoIterator<Item = u32>) -> usize {
        Data::list(self, items)
    }
}

impl Data {
    pub(super) fn constant(&mut self, name: &str, doc: &str, value: usize) {
        self.constants.push(Constant { name: name.into(), doc: doc.into(), value });
    }

    /// No table is empty, since some languages have no empty arrays.
    pub(super) fn table(&mut self, name: &str, doc: &str, values: impl IntoIterator<Item = u32>) {
        let mut values: Vec<_> = values.into_iter().collect();
        values.resize(values.len().max(1), 0);
        let bits = (values.iter().fold(1, |all, value| all | value).ilog2() + 1).next_power_of_two().max(8);
        self.tables.push(Table { name: name.into(), doc: doc.into(), bits, values });
    }

    pub(super) fn texts(
        &mut self,
        name: &'static str,
        doc: &'static str,
        values: impl Iterator<Item = String>,
    ) {
        let mut values: Vec<_> = values.collect();
        values.resize(values.len().max(1), String::new());
        self.texts.push(Texts { name, doc, values });
    }

    /// Makes the tables that `add` adds those for running ahead.
    pub(super) fn for_running_ahead(&mut self, add: impl FnOnce(&mut Self)) {
        let usual = self.tables.len();
        add(self);
        self.ahead_tables = self.tables.split_off(usual);
    }

    /// Returns where the list starts.
    pub(super) fn list(&mut self, list: impl IntoIterator<Item = u32>) -> usize {
        self.lists.add(list) as usize
    }

    pub(super) fn bits_of(&self, name: &str) -> u32 {
        let table = self.tables.iter().find(|table| table.name == name);
        table.unwrap_or_else(|| panic!("the runtime reads `{name}`, which this grammar lacks")).bits
    }

    /// What the runtime may take for granted.
    pub(super) fn facts(&self, flags: Vec<&'static str>) -> Facts {
        let tables = self.tables.iter().map(|table| (table.name.clone(), table.values.len()));
        let texts = self.texts.iter().map(|texts| (texts.name.to_owned(), texts.values.len()));
        let constants = self.constants.iter().map(|constant| (constant.name.clone(), constant.value));
        Facts { flags, constants: constants.collect(), lengths: tables.chain(texts).collect() }
    }

    /// Keeps what has these names, and the two constants that any interface needs.
    pub(super) fn keep_only(&mut self, names: &BTreeSet<String>) {
        self.tables.append(&mut self.ahead_tables);
        self.tables.retain(|table| names.contains(&table.name));
        self.texts.retain(|texts| names.contains(texts.name));
        let is_needed = |name: &str| names.contains(name) || name == "invalid" || name == "ignored";
        self.constants.retain(|constant| is_needed(&constant.name));
    }

    /// Adds the table of the lists, after which no list can be added.
    pub(super) fn finish(mut self) -> Self {
        let lists = std::mem::take(&mut self.lists.values);
        if !lists.is_empty() {
            self.table(
                "lists",
                "Every list, as its length and then its items. Other tables say where each starts.",
                lists,
            );
        }
        self
    }
}
