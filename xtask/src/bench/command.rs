//! Runs the tools and the contestants.

use std::process::Command;

use anyhow::{Context, Result, ensure};

/// What a command prints, if it succeeds.
pub fn output(command: &mut Command) -> Result<String> {
    let advice =
        "on Debian, install flex bison re2c lemon antlr4 javacc jflex cup liblua5.4-dev default-jdk-headless";
    let output = command.output().with_context(|| format!("cannot run {command:?}; {advice}"))?;
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    ensure!(output.status.success(), "{command:?} failed:\n{stdout}{stderr}");
    Ok(stdout.into())
}
