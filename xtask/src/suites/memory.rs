//! A CSV parser's memory must not grow with the number of rows, or of blank lines.

use anyhow::{Context, Result, ensure};
use cfg5_tests::Parser;

const ROWS: usize = 1_000_000;
/// Enough to pass the bound if each took one byte.
const BLANK_LINES_TO_A_ROW: usize = 3;
/// Less than two bytes for each further row, which has twelve.
const MOST_KILOBYTES_MORE: usize = 1_500;

pub fn stays_flat(parser: &Parser) -> Result<()> {
    for (source, script) in [("a file", "PARSER FILE"), ("a pipe", "cat FILE | PARSER")] {
        let (few, many) = (peak(parser, script, ROWS / 4)?, peak(parser, script, ROWS)?);
        println!(
            "csv, {:?}, from {source}: {many} kB for a million rows, {few} kB for a quarter",
            parser.target
        );
        ensure!(many < few + MOST_KILOBYTES_MORE, "takes {} kB more from {source}", many - few);
    }
    Ok(())
}

fn peak(parser: &Parser, script: &str, rows: usize) -> Result<usize> {
    // The parsers share their folder, and run at the same time.
    let file = format!("{:?}.csv", parser.target);
    let blank_lines = "\n".repeat(BLANK_LINES_TO_A_ROW * rows);
    parser.folder.write(&file, "Ada,\"a,b\",3\n".repeat(rows) + &blank_lines + "Bob");
    // With a small nursery, a JVM's garbage does not pile up.
    let timed = format!("JAVA_TOOL_OPTIONS=-Xmn1m /usr/bin/time -f %M {}", parser.command);
    let output = parser.folder.shell(&script.replace("FILE", &file).replace("PARSER", &timed));
    // Only a parser that got through every row can name the last.
    let names_last = output.stderr.contains(&format!(":{}:4\n", rows + blank_lines.len() + 1));
    ensure!(output.exit == 2 && names_last, "exits {}\n{}", output.exit, output.stderr);
    Ok(output.stderr.lines().last().context("time prints nothing")?.parse()?)
}
