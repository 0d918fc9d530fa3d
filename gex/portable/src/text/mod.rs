//! Characters, lines and quotations.

pub mod position;
pub mod quoting;
pub mod unicode;
