//! Records a parse, once, for the page to step through.

mod forest;
mod ignored;
pub mod lr;
mod nodes;
mod recorder;
pub mod top_down;

pub use ignored::add_ignored;
pub use recorder::{Action, RECORDED, Record};
