//! Builds the programs whose recovery is timed.

use std::path::Path;

use anyhow::Result;

use crate::bench::contestants::Builder;
use crate::bench::recipes::Entry;

/// The commands for one grammar, each without its last arguments.
pub struct Programs {
    pub library: Vec<String>,
    pub emitted_rust: Vec<String>,
    pub gex: Vec<String>,
    pub emitted_c: Vec<String>,
}

pub fn build(folder: &Path, language: &'static str, is_quick: bool) -> Result<Programs> {
    let (builder, [profile, target, rustc_level, gcc_level]) = if is_quick {
        let builder = Builder { folder: folder.into(), programs: cfg5_tests::programs().into() };
        (builder, ["dev", "debug", "0", "0"])
    } else {
        (Builder::new(folder)?, ["release", "release", "3", "2"])
    };
    let build = |name: &str, output: &str, compile: &str, command: &str| -> Result<Vec<String>> {
        let script = format!("$GEN $ROOT/examples/$GRAMMAR/$GRAMMAR.cfg5 {output} && {compile}");
        let entry = Entry {
            name: name.into(),
            grammar: language,
            workload: language,
            script,
            command: command.into(),
        };
        Ok(builder.contestant(&entry)?.command)
    };
    let cargo = format!(
        "cargo build --quiet --profile {profile} --manifest-path $PEERS/rust/Cargo.toml --target-dir $OUT/rust \
         --bin gex-recovery"
    );
    let rustc = format!(
        "PARSER=$HERE/parser.rs rustc --edition=2024 -Copt-level={rustc_level} -Ccodegen-units=1 -Cpanic=abort \
         -Dwarnings $PEERS/ours/recover.rs"
    );
    let library = format!("$OUT/rust/{target}/gex-recovery $HERE/grammar.bin");
    let library = build("recovering gex", "binary -o grammar.bin", &cargo, &library)?;
    let gcc = format!("gcc -O{gcc_level} -DNDEBUG parser.c");
    Ok(Programs {
        gex: vec![builder.programs.join("gex").to_string_lossy().into(), library[1].clone()],
        library,
        emitted_rust: build("recovering Rust", "-o parser.rs", &rustc, "$HERE/recover")?,
        emitted_c: build("recovering C", "--main -o parser.c", &gcc, "$HERE/a.out")?,
    })
}
