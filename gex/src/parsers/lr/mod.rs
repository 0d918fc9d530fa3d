//! The LR method. Its machine runs an action as soon as every derivation that is still possible has it
//! next. Until then the action, and all that comes after it, is [`waiting`].

mod dense;
mod fast_path;
mod machine;
mod plan;
mod stack;
mod tree_path;
mod waiting;

pub(crate) use self::machine::LrMachine;
pub(crate) use self::plan::Plan;
