//! `cargo xtask bench`: our parsers beside their peers, in one run.

pub mod command;
mod compilation;
pub mod contestants;
pub mod inputs;
mod pipes;
mod processes;
pub mod race;
pub mod recipes;
pub mod report;
mod trees;
mod writer;

use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use cfg5_tests::repository;
use clap::Args;

use self::contestants::Builder;
use self::inputs::Input;

#[derive(Args)]
pub struct Options {
    /// The folder with canada.json, twitter.json and citm_catalog.json
    #[arg(long, value_name = "DIR", default_value = "../shared/data/json-bench")]
    json: PathBuf,
    /// Rounds are interleaved, so that a noisy spell does not fall on one contestant
    #[arg(long, default_value_t = 5)]
    rounds: usize,
    /// Only the contestants whose names contain one of these; leaves out the other measurements
    #[arg(long, value_name = "WORD", num_args = 1..)]
    only: Vec<String>,
    /// Leave out the contestants whose names contain one of these, except from the races between trees
    #[arg(long, value_name = "WORD", num_args = 1..)]
    skip: Vec<String>,
    /// Only these inputs, and the contestants for them; leaves out the other measurements
    #[arg(long, value_name = "NAME", num_args = 1.., value_parser = inputs::NAMES)]
    inputs: Vec<String>,
    /// Only the table for pipes
    #[arg(long, conflicts_with_all = ["only", "skip", "inputs"])]
    pipes: bool,
    /// Only the tables for trees, and for the size and compile time of emitted parsers
    #[arg(long, conflicts_with_all = ["only", "skip", "pipes"])]
    trees: bool,
}

pub fn run(options: &Options) -> Result<()> {
    let folder = repository().join("target/bench");
    fs::create_dir_all(&folder)?;
    if options.pipes {
        return pipes::compare(&Builder::new(&folder)?, &options.json, options.rounds);
    }
    let chosen = |name: &str| options.inputs.is_empty() || options.inputs.iter().any(|input| input == name);
    let inputs = inputs::prepare(&options.json, &folder, &chosen)?;
    let builder = Builder::new(&folder)?;
    if options.trees {
        return measure_trees(&builder, &inputs, options);
    }
    let wanted = |name: &str, workload: &str| {
        inputs.iter().any(|input| input.workload == workload)
            && (options.only.is_empty() || options.only.iter().any(|word| name.contains(word)))
            && !options.skip.iter().any(|word| name.contains(word))
    };
    let contestants = builder.contestants(&wanted)?;
    let rates = race::run(&contestants, &inputs, options.rounds)?;
    report::print(&contestants, &inputs, &rates);
    if options.only.is_empty() && options.inputs.is_empty() {
        measure_trees(&builder, &inputs, options)?;
        processes::scaling(&builder, options.rounds)?;
        pipes::compare(&builder, &options.json, options.rounds)?;
        processes::start_and_memory(&builder)?;
    }
    Ok(())
}

fn measure_trees(builder: &Builder, inputs: &[Input], options: &Options) -> Result<()> {
    trees::emitted(builder, inputs, options.rounds)?;
    trees::gex(builder, inputs, options.rounds)?;
    if options.inputs.is_empty() {
        compilation::size_and_time(builder, options.rounds)?;
    }
    Ok(())
}
