//! Chores of the cfg5 project.

mod suites;

use std::path::PathBuf;

use clap::Parser;

#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Run public test suites through gex and every language
    Suites {
        /// The folder that has `json-suite/accept` and `json-suite/reject`
        data: PathBuf,
    },
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Suites { data } => suites::run(&data),
    }
}
