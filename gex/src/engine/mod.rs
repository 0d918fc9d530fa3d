//! The predictive engine.
//!
//! [`program`] turns rules into code for the [`machine`], whose return stack is the top of the
//! sentential form. Only nonterminals that regulation can see, and what lies between them, go into
//! the [`form`], where a rewrite at any depth is cheap. For speed, the machine mostly runs fused
//! [`moves`] and [`shortcuts`].

mod context;
mod diagnose;
mod form;
mod machine;
mod marks;
mod moves;
pub mod paths;
mod plan;
pub mod program;
mod regulated;
pub mod shortcuts;
mod sprint;

pub(crate) use self::machine::Machine;
pub(crate) use self::plan::Plan;
