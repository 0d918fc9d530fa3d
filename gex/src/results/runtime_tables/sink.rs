//! What takes the constants and tables of the shared runtime.

use cfg5_portable::grammar::Named;

use crate::tables::PackedTable;

/// Each value comes with its name in the runtime's `Grammar`, and a sentence for the emitted code.
pub trait TableSink {
    fn constant(&mut self, name: &str, doc: &str, value: usize);

    fn table(&mut self, name: &str, doc: &str, values: impl IntoIterator<Item = u32>);

    fn texts(&mut self, name: &'static str, doc: &'static str, values: impl Iterator<Item = String>);

    /// Returns where the list starts in the table `lists`.
    fn list(&mut self, items: impl IntoIterator<Item = u32>) -> usize;

    fn list_table<L: IntoIterator<Item = u32>>(
        &mut self,
        name: &str,
        doc: &str,
        lists: impl Iterator<Item = L>,
    ) {
        let starts: Vec<_> = lists.map(|list| self.list(list) as u32).collect();
        self.table(name, doc, starts);
    }

    fn packed(&mut self, name: &str, row: &str, cells: &str, table: &PackedTable) {
        let shift = format!("A block of the {name} table has 2 to this power cells.");
        self.constant(&format!("{name}_shift"), &shift, table.shift as usize);
        self.constant(&format!("{name}_width"), &format!("Blocks per {row}."), table.blocks_per_row as usize);
        let blocks = format!("By {row} and block: where that block starts in the {name} cells.");
        self.table(&format!("{name}_blocks"), &blocks, table.blocks.iter().copied());
        self.table(&format!("{name}_cells"), cells, table.cells.iter().copied());
    }
}

impl TableSink for Named {
    fn constant(&mut self, name: &str, _: &str, value: usize) {
        self.constants.insert(name.into(), value);
    }

    fn table(&mut self, name: &str, _: &str, values: impl IntoIterator<Item = u32>) {
        self.tables.insert(name.into(), values.into_iter().map(|value| value as usize).collect());
    }

    fn texts(&mut self, name: &'static str, _: &'static str, values: impl Iterator<Item = String>) {
        self.texts.insert(name.into(), values.map(String::into_bytes).collect());
    }

    fn list(&mut self, items: impl IntoIterator<Item = u32>) -> usize {
        let lists = self.tables.entry("lists".into()).or_default();
        let start = lists.len();
        lists.push(0);
        lists.extend(items.into_iter().map(|item| item as usize));
        lists[start] = lists.len() - start - 1;
        start
    }
}
