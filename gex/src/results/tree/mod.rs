//! The derivation tree, flat in one vector so that no depth can overflow the call stack.

mod bottom_up;
mod building;
mod node;
mod stored;
mod whole;

pub(crate) use bottom_up::{Forest, build_bottom_up};
pub(crate) use building::{Builder, build, finish, has_root};
pub use node::Node;
pub use whole::Tree;
