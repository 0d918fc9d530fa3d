//! Runs what the README and the manual show. Each page has a scratch folder with `examples/` in it.
//!
//! | block | is |
//! | --- | --- |
//! | with `title=NAME` | written to that file |
//! | `cfg5` | compiled, without a warning |
//! | `console` | run; a line `...` stands for output that is left out, and `[exit N]` is the exit code |
//! | `rust` | a doctest of this package |
//!
//! `$CFG5` is the repository, as the tutorial has it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use cfg5_tests::manual::{Block, blocks, pages};
use cfg5_tests::{Folder, can_run, entries, in_parallel, profile_folder, repository, run};

/// How the README's first command chooses what to build.
const QUICK_BUILD: &str = "--profile quick -p cfg5-gen";

/// The manual, and the pages among the examples.
fn all_pages() -> Vec<PathBuf> {
    let folders = entries("examples").into_iter().chain([repository().join("examples")]);
    let beside_examples = folders.map(|folder| folder.join("README.md")).filter(|page| page.exists());
    pages().into_iter().chain(beside_examples).collect()
}

/// Returns how many commands it ran.
fn run_page(page: &Path) -> usize {
    let folder = Folder::default();
    folder.copy("examples", "examples");
    // So that a new package finds what it needs among the crates that are already downloaded.
    folder.write("Cargo.lock", fs::read(repository().join("Cargo.lock")).unwrap());
    let mut commands = 0;
    // The programs whose compiler is missing.
    let mut never_built = Vec::new();
    for Block { language, file, text } in blocks(page) {
        match (file, language.as_str()) {
            (Some(name), _) => folder.write(name, text + "\n"),
            (None, "cfg5") => {
                assert_eq!(cfg5_gen::compile_str(page, &text).unwrap().warnings().to_string(), "")
            }
            (None, "console") => {
                for session in format!("\n{text}").split("\n$ ").skip(1) {
                    let (command, expected) = session.split_once('\n').unwrap_or((session, ""));
                    if !can_run(command) {
                        let output = command.rsplit_once(" -o ").and_then(|(_, rest)| rest.split(' ').next());
                        never_built.push(format!("./{}", output.unwrap_or("a.out")));
                    } else if !command
                        .split(' ')
                        .any(|word| never_built.iter().any(|program| program == word))
                    {
                        run_command(&folder, command, expected);
                        commands += 1;
                    }
                }
            }
            _ => {}
        }
    }
    commands
}

fn run_command(folder: &Folder, command: &str, expected: &str) {
    let mut shell = folder.command("sh");
    if command.contains(QUICK_BUILD) {
        shell.current_dir(repository());
    } else {
        // A package that a page makes keeps its dependencies built from one run to the next.
        shell.env("CARGO_TARGET_DIR", profile_folder().with_file_name("manual"));
        shell.env("CARGO_NET_OFFLINE", "true").env("CARGO_TERM_COLOR", "never").env("CFG5", repository());
    }
    // The same program, from the build that the tests have already made.
    let command = command.replace(QUICK_BUILD, "--bin gen");
    let output = run(shell.args(["-c", &format!("exec 2>&1; {command}")]), b"");
    let mut printed = output.stdout().trim_end().to_owned();
    if output.exit != 0 {
        printed = format!("{printed}\n[exit {}]", output.exit).trim_start().into();
    }
    let is_as_shown = match format!("{expected}\n").split_once("\n...\n") {
        Some((start, "")) => printed.starts_with(start) && output.exit == 0,
        Some((start, end)) => printed.starts_with(start) && printed.ends_with(end.trim_end()),
        None => printed == expected,
    };
    assert!(is_as_shown, "{command} prints\n{printed}");
}

#[test]
fn commands_print_what_is_shown() {
    assert!(in_parallel(&all_pages(), |page| run_page(page)).iter().sum::<usize>() > 15);
}

#[test]
fn the_first_command_builds_only_what_gen_needs_and_does_not_optimise() {
    let read = |name| fs::read_to_string(repository().join(name)).unwrap();
    assert!(read("README.md").contains(&format!("$ cargo run -q {QUICK_BUILD} -- ")));
    let manifest: toml::Table = toml::from_str(&read("Cargo.toml")).unwrap();
    assert_eq!(manifest["profile"]["quick"]["opt-level"].as_integer(), Some(0));

    let mut tree = Command::new(env!("CARGO"));
    tree.current_dir(repository()).args(["tree", "--locked", "-p", "cfg5-gen", "-e", "no-dev"]);
    let crates = run(&mut tree, b"").expect_exit(0).stdout();
    assert!(crates.contains(" regex-automata v"), "{crates}");
    for needless in ["aho-corasick", "toml_writer", "getrandom", "stacker"] {
        assert!(!crates.contains(needless), "{crates}");
    }
}

#[test]
fn links_lead_somewhere() {
    let link = regex::Regex::new(r"\]\(([^):#]*)(?:#([^)]+))?\)").unwrap();
    for page in all_pages() {
        for found in link.captures_iter(&fs::read_to_string(&page).unwrap()) {
            let target = if found[1].is_empty() { page.clone() } else { page.with_file_name(&found[1]) };
            assert!(target.exists(), "{}: {}", page.display(), &found[0]);
            if let Some(anchor) = found.get(2) {
                let heading = format!("# {}\n", anchor.as_str().replace('-', " "));
                assert!(
                    fs::read_to_string(target).unwrap().to_lowercase().contains(&heading),
                    "{}",
                    &found[0]
                );
            }
        }
    }
}
