//! CSV: made-up tables, against Python's `csv`.

use std::mem::take;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use cfg5_tests::{Output, in_parallel, repository};
use fastrand::Rng;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::job::{Case, Job, Verdict};
use super::memory;
use super::mutation::{pick, word, words};

const PLAIN: &str = "a name 42 -1.5 é 字 \t ; ' \\ x\"y";
const QUOTED: &str = "a é , , \"\" \"\" \n \r\n \t";

/// What `csv_reader.py` says of a table.
#[derive(Deserialize)]
enum Reading {
    Rows(Vec<Vec<String>>),
    /// The row on these lines has `word` fields than the header.
    Ragged {
        word: String,
        first: usize,
        last: usize,
    },
    Malformed(IgnoredAny),
}

pub fn check(job: &mut Job) -> Result<()> {
    let count = job.settings.mutations;
    let paths = job.make_up("table", count, table)?;
    let readings = python(&paths)?;
    let ragged = |wanted| {
        readings
            .iter()
            .filter(|reading| matches!(reading, Reading::Ragged { word, .. } if word == wanted))
            .count()
    };
    let (short, long) = (ragged("fewer"), ragged("more"));
    let malformed = readings.iter().filter(|reading| matches!(reading, Reading::Malformed(_))).count();
    let case = |(path, reading): (&PathBuf, &Reading)| Case {
        path: path.clone(),
        verdict: if matches!(reading, Reading::Rows(_)) { Verdict::Accept } else { Verdict::Reject },
    };
    job.add("tables", paths.iter().zip(&readings).map(case).collect(), [count / 5; 2])?;
    println!("csv, to reject: {short} with a short row, {long} with a long one, {malformed} misquoted");
    ensure!(short.min(long).min(malformed) >= count as usize / 50, "too few cases of one kind");

    let folder = job.folder()?;
    let parsers = job.parsers(&folder);
    job.check(&parsers, Some("--actions"), |index, output| agrees(&readings[index], output));
    for (parser, result) in parsers.iter().zip(in_parallel(&parsers, memory::stays_flat)) {
        job.score(parser.target, "a million rows", result);
    }
    Ok(())
}

fn table(random: &mut Rng) -> Vec<u8> {
    let (width, height) = (random.u32(1..7), random.u32(..9));
    let endings = *pick(&["\n", "\r\n", "\n \r\n", "\r"], random);
    let blank_lines = |random: &mut Rng| match random.u32(..4) {
        0 => words(endings, 3, random),
        _ => String::new(),
    };
    let odd_row = random.u32(..=height);
    let mut text = blank_lines(random);
    for row in 0..height {
        let width = if row == odd_row { random.u32(width.saturating_sub(2)..width + 3) } else { width };
        let field = |_| match random.u32(..3) {
            0 => format!("\"{}\"", words(QUOTED, 4, random)),
            _ => words(PLAIN, 3, random).replace('\t', " "),
        };
        text += &(0..width).map(field).collect::<Vec<_>>().join(",");
        if row + 1 < height || random.bool() {
            text += word(endings, random);
            text += &blank_lines(random);
        }
    }
    if random.u32(..4) == 0 {
        let at = random.choice(text.char_indices().map(|(at, _)| at).collect::<Vec<_>>());
        text.insert(at.unwrap_or(0), '"');
    }
    text.into()
}

fn python(paths: &[PathBuf]) -> Result<Vec<Reading>> {
    let names: String = paths.iter().map(|path| format!("{}\n", path.display())).collect();
    let script = repository().join("xtask/src/suites/csv_reader.py");
    let output = cfg5_tests::run(Command::new("python3").arg(script), names.as_bytes()).expect_exit(0);
    Ok(output.stdout().lines().map(serde_json::from_str).collect::<Result<_, _>>()?)
}

fn agrees(reading: &Reading, output: &Output) -> Result<()> {
    match reading {
        Reading::Rows(expected) => {
            let found = rows(&output.stdout())?;
            ensure!(found == *expected, "finds {found:?}, not {expected:?}");
        }
        Reading::Ragged { word, first, last } => {
            let place = output.stderr.lines().find(|line| line.contains("--> "));
            let line: usize =
                place.and_then(|place| place.rsplit(':').nth(1)).context("names no line")?.parse()?;
            ensure!(
                output.stderr.contains(&format!("{word} fields")) && (first..=last).contains(&&line),
                "does not find {word} fields in lines {first} to {last}\n{}",
                output.stderr
            );
        }
        Reading::Malformed(_) => {}
    }
    Ok(())
}

/// The table that the grammar's funcs would build from these actions.
fn rows(actions: &str) -> Result<Vec<Vec<String>>> {
    let (mut rows, mut row, mut field) = (Vec::new(), Vec::new(), String::new());
    for action in actions.lines() {
        match (action, action.strip_prefix("push Text ")) {
            ("call field", _) => row.push(take(&mut field)),
            ("call row", _) => rows.push(take(&mut row)),
            (_, Some(json)) => {
                let text: String = serde_json::from_str(json)?;
                let inside = text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
                field += &inside.map_or(text.clone(), |inside| inside.replace("\"\"", "\""));
            }
            _ => bail!("prints {action:?}"),
        }
    }
    ensure!(row.is_empty() && field.is_empty(), "leaves a row unfinished");
    Ok(rows)
}
