//! How much longer an emitted program takes on a pipe than on a file.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use cfg5_tests::repository;

use super::command::output;
use super::contestants::Builder;
use super::report::{header, row};

/// About how many bytes each input has.
const SIZE: usize = 100_000_000;

/// A language, and for `bash` how to build its program and how to start that.
const LANGUAGES: [(&str, &str, &str); 3] = [
    ("Rust", r#""$GEN" "$GRAMMAR" --main -o main.rs && rustc --edition 2024 -O main.rs -o rust"#, "./rust"),
    ("C", r#""$GEN" "$GRAMMAR" --main -o main.c && gcc -O2 main.c -o c"#, "./c"),
    ("Java", r#""$GEN" "$GRAMMAR" --main -o GGEN.java && javac GGEN.java"#, "java -cp . GGEN"),
];

/// An example grammar, and an input in which one item is repeated between a start and an end.
struct Subject {
    name: &'static str,
    example: &'static str,
    start: &'static str,
    item: String,
    end: &'static str,
}

fn subjects(json: &Path) -> Result<Vec<Subject>> {
    let read = |path: &Path| fs::read_to_string(path).with_context(|| format!("cannot read {path:?}"));
    let sample = |name: &str| read(&repository().join("examples").join(name));
    let subject = |name, example, start, item, end| Subject { name, example, start, item, end };
    let mut subjects = Vec::new();
    for name in ["canada", "twitter", "citm_catalog"] {
        let document = read(&json.join(name).with_extension("json"))?;
        subjects.push(subject(name, "json", "[", document + ",", "0]"));
    }
    let element = "<dish price=\"4\">Soup &amp; bread<br/></dish>\n";
    let block = format!("do\n{}\nend\n", sample("lua/sample.lua")?.replace("#!", "--"));
    let record = "1024,Ada Lovelace,\"London, England\",1815-12-10,mathematician\n";
    subjects.extend([
        subject("XML", "xml", "<menu>", element.into(), "</menu>"),
        subject("Lua", "lua", "", block, ""),
        subject("postfix, which translates", "postfix", "", sample("postfix/sample.txt")?, ""),
        subject("CSV, which is regulated", "csv", "", record.into(), ""),
    ]);
    Ok(subjects)
}

pub fn compare(builder: &Builder, json: &Path, rounds: usize) -> Result<()> {
    let names = LANGUAGES.map(|(name, ..)| [format!("{name}, file"), "pipe".into(), "ratio".into()]);
    header(&["user time, ms"], &Vec::from_iter(names.iter().flatten().map(String::as_str)));
    let folder = builder.folder.join("pipes");
    fs::create_dir_all(&folder)?;
    let mut built = "";
    for Subject { name, example, start, item, end } in subjects(json)? {
        let grammar = repository().join(format!("examples/{example}/{example}.cfg5"));
        fs::write(folder.join("input"), [start, &item.repeat(SIZE / item.len()), end].concat())?;
        let mut cells = vec![name.to_string()];
        for (_, build, program) in LANGUAGES {
            if built != example {
                let generator = builder.programs.join("gen");
                output(bash(&folder, build).env("GEN", generator).env("GRAMMAR", &grammar))?;
            }
            let [file, pipe] = median_times(&folder, program, rounds)?;
            cells.extend([format!("{file:.0}"), format!("{pipe:.0}"), format!("{:.2}", pipe / file)]);
        }
        built = example;
        row(cells);
    }
    Ok(fs::remove_file(folder.join("input"))?)
}

fn bash(folder: &Path, script: &str) -> Command {
    let mut command = Command::new("bash");
    command.args(["-c", script]).current_dir(folder).env("LC_ALL", "C").env("TIMEFORMAT", "%3U");
    command
}

/// In ms, on a file and on a pipe. The kernel only samples what is user time, so the least would be too low.
fn median_times(folder: &Path, program: &str, rounds: usize) -> Result<[f64; 2]> {
    let timed = |arguments: &str| format!("{{ time {program} {arguments} > /dev/null; }} 2>&1");
    let scripts = [timed("input"), format!("cat input | {}", timed(""))];
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..rounds.max(1) {
        for (script, times) in scripts.iter().zip(&mut times) {
            let printed = output(&mut bash(folder, script))?;
            let seconds: f64 = printed.lines().last().context("bash gave no time")?.parse()?;
            times.push(seconds * 1e3);
        }
    }
    Ok(times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    }))
}
