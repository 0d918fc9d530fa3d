//! The parts that the predictive and the LR machine both have.

pub mod actions;
pub mod lazy_table;
pub mod loop_guard;
pub mod outcome;
pub mod stack_memo;
