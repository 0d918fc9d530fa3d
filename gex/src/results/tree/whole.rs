//! A tree as a whole.

use std::fmt;

use cfg5_portable::tree::nodes::{FlatTree, NODE_SIZE};

use super::node::Node;
use super::stored::Stored;
use crate::results::runtime_grammar::RuntimeGrammar;

/// The derivation tree of an accepted input: a node per numbered rule and per token.
pub struct Tree<'a>(Stored<'a>);

impl<'a> Tree<'a> {
    pub(crate) fn new(grammar: &'a RuntimeGrammar, input: &'a [u8], flat: FlatTree) -> Self {
        Self(Stored::new(grammar, input, flat))
    }

    /// The node of the start symbol.
    pub fn root(&self) -> Node<'_> {
        Node { tree: &self.0, index: 0 }
    }

    /// Every node in pre-order, each with its depth below the root.
    pub fn walk(&self) -> impl Iterator<Item = (usize, Node<'_>)> {
        let (tree, mut open) = (&self.0, Vec::new());
        (0..tree.flat.nodes.len()).step_by(NODE_SIZE).map(move |index| {
            while open.pop_if(|after| *after <= index).is_some() {}
            open.push(tree.after(index));
            (open.len() - 1, Node { tree, index })
        })
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_list().entries(self.walk()).finish()
    }
}
