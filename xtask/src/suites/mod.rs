//! `cargo xtask suites`: the example grammars against public test suites and other parsers.

mod csv;
mod job;
mod lua;
mod memory;
mod mutation;
mod public;
mod xml;

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::Args;

use self::job::Job;

#[derive(Args)]
pub struct Options {
    /// The folder that has `json-suite` and `toml-suite`; without it, those two jobs are skipped
    data: Option<PathBuf>,
    /// Only these jobs
    #[arg(long, value_name = "JOB", num_args = 1.., value_parser = JOBS.map(|(name, _)| name))]
    only: Vec<String>,
    /// How many inputs to make up for each of Lua, XML and CSV
    #[arg(long, value_name = "N", default_value_t = 400, value_parser = clap::value_parser!(u32).range(200..))]
    mutations: u32,
    /// Another seed makes up other inputs
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Leave out the emitted parsers
    #[arg(long)]
    gex_only: bool,
}

type Check = fn(&mut Job) -> Result<()>;

/// Each is named after its folder in `examples`.
const JOBS: [(&str, Check); 5] = [
    ("json", public::check),
    ("toml", public::check),
    ("lua", lua::check),
    ("xml", xml::check),
    ("csv", csv::check),
];

pub fn run(options: &Options) -> Result<()> {
    let (mut passed, mut failed) = (0, 0);
    for (name, check) in JOBS {
        if options.only.is_empty() || options.only.iter().any(|only| only == name) {
            let (start, mut job) = (Instant::now(), Job::new(name, options)?);
            check(&mut job)?;
            println!("{name}: {} passed, {} failed, in {:.0?}", job.passed, job.failed, start.elapsed());
            passed += job.passed;
            failed += job.failed;
        }
    }
    println!("suites: {passed} passed, {failed} failed");
    ensure!(passed > 0 && failed == 0, "the suites did not pass");
    Ok(())
}
