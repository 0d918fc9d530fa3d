//! The built-in language interfaces: the folders beside this crate's source, as constants.
//!
//! For `cfg5-gen` alone. It changes without notice.

#![doc(hidden)]

/// The files of one folder.
pub struct Interface {
    pub name: &'static str,
    /// Each file's name and text.
    pub files: &'static [(&'static str, &'static str)],
}

/// The first is the default.
pub const INTERFACES: &[Interface] = include!(concat!(env!("OUT_DIR"), "/interfaces.rs"));

/// The templates for BISON--.
pub const BMM: Interface = include!(concat!(env!("OUT_DIR"), "/bmm.rs"));
