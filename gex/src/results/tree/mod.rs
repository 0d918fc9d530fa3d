//! The derivation tree, flat in one vector so that no depth can overflow the call stack.

mod building;
mod node;
mod stored;
mod whole;

pub(crate) use building::build;
pub use node::Node;
pub use whole::Tree;
