//! Races between trees, each in one process.
//!
//! A race is a program that, given `FILE TURNS`, prints a line for each contestant. Tabs part its name, what it
//! counted, its best MB/s, and its memory per byte of input.

use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use super::command::output;
use super::contestants::Builder;
use super::inputs::Input;
use super::recipes;
use super::report::{header, row};

/// A turn is much shorter than a round between processes.
const TURNS_PER_ROUND: usize = 4;

/// Ours, and the peer that it is compared with.
const RATIOS: &[(&str, &str)] = &[
    ("cfg5 Rust", "simd-json tape"),
    ("cfg5 C", "simd-json tape"),
    ("cfg5 Rust", "serde_json::Value"),
    ("cfg5 C", "serde_json::Value"),
    ("cfg5 Rust", "full_moon"),
    ("cfg5 Rust", "tree-sitter"),
    ("cfg5 Rust, lossless", "full_moon"),
    ("cfg5 Java", "ANTLR"),
];

struct Outcome {
    contestant: String,
    input: &'static str,
    count: u64,
    rate: f64,
    memory: String,
}

/// Emitted parsers beside their peers.
pub fn emitted(builder: &Builder, inputs: &[Input], rounds: usize) -> Result<()> {
    let mut outcomes = Vec::new();
    for entry in recipes::tree_races() {
        if inputs.iter().any(|input| input.workload == entry.workload) {
            let command = builder.contestant(&entry)?.command;
            for input in inputs.iter().filter(|input| input.workload == entry.workload) {
                outcomes.extend(race(&command, input, rounds)?);
            }
        }
    }
    agree(&outcomes)?;
    if !outcomes.is_empty() {
        print(&outcomes);
    }
    Ok(())
}

/// A tree by `gex` beside its check.
pub fn gex(builder: &Builder, inputs: &[Input], rounds: usize) -> Result<()> {
    let mut rows = Vec::new();
    for input in inputs {
        for entry in recipes::gex_races().iter().filter(|entry| entry.workload == input.workload) {
            let outcomes = race(&builder.contestant(entry)?.command, input, rounds)?;
            agree(&outcomes)?;
            let [check, tree] = &outcomes[..] else { bail!("a race of gex has two contestants") };
            rows.push([
                entry.name.replacen("gex", input.name, 1),
                format!("{:.0}", check.rate),
                format!("{:.0}", tree.rate),
                format!("{:.2}", tree.rate / check.rate),
                tree.memory.clone(),
            ]);
        }
    }
    header(&["gex, on"], &["check, MB/s", "tree, MB/s", "ratio", "the tree's peak bytes per input byte"]);
    rows.into_iter().for_each(row);
    Ok(())
}

fn race(command: &[String], input: &Input, rounds: usize) -> Result<Vec<Outcome>> {
    eprintln!("racing trees of {}", input.name);
    let turns = (rounds * TURNS_PER_ROUND).max(1);
    let printed =
        output(Command::new(&command[0]).args(&command[1..]).arg(&input.path).arg(turns.to_string()))?;
    let outcome = |line: &str| {
        let [contestant, count, rate, memory] = line.split('\t').collect::<Vec<_>>()[..] else { return None };
        Some(Outcome {
            contestant: contestant.into(),
            input: input.name,
            count: count.parse().ok()?,
            rate: rate.parse().ok()?,
            memory: memory.into(),
        })
    };
    printed
        .lines()
        .map(|line| outcome(line).with_context(|| format!("{command:?} printed {line:?}")))
        .collect()
}

fn agree(outcomes: &[Outcome]) -> Result<()> {
    for Outcome { contestant, input, count, .. } in outcomes {
        for other in outcomes.iter().filter(|other| other.input == *input) {
            ensure!(
                other.count == *count,
                "in {input}, {contestant} counts {count}, but {} counts {}",
                other.contestant,
                other.count
            );
        }
    }
    Ok(())
}

fn print(outcomes: &[Outcome]) {
    let inputs = distinct(outcomes.iter().map(|outcome| outcome.input));
    let contestants = distinct(outcomes.iter().map(|outcome| outcome.contestant.as_str()));
    let find = |contestant: &str, input: &str| {
        outcomes.iter().find(|outcome| outcome.contestant == contestant && outcome.input == input)
    };
    let table = |title: &str, cell: fn(&Outcome) -> String| {
        header(&[title], &inputs);
        for contestant in &contestants {
            let cells = inputs.iter().map(|input| find(contestant, input).map(cell).unwrap_or_default());
            row([contestant.to_string()].into_iter().chain(cells));
        }
    };
    table("tree, MB/s", |outcome| format!("{:.0}", outcome.rate));
    header(&["speed of a tree by", "divided by that of"], &inputs);
    for &(ours, peer) in RATIOS {
        let ratio = |input: &&str| Some(format!("{:.2}", find(ours, input)?.rate / find(peer, input)?.rate));
        let ratios: Vec<_> = inputs.iter().map(ratio).collect();
        if ratios.iter().any(Option::is_some) {
            row([ours.into(), peer.into()]
                .into_iter()
                .chain(ratios.into_iter().map(Option::unwrap_or_default)));
        }
    }
    table("peak bytes per input byte", |outcome| outcome.memory.clone());
}

/// In the order in which they first come.
fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut distinct = Vec::new();
    for name in names {
        if !distinct.contains(&name) {
            distinct.push(name);
        }
    }
    distinct
}
