//! What the runtime needs to find the fields of a node, and to give ignored text its leaves.

use cfg5_gex::internal::fields::FieldTables;
use cfg5_gex::internal::runtime_tables::pieces::PieceTables;
use cfg5_gex::internal::tables::Tables;

use super::data::Data;

impl Data {
    /// Returns those of the runtime's flags that these tables set.
    pub(super) fn add_tree_reading(&mut self, tables: &Tables) -> Vec<&'static str> {
        let (fields, pieces) = (FieldTables::new(&tables.grammar), PieceTables::new(tables));
        fields.write(&tables.grammar, self);
        pieces.write(self);
        let flags = fields.flags().into_iter().chain(pieces.flags());
        flags.filter(|&(_, is_set)| is_set).map(|(flag, _)| flag).collect()
    }
}
