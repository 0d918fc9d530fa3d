//! What the LR machine works out once for a grammar.

use super::dense::Dense;
use crate::parsers::common::lazy_table::LazyTable;
use crate::tables::{Definition, LrTable, Symbol};

#[derive(Debug)]
pub(crate) struct Plan {
    pub(super) dense: Box<LazyTable<Dense>>,
    /// By terminal: whether some rule has an action right after it.
    pub(super) has_action_after: Vec<bool>,
    /// By rule: whether parses list it.
    pub(super) numbered: Vec<bool>,
}

impl Plan {
    pub fn new(grammar: &Definition, table: &LrTable) -> Self {
        let terminals = grammar.terminals.len();
        let mut has_action_after = vec![false; terminals];
        for pair in grammar.rules.iter().flat_map(|rule| rule.body.windows(2)) {
            if let Symbol::Terminal(terminal) = pair[0] {
                has_action_after[terminal] |= pair[1].is_action();
            }
        }
        Self {
            dense: LazyTable::new(Dense::cell_count(table, terminals), Dense::MOST_CELLS).into(),
            has_action_after,
            numbered: grammar.rules.iter().map(|rule| rule.number.is_some()).collect(),
        }
    }
}
