//! The written fields in a tree that no parser finished: that of a rejected input, or of a grammar with conflicts.

use cfg5_gex::internal::fields::{FieldTables, Label};
use cfg5_gex::internal::runtime_tables::sink::TableSink;
use cfg5_gex::internal::tables::{Definition, RuleId, TerminalId};
use cfg5_portable::NONE;
use cfg5_portable::grammar::{Grammar, Named};
use cfg5_portable::tree::builder::TreeBuilder;
use cfg5_portable::tree::nodes::{FlatTree, NODE_SIZE};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NodeKind {
    Rule(RuleId),
    Token(TerminalId),
}

/// Runs the runtime's own search for fields, so that it finds what a user's program finds.
pub struct FieldFinder {
    tables: FieldTables,
    portable: Grammar,
}

impl FieldFinder {
    /// `None` if the grammar writes no field.
    pub fn new(grammar: &Definition) -> Option<Self> {
        if grammar.names.fields.is_empty() {
            return None;
        }
        let (tables, mut named) = (FieldTables::new(grammar), Named::default());
        tables.write(grammar, &mut named);
        named.constant("invalid", "", grammar.invalid_terminal().index());
        named.constant("first_ignored_kind", "", grammar.terminals.len() + grammar.rules.len());
        named.flags.extend(tables.flags().map(|(name, is_set)| (name.into(), is_set)));
        Some(Self { tables, portable: Grammar::new(named) })
    }

    /// `nodes` are in pre-order, each with its depth. There may be several roots, and a rule may lack its last children.
    pub fn labels(&self, nodes: impl Iterator<Item = (usize, NodeKind)>) -> Vec<Label> {
        let tree = self.flatten(nodes);
        let mut labels = vec![Label::NONE; tree.nodes.len() / NODE_SIZE];
        for node in (0..tree.nodes.len()).step_by(NODE_SIZE) {
            let mut cursor = tree.first_in_field(&self.portable, node, NONE);
            while cursor.child != NONE {
                labels[cursor.child / NODE_SIZE] = Label(cursor.label as u32);
                cursor = tree.next_in_field(&self.portable, cursor, NONE);
            }
        }
        labels
    }

    /// The field of a label, if the grammar writes it there.
    pub fn written(&self, label: Label) -> Option<&str> {
        label.is_written().then(|| self.tables.names()[label.field() as usize].as_str())
    }

    fn flatten(&self, nodes: impl Iterator<Item = (usize, NodeKind)>) -> FlatTree {
        let (mut builder, mut open) = (TreeBuilder::default(), 0);
        for (depth, kind) in nodes {
            (depth..open).for_each(|_| builder.close_rule(&self.portable));
            open = depth;
            match kind {
                NodeKind::Token(terminal) => builder.add_leaf(terminal.index(), 0, 0),
                NodeKind::Rule(rule) => {
                    builder.open_rule(self.portable.invalid + rule.index(), 0);
                    open += 1;
                }
            }
        }
        (0..open).for_each(|_| builder.close_rule(&self.portable));
        if self.portable.searches_fields {
            builder.flat.settle_fields(&self.portable);
        }
        builder.flat
    }
}
