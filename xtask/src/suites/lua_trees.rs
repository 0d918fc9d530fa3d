//! The trees of real Lua files: their leaves must spell them, and `examples/lua-rename` must keep their bytecode.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use cfg5_tests::{Folder, Output, Target, in_parallel, run};
use fastrand::Rng;
use regex::Regex;

use super::job::Job;
use super::mutation::pick;

/// Prints the leaves of a file's lossless tree.
const SPELLER: &str = r#"
mod lua;

fn main() {
    let source = std::fs::read(std::env::args_os().nth(1).unwrap()).unwrap();
    let tree = lua::GGEN::lossless_tree(&source, &mut ()).unwrap();
    let leaves = tree.walk().filter(|(_, node)| node.rule().is_none());
    let spelled = Vec::from_iter(leaves.map(|(_, leaf)| leaf.text())).concat();
    std::io::Write::write_all(&mut std::io::stdout(), &spelled).unwrap();
}
"#;

const RENAMES_PER_FILE: usize = 4;
const UNUSED_NAME: &str = "a_name_that_no_file_has";

pub fn check(job: &mut Job, files: &[PathBuf]) -> Result<()> {
    let folder = job.folder()?;
    let grammar = cfg5_gen::compile_file(folder.path("grammar.cfg5"))?.to_grammar();
    for file in files {
        let source = fs::read(file)?;
        let tree = grammar.lossless_tree(&source)?;
        let leaves = tree.walk().filter(|(_, node)| node.rule().is_none());
        let spelled = Vec::from_iter(leaves.map(|(_, leaf)| leaf.bytes())).concat();
        job.score(Target::Gex, &file.to_string_lossy(), is_spelled(file, &spelled));
    }
    println!("lua, lossless trees: {} files", files.len());
    if job.settings.gex_only {
        return Ok(());
    }

    folder.copy("examples/lua-rename", ".");
    folder.write("speller.rs", SPELLER);
    folder.run("gen grammar.cfg5 -o lua.rs", "").expect_exit(0);
    in_parallel(&["speller.rs", "main.rs -o lua-rename"], |program| {
        folder.run(&format!("rustc --edition=2024 {program}"), "").expect_exit(0)
    });
    for file in files {
        let spelled = run(Command::new(folder.path("speller")).arg(file), b"").bytes;
        job.score(Target::Rust, &file.to_string_lossy(), is_spelled(file, &spelled));
    }
    check_renames(job, &folder, files)
}

fn is_spelled(file: &Path, leaves: &[u8]) -> Result<()> {
    ensure!(leaves == fs::read(file)?, "the leaves of its lossless tree spell something else");
    Ok(())
}

fn check_renames(job: &mut Job, folder: &Folder, files: &[PathBuf]) -> Result<()> {
    let (mut random, mut renames) = (Rng::with_seed(job.settings.seed), Vec::new());
    let declaration =
        Regex::new(r"(?-u)^\s*(?:local function|local|for|function [\w.:]+\()\s*([A-Za-z_]\w*)")?;
    for file in files {
        let source = String::from_utf8_lossy(&fs::read(file)?).into_owned();
        let declared = source.lines().zip(1..).filter_map(|(text, line)| {
            let name = declaration.captures(text)?.get(1)?;
            Some((format!("{line}:{}", name.start() + 1), name.as_str()))
        });
        let declared = Vec::from_iter(declared);
        // Neighbours, so that the one often sees the other.
        let pairs = Vec::from_iter(declared.windows(2));
        for _ in 0..RENAMES_PER_FILE.min(pairs.len()) {
            let (pair, side) = (pick(&pairs, &mut random), random.usize(..2));
            renames.push(Rename { file, place: pair[side].0.clone(), rival: pair[1 - side].1.into() });
        }
    }
    let (mut allowed, mut refused) = (0, 0);
    for (rename, outcome) in renames.iter().zip(in_parallel(&renames, |rename| rename.check(folder))) {
        match outcome {
            Ok(Outcome::NoVariable) => continue,
            Ok(Outcome::Allowed) => allowed += 1,
            Ok(Outcome::Refused) => refused += 1,
            Err(_) => {}
        }
        let what = format!("{}:{} to {}", rename.file.display(), rename.place, rename.rival);
        job.score(Target::Rust, &what, outcome.map(drop));
    }
    println!("lua, renames to a neighbour's name: {allowed} allowed, {refused} refused");
    ensure!(allowed >= 50 && refused >= 50, "too few renames");
    Ok(())
}

struct Rename<'a> {
    file: &'a Path,
    /// `LINE:COLUMN` of what looks like a declaration.
    place: String,
    /// The name of another local.
    rival: String,
}

enum Outcome {
    /// The place is in a long comment or string.
    NoVariable,
    Allowed,
    Refused,
}

impl Rename<'_> {
    /// An unused name must keep the bytecode. The rival's must be refused exactly if it would not.
    fn check(&self, folder: &Folder) -> Result<Outcome> {
        let rename_to = |name: &str| -> Output {
            run(Command::new(folder.path("lua-rename")).arg(self.file).args([&self.place, name]), b"")
        };
        let unused = rename_to(UNUSED_NAME);
        if unused.stderr.contains("there is no variable") {
            return Ok(Outcome::NoVariable);
        }
        ensure!(unused.exit == 0, "an unused name is refused: {}", unused.stderr);
        let original = bytecode(&fs::read(self.file)?);
        ensure!(original.is_some() && bytecode(&unused.bytes) == original, "the bytecode changes");

        let forced = regex::bytes::Regex::new(UNUSED_NAME)?.replace_all(&unused.bytes, self.rival.as_bytes());
        let rival = rename_to(&self.rival);
        if bytecode(&forced) == original {
            ensure!(rival.bytes == *forced, "the name is safe, and yet: {}", rival.stderr);
            Ok(Outcome::Allowed)
        } else {
            ensure!(rival.exit == 1 && rival.bytes.is_empty(), "a name that changes the bytecode is allowed");
            Ok(Outcome::Refused)
        }
    }
}

/// Without the names of locals.
fn bytecode(source: &[u8]) -> Option<Vec<u8>> {
    let output = run(Command::new("luac5.4").args(["-s", "-o", "-", "-"]), source);
    (output.exit == 0).then_some(output.bytes)
}
