//! Builds a self-hosted `gen`, and holds it against the one whose front end is pest.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use cfg5_tests::{Folder, cases, example_grammars, in_parallel, manual, mutate, programs, repository, run};

const MUTANTS_PER_GRAMMAR: u64 = 10;
/// What mutants are made with.
const PIECES: &[&str] = &[
    "(", ")", "|", "*", "+", "\"", "'", "\\", "<", ">", "$", "@", ":", ",", "=>", "->", "\n", "\n|", " ",
    " e ", "é", "#", "//", "\r", "", "@f",
];

pub fn check() -> Result<()> {
    let (pest, self_hosted) = (programs().join("gen"), programs().join("gen-self-hosted"));
    let emit = |program: &Path| {
        run(Command::new(program).arg(repository().join("grammar.cfg5")), b"").expect_exit(0).bytes
    };
    let parser = emit(&pest);
    let path = programs().join("metalanguage.rs");
    if fs::read(&path).ok().as_ref() != Some(&parser) {
        fs::write(&path, &parser)?;
    }
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(repository()).env("CFG5_METALANGUAGE", &path);
    cargo.args(["build", "--quiet", "--workspace", "--bin=gen-self-hosted", "--features=self-hosted"]);
    ensure!(cargo.status()?.success(), "the self-hosted gen does not build");
    ensure!(emit(&self_hosted) == parser, "the self-hosted gen emits another parser for grammar.cfg5");
    println!("the self-hosted gen emits its own front end again, byte for byte ({} bytes)", parser.len());

    let folders = grammars()?;
    let results = in_parallel(&folders, |folder| {
        let compile = |program| run(folder.command(program).args(["grammar.cfg5", "binary", "-o", "-"]), b"");
        let (expected, found) = (compile(&pest), compile(&self_hosted));
        // After a syntax error only pest reads on, and may meet a missing file or a limit.
        let agree = if expected.exit == 0 {
            found.exit == 0 && found.bytes == expected.bytes
        } else {
            [1, expected.exit].contains(&found.exit)
        };
        if !agree {
            let text = String::from_utf8_lossy(&folder.read("grammar.cfg5")).into_owned();
            println!(
                "the front ends differ on:\n{text}\npest:\n{}self-hosted:\n{}",
                expected.stderr, found.stderr
            );
        }
        (agree, expected.exit == 0)
    });
    let failed = results.iter().filter(|(agree, _)| !agree).count();
    let valid = results.iter().filter(|(_, is_valid)| *is_valid).count();
    println!("{valid} valid grammars and {} invalid ones, mutants included", results.len() - valid);
    println!("bootstrap: {} passed, {failed} failed", results.len() - failed);
    ensure!(failed == 0, "the two front ends disagree");
    Ok(())
}

/// Every grammar of the repository, and mutants of them.
fn grammars() -> Result<Vec<Folder>> {
    let (slow, quick): (Vec<_>, Vec<_>) =
        cases::all().into_iter().partition(|(_, case)| case.reaches_a_limit());
    let mut folders: Vec<_> = quick.iter().map(|(_, case)| case.folder()).collect();
    let blocks = manual::pages().into_iter().flat_map(|page| manual::blocks(&page));
    folders.extend(
        blocks.filter(|block| block.language == "cfg5").map(|block| Folder::with_grammar(block.text)),
    );
    let others = ["tests", "xtask"].into_iter().flat_map(cfg5_tests::grammars_below);
    for path in example_grammars().into_iter().chain(others).chain([repository().join("grammar.cfg5")]) {
        let folder = Folder::with_grammar(fs::read(&path)?);
        // For the files that it includes.
        for other in path
            .parent()
            .filter(|&parent| parent != repository())
            .into_iter()
            .flat_map(cfg5_tests::grammars_below)
        {
            folder.write(other.strip_prefix(path.with_file_name(""))?, fs::read(&other)?);
        }
        folders.push(folder);
    }
    let texts: Vec<_> =
        folders.iter().filter_map(|folder| String::from_utf8(folder.read("grammar.cfg5")).ok()).collect();
    let mut random = fastrand::Rng::with_seed(0);
    for text in &texts {
        folders.extend(
            (0..MUTANTS_PER_GRAMMAR).map(|_| Folder::with_grammar(mutate(text, PIECES, &mut random))),
        );
    }
    // Mutants of these would spend seconds on reaching the same limit, long after the front end is done.
    folders.extend(slow.iter().map(|(_, case)| case.folder()));
    Ok(folders)
}
