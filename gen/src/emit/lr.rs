//! The tables of the LR method.

use cfg5_gex::internal::tables::LrTable;

use super::tables::Data;

impl Data {
    pub(super) fn add_lr(&mut self, table: &LrTable) {
        let actions =
            "For a lookahead: 0 for an error, 2s + 1 to shift to state s, 2p + 2 to reduce production p.";
        self.packed("action", "LR state", actions, &table.actions);
        self.packed("goto", "LR state", "For a production's left side: the next state.", &table.gotos);
        let productions = || table.productions.iter();
        self.table("production_left", "By production: its left side.", productions().map(|one| one.left));
        self.table(
            "production_length",
            "By production: how many states it pops.",
            productions().map(|one| one.length),
        );
        let rules = productions().map(|one| one.rule.map_or(0, |rule| rule.0));
        self.table(
            "production_rule",
            "By production: the rule that it applies. Production 0 accepts instead.",
            rules,
        );
    }
}
