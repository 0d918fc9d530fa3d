//! The names that a grammar gives to the nodes of its trees and to their children.

use bincode::{Decode, Encode};

use super::RuleId;

/// What `@node(Name)` and `X@name` say. Nothing here bears on the language.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode)]
pub struct TreeNames {
    /// Sorted by rule. Only a numbered rule has one.
    pub nodes: Vec<(RuleId, String)>,
    /// Sorted by rule and position in its body. Only a terminal or a written nonterminal has one.
    pub fields: Vec<((RuleId, u32), String)>,
}

impl TreeNames {
    /// The written name of the node that `rule` makes.
    pub fn node(&self, rule: RuleId) -> Option<&str> {
        find(&self.nodes, rule)
    }

    /// The written field of the symbol at `position` in the body of `rule`. Actions count as positions.
    pub fn field(&self, rule: RuleId, position: usize) -> Option<&str> {
        find(&self.fields, (rule, u32::try_from(position).ok()?))
    }
}

fn find<K: Copy + Ord>(sorted: &[(K, String)], key: K) -> Option<&str> {
    let index = sorted.binary_search_by_key(&key, |entry| entry.0).ok()?;
    Some(&sorted[index].1)
}
