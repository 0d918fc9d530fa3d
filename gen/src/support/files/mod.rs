//! Writes files without losing what was there.

mod links;
mod replacement;

pub use self::links::is_special;
#[cfg(feature = "cli")]
pub use self::links::resolve;
pub use self::replacement::{Replacement, make_folders};
