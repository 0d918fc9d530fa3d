//! Builds a tree from the moves of the LR machine, with the builder of the shared runtime.

use cfg5_portable::grammar::Grammar;
use cfg5_portable::tree::builder::{LARGEST_WORD, TreeBuilder};
use cfg5_portable::tree::nodes::NODE_SIZE;

use super::building::{finish, has_root};
use super::whole::Tree;
use crate::results::runtime_grammar::RuntimeGrammar;

/// `None` if `parse` fails or the tree cannot be built. A parse with events then finds the reason.
pub(crate) fn build_bottom_up<'a>(
    grammar: &'a RuntimeGrammar,
    input: &'a [u8],
    is_lossless: bool,
    parse: impl FnOnce(&mut Forest) -> Option<()>,
) -> Option<Tree<'a>> {
    let mut forest = Forest::new(grammar, input.len())?;
    parse(&mut forest)?;
    forest.into_tree(grammar, input, is_lossless)
}

pub(crate) struct Forest<'a> {
    productions: &'a Grammar,
    pub tree: TreeBuilder,
    /// How many symbols on top of the stack have neither a token nor a node.
    bare_symbols: usize,
    reductions: u64,
}

impl<'g> Forest<'g> {
    /// `None` under another method than `lr`, and if an input of this length is too large.
    pub fn new(grammar: &'g RuntimeGrammar, length: usize) -> Option<Self> {
        let productions = grammar.tree_reader().productions.as_ref()?;
        (length as u64 <= LARGEST_WORD).then_some(())?;
        let mut forest = Self { productions, tree: TreeBuilder::default(), bare_symbols: 0, reductions: 0 };
        forest.tree.reserve(productions, length);
        Some(forest)
    }

    pub fn into_tree<'a>(
        self,
        grammar: &'a RuntimeGrammar,
        input: &'a [u8],
        is_lossless: bool,
    ) -> Option<Tree<'a>> {
        let Self { productions, mut tree, .. } = self;
        (tree.join_forest(productions, input.len()) && has_root(&tree.flat, productions)).then_some(())?;
        finish(grammar, input, is_lossless, tree)
    }

    #[inline(always)]
    pub fn shift(&mut self, terminal: usize, start: usize, end: usize) {
        self.bare_symbols = 0;
        self.tree.shift(terminal, start, end);
    }

    /// The stack has `length` symbols to pop. `None` if the builder cannot take the reduction.
    #[inline(always)]
    pub fn reduce(&mut self, production: usize, length: usize) -> Option<()> {
        self.reductions += 1;
        (self.reductions <= LARGEST_WORD / NODE_SIZE as u64).then_some(())?;
        if length > self.bare_symbols {
            self.bare_symbols = 0;
        } else if self.productions.production_kind[production] == 0 {
            self.bare_symbols = self.bare_symbols + 1 - length;
        } else {
            // The builder takes a node of several symbols to have children.
            (length < 2).then_some(())?;
            self.bare_symbols = 0;
        }
        self.tree.reduce(self.productions, production);
        Some(())
    }
}
