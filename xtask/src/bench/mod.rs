//! `cargo xtask bench`: our parsers beside their peers, in one run.
//!
//! A contestant is a program that, given `FILE REPS`, parses the file in memory that many times and
//! prints what it counted and its best MB/s.

mod contestants;
mod inputs;
mod processes;
mod report;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use cfg5_tests::repository;
use clap::Args;

use self::contestants::{Builder, Contestant};
use self::inputs::Input;

/// How long one measurement aims to take.
const SECONDS: f64 = 0.25;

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
    /// Only these inputs, and the contestants for them; leaves out the other measurements
    #[arg(long, value_name = "NAME", num_args = 1.., value_parser = inputs::NAMES)]
    inputs: Vec<String>,
}

/// The best MB/s, by contestant and input.
type Rates = BTreeMap<(String, String), f64>;

pub fn run(options: &Options) -> Result<()> {
    let folder = repository().join("target/bench");
    fs::create_dir_all(&folder)?;
    let chosen = |name: &str| options.inputs.is_empty() || options.inputs.iter().any(|input| input == name);
    let inputs = inputs::prepare(&options.json, &folder, &chosen)?;
    let wanted = |name: &str, workload: &str| {
        inputs.iter().any(|input| input.workload == workload)
            && (options.only.is_empty() || options.only.iter().any(|word| name.contains(word)))
    };
    let builder = Builder::new(&folder)?;
    let contestants = builder.contestants(&wanted)?;
    let rates = race(&contestants, &inputs, options.rounds)?;
    report::print(&contestants, &inputs, &rates);
    if options.only.is_empty() && options.inputs.is_empty() {
        processes::scaling(&builder, options.rounds)?;
        processes::start_and_memory(&builder)?;
    }
    Ok(())
}

fn race(contestants: &[Contestant], inputs: &[Input], rounds: usize) -> Result<Rates> {
    let (mut rates, mut counts) = (Rates::new(), BTreeMap::new());
    for round in 1..=rounds {
        eprintln!("round {round} of {rounds}");
        for input in inputs {
            for Contestant { name, command, .. } in
                contestants.iter().filter(|contestant| contestant.workload == input.workload)
            {
                let best = rates.entry((name.clone(), input.name.into())).or_default();
                let (count, rate) = measure(command, &input.path, *best)?;
                let expected = *counts.entry(input.name).or_insert(input.count.unwrap_or(count));
                ensure!(count == expected, "{name} counts {count} in {}, not {expected}", input.name);
                *best = best.max(rate);
            }
        }
    }
    Ok(rates)
}

/// The count and the best MB/s, of as many repetitions as fill the time at about `rate`.
fn measure(command: &[String], file: &Path, rate: f64) -> Result<(u64, f64)> {
    let repetitions = ((rate * 1e6 * SECONDS / fs::metadata(file)?.len() as f64) as u64).max(10);
    let printed =
        output(Command::new(&command[0]).args(&command[1..]).arg(file).arg(repetitions.to_string()))?;
    let (count, rate) =
        printed.trim().split_once(' ').with_context(|| format!("{command:?} printed {printed:?}"))?;
    Ok((count.parse()?, rate.parse()?))
}

/// What a command prints, if it succeeds.
fn output(command: &mut Command) -> Result<String> {
    let advice =
        "on Debian, install flex bison re2c lemon antlr4 javacc jflex cup liblua5.4-dev default-jdk-headless";
    let output = command.output().with_context(|| format!("cannot run {command:?}; {advice}"))?;
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    ensure!(output.status.success(), "{command:?} failed:\n{stdout}{stderr}");
    Ok(stdout.into())
}
