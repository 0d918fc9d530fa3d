//! Records a parse, once, for the page to step through.

mod forest;
pub mod lr;
mod recorder;
pub mod top_down;

pub use recorder::{Action, Record};
