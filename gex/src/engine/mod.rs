//! The predictive engine.
//!
//! [`program`] turns rules into code for the [`machine`], whose return stack is the top of the
//! sentential form. Only nonterminals that regulation can see, and what lies between them, go into
//! the [`form`], where a rewrite at any depth is cheap. The [`regulator`] picks each step by the
//! [`guards`] of the rules. For speed, the machine mostly runs fused [`moves`] and [`shortcuts`].

mod context;
mod diagnose;
pub mod explain;
pub(crate) mod form;
pub mod guards;
pub(crate) mod machine;
pub(crate) mod moves;
pub mod paths;
pub mod program;
mod regulated;
pub mod regulator;
pub mod shortcuts;
mod sprint;
