//! Finds the children in a field. No parser records fields: an automaton for each rule reads the children
//! from left to right, and labels each.

use crate::NONE;
use crate::grammar::Grammar;
use crate::tree::nodes::{FlatTree, NODE_SIZE, is_rule_kind};

/// A place among the children of a node.
#[derive(Clone, Copy, Default)]
pub struct FieldCursor {
    /// `NONE` once there is no further child.
    pub child: usize,
    /// Twice the child's field, plus 1 if the grammar writes that there. Field 0 is none.
    pub label: usize,
    /// The node after the last child's descendants.
    end: usize,
    /// The state in which the next child is read.
    state: usize,
}

impl FlatTree {
    /// The first child of `node` that is in `field`. The field `NONE` has every child but ignored text.
    #[inline]
    pub fn first_in_field(&self, grammar: &Grammar, node: usize, field: usize) -> FieldCursor {
        debug_assert!(!grammar.finite);
        let mut state = 0;
        if grammar.has_fields {
            let kind = self.kind(grammar, node);
            if is_rule_kind(grammar, kind) {
                state = grammar.field_start[kind - grammar.invalid];
            }
        }
        self.seek_field(grammar, node + NODE_SIZE, self.after(grammar, node), state, field)
    }

    /// The next child in `field`, after that of `cursor`, which must have one.
    #[inline]
    pub fn next_in_field(&self, grammar: &Grammar, cursor: FieldCursor, field: usize) -> FieldCursor {
        debug_assert!(!grammar.finite);
        self.seek_field(grammar, self.after(grammar, cursor.child), cursor.end, cursor.state, field)
    }

    #[inline]
    fn seek_field(
        &self,
        grammar: &Grammar,
        first: usize,
        end: usize,
        first_state: usize,
        field: usize,
    ) -> FieldCursor {
        let mut child = first;
        let mut state = first_state;
        while child < end {
            let kind = self.kind(grammar, child);
            if kind < grammar.first_ignored_kind {
                let symbol = grammar.kind_symbol[kind];
                let mut label = grammar.symbol_label[symbol];
                if grammar.searches_fields && state >= grammar.first_searched_state {
                    label = self.labels[child / NODE_SIZE] as usize;
                } else if grammar.has_fields {
                    let edge = field_edge(grammar, state, symbol);
                    if edge != NONE {
                        label = grammar.field_edge_label[edge];
                        state = grammar.field_edge_state[edge];
                    }
                }
                if label >> 1 == field || field == NONE {
                    return FieldCursor { child, label, end, state };
                }
            }
            child = self.after(grammar, child);
        }
        FieldCursor { child: NONE, label: 0, end, state }
    }
}

/// `NONE` if the symbol has its own label in this state, and leaves the state as it is.
#[inline(always)]
fn field_edge(grammar: &Grammar, state: usize, symbol: usize) -> usize {
    for edge in grammar.field_edges[state]..grammar.field_edges[state + 1] {
        if grammar.field_edge_symbol[edge] == symbol {
            return edge;
        }
    }
    NONE
}
