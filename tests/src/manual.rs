//! The README and the manual, as blocks of code.

use std::fs;
use std::path::{Path, PathBuf};

use crate::repository::{entries, repository};

pub struct Block {
    pub language: String,
    /// The file that the block shows, from `title=NAME`.
    pub file: Option<String>,
    pub text: String,
}

pub fn pages() -> Vec<PathBuf> {
    let mut pages = entries("docs");
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.push(repository().join("README.md"));
    pages
}

pub fn blocks(page: &Path) -> Vec<Block> {
    let block = |block: &str| {
        let (info, text) = block.split_once('\n').unwrap();
        let (language, file) =
            info.split_once(" title=").map_or((info, None), |(language, file)| (language, Some(file.into())));
        Block { language: language.into(), file, text: text.into() }
    };
    fs::read_to_string(page).unwrap().split("\n```").skip(1).step_by(2).map(block).collect()
}
