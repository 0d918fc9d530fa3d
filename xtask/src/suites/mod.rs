//! `cargo xtask suites`: the example grammars against public test suites and other parsers.

mod csv;
mod job;
mod lua;
mod lua_trees;
mod memory;
pub mod mutation;
mod public;
mod xml;

use std::time::Instant;

use anyhow::{Result, ensure};
use clap::Args;

use self::job::{Job, Settings};

#[derive(Args)]
pub struct Options {
    /// Only these jobs
    #[arg(long, value_name = "JOB", num_args = 1.., value_parser = JOBS.map(|(name, _)| name))]
    only: Vec<String>,
    #[command(flatten)]
    settings: Settings,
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
            let (start, mut job) = (Instant::now(), Job::new(name, &options.settings)?);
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
