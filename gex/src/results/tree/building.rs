//! Builds a tree from the events of a parse, with the builder of the shared runtime.

use std::ops::Range;

use cfg5_portable::errors::messages::large_tree_message;
use cfg5_portable::grammar::Grammar;
use cfg5_portable::scanner::automaton::Scanner;
use cfg5_portable::tree::builder::{LARGEST_WORD, TreeBuilder};
use cfg5_portable::tree::nodes::{FlatTree, is_rule_kind};

use super::whole::Tree;
use crate::input::Window;
use crate::results::error::{Error, ErrorKind};
use crate::results::listener::{Listener, Stop};
use crate::results::rule::Rule;
use crate::results::runtime_grammar::RuntimeGrammar;
use crate::results::token::Token;

pub(crate) fn build<'a>(
    grammar: &'a RuntimeGrammar,
    input: &'a [u8],
    is_lossless: bool,
    parse: impl FnOnce(&mut Builder) -> Result<(), Error>,
) -> Result<Tree<'a>, Error> {
    let too_large = || {
        let message = String::from_utf8_lossy(&large_tree_message()).into();
        Error::at(ErrorKind::Limit, &Window::whole(input), 0..0, message)
    };
    if input.len() as u64 > LARGEST_WORD {
        return Err(too_large());
    }
    let portable = &grammar.tree_reader().portable;
    let mut builder = Builder::new(grammar, input.len());
    parse(&mut builder)
        .map_err(|error| if error.kind() == ErrorKind::Stopped { too_large() } else { error })?;
    if !has_root(&builder.tree.flat, portable) {
        let message = "the binary grammar is damaged: no numbered rule derives the input".into();
        return Err(Error::at(ErrorKind::Conflict, &grammar.window(input), 0..0, message));
    }
    finish(grammar, input, is_lossless, builder.tree).ok_or_else(too_large)
}

/// Takes nodes that are in pre-order. `None` if the tree is too large.
pub(crate) fn finish<'a>(
    grammar: &'a RuntimeGrammar,
    input: &'a [u8],
    is_lossless: bool,
    mut tree: TreeBuilder,
) -> Option<Tree<'a>> {
    let portable = &grammar.tree_reader().portable;
    tree.keeps_ignored = is_lossless;
    let fits = tree.finish(portable, input.len()) && tree.fill_gaps(portable, &mut Scanner::default(), input);
    fits.then(|| Tree::new(grammar, input, tree.flat))
}

/// Only forged tables accept without one node that holds all the others.
pub(crate) fn has_root(flat: &FlatTree, grammar: &Grammar) -> bool {
    !flat.nodes.is_empty()
        && is_rule_kind(grammar, flat.kind(grammar, 0))
        && flat.after(grammar, 0) == flat.nodes.len()
}

pub(crate) struct Builder<'a> {
    grammar: &'a Grammar,
    pub tree: TreeBuilder,
}

impl<'a> Builder<'a> {
    /// For an input of this length.
    pub fn new(grammar: &'a RuntimeGrammar, length: usize) -> Self {
        let mut builder = Self { grammar: &grammar.tree_reader().portable, tree: TreeBuilder::default() };
        builder.tree.reserve(builder.grammar, length);
        builder
    }

    #[inline(always)]
    fn check_size(&self) -> Result<(), Stop> {
        u32::try_from(self.tree.flat.nodes.len())?;
        Ok(())
    }
}

impl Listener for Builder<'_> {
    const RULES: bool = true;

    #[inline(always)]
    fn token(&mut self, token: Token) -> Result<(), Stop> {
        let Range { start, end } = token.span();
        self.tree.add_leaf(token.lexeme.terminal.index(), start, end);
        Ok(())
    }

    #[inline(always)]
    fn enter(&mut self, rule: Rule, offset: usize) -> Result<(), Stop> {
        self.check_size()?;
        self.tree.open_rule(self.grammar.invalid + rule.id.index(), offset);
        Ok(())
    }

    #[inline(always)]
    fn exit(&mut self, _: Rule) -> Result<(), Stop> {
        self.check_size()?;
        self.tree.close_rule(self.grammar);
        Ok(())
    }
}
