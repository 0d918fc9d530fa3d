//! What is not a race: growth with size, start-up time, and memory.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use cfg5_tests::repository;

use super::command::output;
use super::contestants::Builder;
use super::race::measure;
use super::report::{header, row};

const STARTS: usize = 30;
const PIPED_BYTES: usize = 2_000_000_000;

/// A name, an example grammar, and its input of size n.
type Series = (&'static str, &'static str, fn(usize) -> String);

const SERIES: &[Series] = &[
    ("aⁿbⁿcⁿ, matrix", "anbncn/matrix", anbncn),
    ("aⁿbⁿcⁿ, random context", "anbncn/context", anbncn),
    ("aⁿbⁿcⁿ, programmed", "anbncn/program", anbncn),
    ("table, 4 rows of n columns", "table/table", |n| ("x,".repeat(n - 1) + "x\n").repeat(4)),
    ("table, n rows of 4 columns", "table/table", |n| "x,x,x,x\n".repeat(n)),
    ("`a` and `a*b`, on n letters a", "../xtask/peers/grammars/backing-up", |n| "a".repeat(n)),
    ("n unclosed `/*`", "../xtask/peers/grammars/backing-up", |n| "/* ".repeat(n)),
];

fn anbncn(n: usize) -> String {
    ["a", "b", "c"].map(|letter| letter.repeat(n)).concat()
}

pub fn scaling(builder: &Builder, rounds: usize) -> Result<()> {
    header(&["gex, ms"], &["n = 100,000", "n = 1,000,000", "ratio"]);
    for (name, grammar, text) in SERIES {
        let command = builder.gex(&repository().join("examples").join(grammar).with_extension("cfg5"))?;
        let (path, mut times) = (builder.folder.join("scaling.txt"), [f64::MAX; 2]);
        for _ in 0..rounds {
            for (time, text) in times.iter_mut().zip([100_000, 1_000_000].map(text)) {
                fs::write(&path, &text)?;
                *time = time.min(text.len() as f64 / measure(&command, &path, 0.0)?.1 / 1e3);
            }
        }
        row([
            name.to_string(),
            format!("{:.2}", times[0]),
            format!("{:.1}", times[1]),
            format!("{:.1}", times[1] / times[0]),
        ]);
    }
    Ok(())
}

pub fn start_and_memory(builder: &Builder) -> Result<()> {
    let (grammar, binary) = (repository().join("examples/json/json.cfg5"), builder.folder.join("json.bin"));
    let command = |program, first| {
        let mut command = Command::new(builder.programs.join(program));
        command.arg(first);
        command
    };
    output(command("gen", &grammar).args(["binary", "-o"]).arg(&binary))?;
    header(&["whole process, on JSON"], &["measured"]);
    for (what, arguments) in
        [("binary", "binary"), ("Rust", "--lang=rust"), ("Java", "--lang=java"), ("C", "--lang=c")]
    {
        row([format!("gen, to {what}"), fastest(command("gen", &grammar).arg(arguments))?]);
    }
    row([
        "gex, on one line".into(),
        fastest(command("gex", &binary).arg(grammar.with_file_name("sample.json")))?,
    ]);

    let mut gex = command("gex", &binary).stdin(Stdio::piped()).spawn()?;
    let mut pipe = gex.stdin.take().context("no pipe")?;
    let chunk = "{\"id\": 12345, \"tags\": [\"a\", \"b\"], \"note\": null},\n".repeat(10_000);
    pipe.write_all(b"[")?;
    (0..PIPED_BYTES.div_ceil(chunk.len())).try_for_each(|_| pipe.write_all(chunk.as_bytes()))?;
    let status = fs::read_to_string(format!("/proc/{}/status", gex.id())).unwrap_or_default();
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok());
    pipe.write_all(b"0]")?;
    drop(pipe);
    ensure!(gex.wait()?.success(), "gex rejects the piped input");
    let peak = peak.map_or("needs Linux".into(), |kilobytes| format!("{:.1} MB", kilobytes * 1.024e-3));
    row(["gex, peak memory on a 2 GB pipe", &peak]);
    Ok(())
}

fn fastest(command: &mut Command) -> Result<String> {
    let mut best = f64::MAX;
    for _ in 0..STARTS {
        let start = Instant::now();
        output(command)?;
        best = best.min(start.elapsed().as_secs_f64());
    }
    Ok(format!("{:.1} ms", best * 1e3))
}
