//! Chores of the cfg5 project.

mod bench;
mod bootstrap;
mod suites;

use std::path::PathBuf;

use clap::Parser;

#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Measure our parsers beside their peers
    Bench(bench::Options),
    /// Build a gen whose front end is grammar.cfg5, and compare it with the usual one
    Bootstrap,
    /// Run public test suites through gex and every language
    Suites {
        /// The folder that has `json-suite/accept` and `json-suite/reject`
        data: PathBuf,
    },
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(options) => bench::run(&options),
        Task::Bootstrap => bootstrap::check(),
        Task::Suites { data } => suites::run(&data),
    }
}
