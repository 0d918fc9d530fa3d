//! What a parse does: stacks, funcs and outputs.

pub mod dispatch;
pub mod outputs;
