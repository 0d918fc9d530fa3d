//! A CSV parser's memory must not grow with the number of rows, or of blank lines.

use anyhow::{Context, Result, ensure};
use cfg5_tests::{Parser, in_parallel};

const ROWS: usize = 1_000_000;
/// Enough to pass the bound if each took one byte.
const BLANK_LINES_TO_A_ROW: usize = 3;
/// Less than two bytes for each further row, which has twelve.
const MOST_KILOBYTES_MORE: usize = 1_500;
/// A just-in-time compiler may add a megabyte or two in one run. Memory that grows with the rows does so in each.
const MOST_TRIES: usize = 3;

pub fn stays_flat(parser: &Parser) -> Result<()> {
    let sources = [("file", "PARSER FILE"), ("pipe", "cat FILE | PARSER")];
    in_parallel(&sources, |&(source, script)| stays_flat_from(parser, source, script)).into_iter().collect()
}

fn stays_flat_from(parser: &Parser, source: &str, script: &str) -> Result<()> {
    // The parsers share their folder, and run at the same time.
    let file = format!("{:?}-{source}.csv", parser.target);
    let few = peak(parser, script, &file, ROWS / 4)?;
    let mut many = usize::MAX;
    for _ in 0..MOST_TRIES {
        if many >= few + MOST_KILOBYTES_MORE {
            many = many.min(peak(parser, script, &file, ROWS)?);
        }
    }
    println!(
        "csv, {:?}, from a {source}: {many} kB for a million rows, {few} kB for a quarter",
        parser.target
    );
    ensure!(many < few + MOST_KILOBYTES_MORE, "takes {} kB more from a {source}", many - few);
    Ok(())
}

fn peak(parser: &Parser, script: &str, file: &str, rows: usize) -> Result<usize> {
    let blank_lines = "\n".repeat(BLANK_LINES_TO_A_ROW * rows);
    parser.folder.write(file, "Ada,\"a,b\",3\n".repeat(rows) + &blank_lines + "Bob");
    // With a small nursery, a JVM's garbage does not pile up.
    let timed = format!("JAVA_TOOL_OPTIONS=-Xmn1m /usr/bin/time -f %M {}", parser.command);
    let output = parser.folder.shell(&script.replace("FILE", file).replace("PARSER", &timed));
    // Only a parser that got through every row can name the last.
    let names_last = output.stderr.contains(&format!(":{}:4\n", rows + blank_lines.len() + 1));
    ensure!(output.exit == 2 && names_last, "exits {}\n{}", output.exit, output.stderr);
    Ok(output.stderr.lines().last().context("time prints nothing")?.parse()?)
}
