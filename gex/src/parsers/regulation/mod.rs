//! Which steps regulation allows, from how often each nonterminal occurs, and why it allows no other.

pub mod explain;
pub mod guards;
pub mod regulator;
