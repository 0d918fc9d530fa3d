//! What recovery costs on a large correct file, and on the same with one error near its end.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use cfg5_gex::Grammar;

use super::programs::Programs;
use super::{Options, ours};
use crate::bench::inputs::Input;
use crate::bench::race;

pub const COLUMNS: [&str; 6] = [
    "MB",
    "without recovery, ms",
    "with it, ms",
    "with it and an error, ms",
    "with / without",
    "error / correct",
];
const ROUNDS: usize = 5;
/// Enough that the start of a process does not count.
const PROCESS_BYTES: usize = 20_000_000;
/// The error is at least so many tokens before the end.
const TOKENS_AFTER: usize = 50;

/// The seconds of one run, given its command, its file, whether it recovers, and whether the file is wrong.
type Timer = fn(&[String], &Path, bool, bool) -> Result<f64>;

pub fn rows(
    input: &Input,
    grammar: &Grammar,
    programs: &Programs,
    folder: &Path,
    options: &Options,
) -> Result<Vec<Vec<String>>> {
    eprintln!("timing {}", input.name);
    let correct = fs::read_to_string(&input.path)?;
    let wrong = with_late_error(&correct, grammar)?;
    let copies = if options.quick { 2 } else { PROCESS_BYTES.div_ceil(correct.len()) };
    let write = |name: &str, text: &str| -> Result<PathBuf> {
        let path = folder.join(format!("recovery-{name}.txt"));
        fs::write(&path, text)?;
        Ok(path)
    };
    let joined = |last: &str| {
        let parts = [vec![&*correct; copies - 1], vec![last]].concat();
        if input.workload == "json" { format!("[{}]", parts.join(",")) } else { parts.concat() }
    };
    let single = [input.path.clone(), write("wrong", &wrong)?];
    let large = [write("large", &joined(&correct))?, write("large-wrong", &joined(&wrong))?];
    let contestants: [(_, _, _, Timer); 4] = [
        ("gex library", &programs.library, &single, in_memory),
        ("emitted Rust", &programs.emitted_rust, &single, in_memory),
        ("gex process", &programs.gex, &large, whole_process),
        ("emitted C process", &programs.emitted_c, &large, whole_process),
    ];
    let mut rows = Vec::new();
    for (name, command, files, timer) in contestants {
        let mut best = [f64::MAX; 3];
        for _ in 0..if options.quick { 1 } else { ROUNDS } {
            for (time, (recovers, is_wrong)) in
                best.iter_mut().zip([(false, false), (true, false), (true, true)])
            {
                *time = time.min(timer(command, &files[usize::from(is_wrong)], recovers, is_wrong)?);
            }
        }
        let megabytes = fs::metadata(&files[0])?.len() as f64 / 1e6;
        let mut cells = vec![input.name.into(), name.into(), format!("{megabytes:.1}")];
        cells.extend(best.map(|seconds| format!("{:.2}", seconds * 1e3)));
        cells.extend([best[1] / best[0], best[2] / best[1]].map(|ratio| format!("{ratio:.2}")));
        rows.push(cells);
    }
    Ok(rows)
}

/// Without the last token, some way before the end, that cannot be spared.
fn with_late_error(text: &str, grammar: &Grammar) -> Result<String> {
    let tokens = Vec::from_iter(ours::tokens(&grammar.tree(text)?).map(|token| token.span()));
    let late = tokens.iter().rev().skip(TOKENS_AFTER);
    let mut damaged = late.map(|token| [&text[..token.start], " ", &text[token.end..]].concat());
    damaged.find(|text| grammar.check(text).is_err()).context("no token is needed")
}

fn in_memory(command: &[String], file: &Path, recovers: bool, is_wrong: bool) -> Result<f64> {
    let command = [command, &[if recovers { "recover" } else { "tree" }.into()]].concat();
    let (errors, rate) = race::measure(&command, file, 0.0)?;
    ensure!(errors == u64::from(is_wrong), "{command:?} finds {errors} errors in {}", file.display());
    Ok(fs::metadata(file)?.len() as f64 / rate / 1e6)
}

fn whole_process(command: &[String], file: &Path, recovers: bool, is_wrong: bool) -> Result<f64> {
    let mut process = Command::new(&command[0]);
    process.args(&command[1..]).arg(file).args(recovers.then_some("--recover"));
    let start = Instant::now();
    let output = cfg5_tests::run(&mut process, b"");
    let seconds = start.elapsed().as_secs_f64();
    ensure!(
        output.exit == if is_wrong { 2 } else { 0 },
        "{process:?} exits {}\n{}",
        output.exit,
        output.stderr
    );
    Ok(seconds)
}
