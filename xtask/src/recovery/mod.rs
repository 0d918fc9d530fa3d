//! `cargo xtask recovery`: how well and how fast parsers recover from errors.

mod keep;
mod languages;
mod ours;
mod quality;
mod slips;

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use self::languages::{LANGUAGES, Language};

#[derive(Args)]
pub struct Options {
    /// The folder that has `json-bench`; without it, real JSON is skipped
    data: Option<PathBuf>,
    /// How many damaged files for each language and number of slips
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,
    /// Another seed makes other slips
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Only these languages
    #[arg(long, value_name = "LANGUAGE", num_args = 1.., value_parser = LANGUAGES.map(|language| language.name))]
    only: Vec<String>,
    /// Leave out grmtools and tree-sitter
    #[arg(long)]
    no_peers: bool,
    /// Write each file that we miss or do not restore to this folder, with a note of its slips
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
}

impl Options {
    fn languages(&self) -> impl Iterator<Item = &'static Language> {
        LANGUAGES
            .iter()
            .filter(|language| self.only.is_empty() || self.only.iter().any(|only| only == language.name))
    }
}

pub fn run(options: &Options) -> Result<()> {
    quality::measure(options)
}
