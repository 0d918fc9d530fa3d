//! What our library makes of a file.

use std::hash::{DefaultHasher, Hash, Hasher};

use cfg5_gex::{Grammar, Node, Tree};

/// What any parser makes of a file.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub errors: usize,
    /// A hash of the kinds of the repaired tokens, which only the same parser's can be compared with.
    pub kinds: u64,
}

/// Those that the parser has taken, or put in.
pub fn tokens<'a>(tree: &'a Tree) -> impl Iterator<Item = Node<'a>> {
    tree.walk().map(|(_, node)| node).filter(|node| node.rule().is_none() && !node.is_skipped())
}

pub fn outcome(grammar: &Grammar, text: &str) -> Result<Outcome, cfg5_gex::Error> {
    let (tree, errors) = grammar.recover(text)?;
    let mut kinds = DefaultHasher::new();
    tokens(&tree).for_each(|token| token.name().hash(&mut kinds));
    Ok(Outcome { errors: errors.len(), kinds: kinds.finish() })
}
