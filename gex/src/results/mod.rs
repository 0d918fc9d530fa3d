//! What a parse gives its caller: events for a listener, a tree, or an error.

pub mod error;
pub mod field_tables;
pub mod listener;
pub mod rule;
pub mod runtime_grammar;
pub mod runtime_tables;
pub mod token;
pub mod tree;
pub mod tree_reader;
