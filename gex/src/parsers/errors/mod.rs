//! Turns the state in which a machine failed into a message.

pub mod brackets;
pub mod last_text;
pub mod wording;
