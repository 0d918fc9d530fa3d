//! Times the contestants.
//!
//! A contestant is a program that, given `FILE REPS`, parses the file in memory that many times and
//! prints what it counted and its best MB/s.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::command::output;
use super::contestants::Contestant;
use super::inputs::Input;

/// How long one measurement aims to take.
const SECONDS: f64 = 0.25;

/// The best MB/s, by contestant and input.
pub type Rates = BTreeMap<(String, String), f64>;

pub fn run(contestants: &[Contestant], inputs: &[Input], rounds: usize) -> Result<Rates> {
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
pub fn measure(command: &[String], file: &Path, rate: f64) -> Result<(u64, f64)> {
    let repetitions = ((rate * 1e6 * SECONDS / fs::metadata(file)?.len() as f64) as u64).max(10);
    let printed =
        output(Command::new(&command[0]).args(&command[1..]).arg(file).arg(repetitions.to_string()))?;
    let (count, rate) =
        printed.trim().split_once(' ').with_context(|| format!("{command:?} printed {printed:?}"))?;
    Ok((count.parse()?, rate.parse()?))
}
