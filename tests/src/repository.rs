//! The project's own files.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The entries of a folder of the repository, in order.
pub fn entries(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(repository().join(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

pub fn grammars_below(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let grammars = |path: PathBuf| match path.is_dir() {
        true if path.ends_with("target") => Vec::new(),
        true => grammars_below(path),
        false => Vec::from_iter((path.extension() == Some(OsStr::new("cfg5"))).then_some(path)),
    };
    entries(folder).into_iter().flat_map(grammars).collect()
}

pub fn example_grammars() -> Vec<PathBuf> {
    grammars_below("examples")
}
