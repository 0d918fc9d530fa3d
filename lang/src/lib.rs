//! The built-in language interfaces, which are the folders beside this source, and the runtime that they spell.
//!
//! For `cfg5-gen` alone. It changes without notice.

#![doc(hidden)]

pub mod neutral;

/// All of `cfg5-portable`, as it was lowered when this crate was built.
pub fn runtime() -> neutral::Program {
    let bytes = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.bin"));
    bincode::decode_from_slice(bytes, bincode::config::standard()).expect("the build script wrote it").0
}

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
