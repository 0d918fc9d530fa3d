//! What is particular to the LR method: its automaton, and a parse by shifts and reductions.

pub mod automaton;
mod forest;
pub mod moment;
pub mod record;
