//! Runs public test suites, which are not part of the repository, through the example grammars.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use cfg5_tests::{Folder, Target, entries, in_parallel, repository};

/// Each suite's folder, and its grammar.
const SUITES: &[(&str, &str)] = &[("json-suite", "examples/json/json.cfg5")];

pub fn run(data: &Path) -> Result<()> {
    let (mut passed, mut failed) = (0, 0);
    for (suite, grammar) in SUITES {
        let suite =
            data.join(suite).canonicalize().with_context(|| format!("no {suite} in {}", data.display()))?;
        let files = |(verdict, exit)| entries(suite.join(verdict)).into_iter().map(move |path| (path, exit));
        let cases: Vec<_> = [("accept", 0), ("reject", 2)].into_iter().flat_map(files).collect();
        let folder = Folder::with_grammar(fs::read(repository().join(grammar))?);
        for target in [Target::Gex].into_iter().chain(Target::EMITTED) {
            let parser = target.parser(&folder);
            let exits =
                in_parallel(&cases, |(path, _)| fs::read(path).map(|input| parser.run("", input).exit));
            for ((path, expected), exit) in cases.iter().zip(exits) {
                match exit? {
                    exit if exit == *expected => passed += 1,
                    exit => {
                        println!("{target:?}: {} exits {exit}, not {expected}", path.display());
                        failed += 1;
                    }
                }
            }
        }
    }
    println!("suites: {passed} passed, {failed} failed");
    ensure!(passed > 0 && failed == 0, "the public suites did not pass");
    Ok(())
}
