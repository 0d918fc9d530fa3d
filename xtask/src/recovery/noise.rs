//! Recovery from random bytes and random tokens, which must take linear time and bounded memory.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use cfg5_gex::Grammar;
use fastrand::Rng;

use super::{Options, ours};
use crate::bench::inputs::Input;
use crate::suites::mutation::pick;

pub const COLUMNS: [&str; 6] =
    ["MB", "ms", "peak MB", "ms on ten times as much", "peak MB", "ratio of times"];
/// Of address space, so it also counts what is only reserved.
pub const CAP_MEGABYTES: usize = 2_000;
const ROUNDS: usize = 3;
const TOKENS_TO_A_LINE: u32 = 10;

/// The tokens are drawn from those of `input`.
pub fn rows(
    input: &Input,
    grammar: &Grammar,
    library: &[String],
    folder: &Path,
    options: &Options,
) -> Result<Vec<Vec<String>>> {
    eprintln!("timing noise for {}", input.workload);
    let (size, rounds) = if options.quick { (10_000, 1) } else { (1_000_000, ROUNDS) };
    let mut random = Rng::with_seed(options.seed);
    let bytes = Vec::from_iter((0..10 * size).map(|_| random.u8(..)));
    let tokens = random_tokens(&fs::read(&input.path)?, grammar, 10 * size, &mut random)?;
    let (path, mut rows) = (folder.join("recovery-noise.txt"), Vec::new());
    for (kind, noise) in [("bytes", bytes), ("tokens", tokens)] {
        let mut cells = vec![input.workload.into(), kind.into(), (size as f64 / 1e6).to_string()];
        let mut times = Vec::new();
        for size in [size, 10 * size] {
            fs::write(&path, &noise[..size])?;
            match best(library, &path, rounds) {
                Ok((seconds, megabytes)) => {
                    times.push(seconds);
                    cells.extend([format!("{:.1}", seconds * 1e3), format!("{megabytes:.0}")]);
                }
                // That is a result too, and the other rows are still wanted.
                Err(error) => {
                    eprintln!("{}, {size} bytes of random {kind}: {error}", input.workload);
                    cells.extend(["fails".into(), String::new()]);
                }
            }
        }
        cells.push(if let [small, large] = times[..] {
            format!("{:.1}", large / small)
        } else {
            String::new()
        });
        rows.push(cells);
    }
    Ok(rows)
}

fn random_tokens(text: &[u8], grammar: &Grammar, size: usize, random: &mut Rng) -> Result<Vec<u8>> {
    let tokens = Vec::from_iter(ours::tokens(&grammar.tree(text)?).map(|token| token.span()));
    let mut noise = Vec::new();
    while noise.len() < size {
        noise.extend(&text[pick(&tokens, random).clone()]);
        noise.push(if random.u32(..TOKENS_TO_A_LINE) == 0 { b'\n' } else { b' ' });
    }
    Ok(noise)
}

/// The least seconds, and the most resident megabytes.
fn best(library: &[String], file: &Path, rounds: usize) -> Result<(f64, f64)> {
    let script = format!("ulimit -v {} && exec /usr/bin/time -f %M \"$@\"", CAP_MEGABYTES * 1_000_000 / 1024);
    let (mut seconds, mut kilobytes) = (f64::MAX, 0.0_f64);
    for _ in 0..rounds {
        let mut command = Command::new("sh");
        let output =
            cfg5_tests::run(command.args(["-c", &script, "sh"]).args(library).arg("once").arg(file), b"");
        seconds = seconds.min(output.stdout().trim().parse().context(output.stderr.clone())?);
        kilobytes = kilobytes.max(output.stderr.trim().parse()?);
    }
    Ok((seconds, kilobytes * 1.024e-3))
}
