//! Chores of the cfg5 project.

mod bench;
mod bootstrap;
mod packages;
mod recovery;
mod suites;

use clap::Parser;

#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Measure our parsers beside their peers
    Bench(bench::Options),
    /// Build a gen whose front end is grammar.cfg5, and compare it with the usual one
    Bootstrap,
    /// Measure how well and how fast parsers recover from errors
    Recovery(recovery::Options),
    /// Hold the example grammars against public test suites and other parsers, in gex and every language
    Suites(suites::Options),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(options) => bench::run(&options),
        Task::Bootstrap => bootstrap::check(),
        Task::Recovery(options) => recovery::run(&options),
        Task::Suites(options) => suites::run(&options),
    }
}
