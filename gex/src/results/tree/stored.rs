//! The nodes of a tree, and what is worked out for all of them when one is first asked.

use std::sync::OnceLock;

use cfg5_portable::NONE;
use cfg5_portable::grammar::Grammar;
use cfg5_portable::tree::nodes::{FlatTree, NODE_SIZE};

use crate::input::Position;
use crate::results::field_tables::Label;
use crate::results::runtime_grammar::RuntimeGrammar;
use crate::results::tree_reader::TreeReader;

/// How many bytes lie between two places whose positions are kept.
const LANDMARK_DISTANCE: usize = 256;

pub(super) struct Stored<'a> {
    pub grammar: &'a RuntimeGrammar,
    pub reader: &'a TreeReader,
    pub input: &'a [u8],
    pub flat: FlatTree,
    /// By node. To find one label takes reading the siblings before it, which in a long list would add up.
    labels: OnceLock<Vec<Label>>,
    landmarks: OnceLock<Vec<Position>>,
}

impl<'a> Stored<'a> {
    pub fn new(grammar: &'a RuntimeGrammar, input: &'a [u8], flat: FlatTree) -> Self {
        let (labels, landmarks) = Default::default();
        Self { grammar, reader: grammar.tree_reader(), input, flat, labels, landmarks }
    }

    #[inline]
    pub fn portable(&self) -> &'a Grammar {
        &self.reader.portable
    }

    #[inline]
    pub fn after(&self, node: usize) -> usize {
        self.flat.after(self.portable(), node)
    }

    pub fn label(&self, node: usize) -> Label {
        self.labels.get_or_init(|| self.all_labels())[node / NODE_SIZE]
    }

    fn all_labels(&self) -> Vec<Label> {
        let mut labels = vec![Label::NONE; self.flat.nodes.len() / NODE_SIZE];
        for node in (0..self.flat.nodes.len()).step_by(NODE_SIZE) {
            let mut cursor = self.flat.first_in_field(self.portable(), node, NONE);
            while cursor.child != NONE {
                labels[cursor.child / NODE_SIZE] = Label(cursor.label as u32);
                cursor = self.flat.next_in_field(self.portable(), cursor, NONE);
            }
        }
        labels
    }

    pub fn position(&self, offset: usize) -> Position {
        let window = self.grammar.window(self.input);
        let landmarks = self.landmarks.get_or_init(|| {
            (0..=window.bytes.len()).step_by(LANDMARK_DISTANCE).map(|at| window.position(at)).collect()
        });
        let at = offset.saturating_sub(window.offset);
        landmarks[at / LANDMARK_DISTANCE].after(window.bytes, at - at % LANDMARK_DISTANCE..at)
    }
}
