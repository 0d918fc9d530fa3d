//! A CSV parser's memory must not grow with the number of rows.

use anyhow::{Context, Result, ensure};
use cfg5_tests::{Parser, Target};

const ROWS: usize = 1_000_000;
/// The address space of `gex`, code included. The table that it reads is larger.
const GEX_KILOBYTES: usize = 16_000;

pub fn stays_flat(parser: &Parser) -> Result<()> {
    if parser.target == Target::Gex { on_a_pipe(parser) } else { beyond_the_input(parser) }
}

fn on_a_pipe(gex: &Parser) -> Result<()> {
    let run = |flag| {
        let rows = format!("yes 'Ada Lovelace,\"to be, or not\",36' | head -n {ROWS}");
        gex.folder
            .shell(&format!("({rows}; echo Bob) | (ulimit -v {GEX_KILOBYTES} && {} {flag})", gex.command))
    };
    // Only a parser that got through every row can name the last.
    let last = format!("<stdin>:{}:", ROWS + 1);
    let output = run("");
    ensure!(output.exit == 2 && output.stderr.contains(&last), "exits {}\n{}", output.exit, output.stderr);
    ensure!(!run("--tree").stderr.contains(&last), "even a tree fits, so the limit proves nothing");
    Ok(())
}

/// An emitted `main` holds its input, so it is compared with itself on as many bytes in few rows.
fn beyond_the_input(parser: &Parser) -> Result<()> {
    let peak = |rows: usize| -> Result<usize> {
        let row = format!("{},b,c\n", "a".repeat(ROWS / rows * 6 - 5));
        parser.folder.write("rows.csv", row.repeat(rows));
        // With a small nursery, a JVM's garbage does not pile up.
        let line = format!("JAVA_TOOL_OPTIONS=-Xmn1m /usr/bin/time -f %M {} rows.csv", parser.command);
        let output = parser.folder.shell(&line);
        ensure!(output.exit == 0, "exits {}\n{}", output.exit, output.stderr);
        Ok(output.stderr.lines().last().context("time prints nothing")?.parse()?)
    };
    let (few, many) = (peak(ROWS / 100)?, peak(ROWS)?);
    println!("csv, {:?}: {many} kB for a million rows, {few} kB for as many bytes in few", parser.target);
    // Less than four bytes a row.
    ensure!(many < few + 3_000, "takes {} kB more", many - few);
    Ok(())
}
