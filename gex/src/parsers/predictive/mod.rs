//! The predictive method.
//!
//! [`program`] turns rules into code for the [`machine`], whose return stack is the top of the
//! sentential form. Only nonterminals that regulation can see, and what lies between them, go into
//! the [`sentential_form`], where a rewrite at any depth is cheap. For speed, the machine mostly runs
//! [`superinstructions`] and [`shortcuts`].

mod diagnose;
mod fast_path;
mod machine;
mod occurrences;
pub mod paths;
mod plan;
pub mod program;
mod regulated;
mod rule_marks;
mod sentential_form;
pub mod shortcuts;
mod superinstructions;
mod viable_terminals;

pub(crate) use self::machine::Machine;
pub(crate) use self::plan::Plan;
