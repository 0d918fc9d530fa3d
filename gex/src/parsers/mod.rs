//! The parsing methods, and what they share.

pub mod common;
pub mod errors;
pub mod general;
pub mod lr;
pub mod predictive;
pub mod regulation;
