//! What an emitted parser costs on a clean build: its size, and the time to compile it.

use std::fs;
use std::process::Command;
use std::time::Instant;

use anyhow::Result;
use cfg5_tests::repository;

use super::command::output;
use super::contestants::Builder;
use super::report::{header, row};

/// Each takes seconds, so there are fewer than there are rounds.
const MOST_COMPILATIONS: usize = 2;

/// A name, a grammar, and an input that the compiled program must accept.
const SUBJECTS: [(&str, &str, &str); 2] = [
    ("Pascal, 100 rules", "xtask/peers/grammars/pascal.cfg5", "xtask/peers/grammars/sample.pas"),
    ("Lua", "examples/lua/lua.cfg5", "examples/lua/sample.lua"),
];

pub fn size_and_time(builder: &Builder, rounds: usize) -> Result<()> {
    let folder = builder.folder.join("compilation");
    fs::create_dir_all(&folder)?;
    let [c, small_c, rust, program] =
        ["main.c", "small.c", "parser.rs", "tree"].map(|name| folder.join(name));
    header(&["parser of"], &["C with `--main`, kB", "and `--no-recovery`, kB", "Rust, kB", "`rustc -O`, s"]);
    for (name, grammar, sample) in SUBJECTS {
        let generator = || Command::new(builder.programs.join("gen"));
        let grammar = repository().join(grammar);
        output(generator().arg(&grammar).args(["--main", "-o"]).arg(&c))?;
        output(generator().arg(&grammar).args(["--main", "--no-recovery", "-o"]).arg(&small_c))?;
        output(generator().arg(&grammar).arg("-o").arg(&rust))?;

        let mut rustc = Command::new("rustc");
        rustc.args(["--edition=2024", "-O"]).arg(repository().join("xtask/peers/ours/tree.rs"));
        rustc.arg("-o").arg(&program).env("PARSER", &rust);
        let mut best = f64::MAX;
        for _ in 0..rounds.clamp(1, MOST_COMPILATIONS) {
            let start = Instant::now();
            output(&mut rustc)?;
            best = best.min(start.elapsed().as_secs_f64());
        }
        output(Command::new(&program).arg(repository().join(sample)))?;

        let kilobytes = |path| fs::metadata(path).map(|file| format!("{:.0}", file.len() as f64 / 1e3));
        row([name.into(), kilobytes(&c)?, kilobytes(&small_c)?, kilobytes(&rust)?, format!("{best:.1}")]);
    }
    Ok(())
}
