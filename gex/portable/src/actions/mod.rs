//! What a parse does: stacks, funcs, outputs and the tree.

pub mod dispatch;
pub mod outputs;
pub mod tree;
