//! The predictive and LR machines.

pub mod contextual;
pub mod lr;
pub mod machine;
pub mod passes;
pub mod predictive;
pub mod stack_memo;
pub mod waiting;
