//! `cargo xtask recovery`: how well and how fast parsers recover from errors.

mod keep;
mod languages;
mod noise;
mod ours;
mod parsers;
mod programs;
mod quality;
mod slips;
mod speed;
mod times;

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
    /// Instead, the tables for time: on one late error, and on random input
    #[arg(long, conflicts_with_all = ["count", "keep"])]
    times: bool,
    /// Only try those out, with unoptimised programs and less input
    #[arg(long, requires = "times")]
    quick: bool,
}

impl Options {
    fn languages(&self) -> impl Iterator<Item = &'static Language> {
        LANGUAGES
            .iter()
            .filter(|language| self.only.is_empty() || self.only.iter().any(|only| only == language.name))
    }
}

pub fn run(options: &Options) -> Result<()> {
    if options.times { speed::measure(options) } else { quality::measure(options) }
}
