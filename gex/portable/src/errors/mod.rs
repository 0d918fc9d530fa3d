//! From a failed machine to a message.

pub mod brackets;
pub mod diagnosis;
pub mod expected;
pub mod messages;
pub mod notes;
pub mod report;
