//! What the jobs share: their inputs, their parsers and their score.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use cfg5_tests::{Folder, Output, Parser, Target, in_parallel, repository};
use clap::Args;

const FAILURES_SHOWN: usize = 20;

#[derive(Args)]
pub struct Settings {
    /// The folder that has `json-suite` and `toml-suite`; without it, those two jobs are skipped
    pub data: Option<PathBuf>,
    /// How many inputs to make up for each of Lua, XML and CSV
    #[arg(long, value_name = "N", default_value_t = 400, value_parser = clap::value_parser!(u32).range(200..))]
    pub mutations: u32,
    /// Another seed makes up other inputs
    #[arg(long, default_value_t = 0)]
    pub seed: u64,
    /// Leave out the emitted parsers
    #[arg(long)]
    pub gex_only: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Accept,
    Reject,
    /// The grammar does not claim to decide it, for this reason.
    LeftOut(&'static str),
}

pub struct Case {
    pub path: PathBuf,
    pub verdict: Verdict,
}

pub struct Job<'a> {
    pub name: &'static str,
    pub settings: &'a Settings,
    pub passed: usize,
    pub failed: usize,
    cases: Vec<Case>,
    /// Made-up inputs stay here after the run, so that a failure can be repeated.
    inputs: PathBuf,
}

impl<'a> Job<'a> {
    pub fn new(name: &'static str, settings: &'a Settings) -> Result<Self> {
        let inputs = repository().join("target/suites").join(name);
        if inputs.exists() {
            fs::remove_dir_all(&inputs)?;
        }
        fs::create_dir_all(&inputs)?;
        Ok(Self { name, settings, passed: 0, failed: 0, cases: Vec::new(), inputs })
    }

    /// Writes `count` inputs.
    pub fn make_up(
        &self,
        kind: &str,
        count: u32,
        mut input: impl FnMut(&mut fastrand::Rng) -> Vec<u8>,
    ) -> Result<Vec<PathBuf>> {
        let mut random = fastrand::Rng::with_seed(self.settings.seed);
        let write = |index| {
            let path = self.inputs.join(format!("{kind}-{index}.{}", self.name));
            fs::write(&path, input(&mut random))?;
            Ok(path)
        };
        (0..count).map(write).collect()
    }

    /// Adds cases, of which at least so many must be to accept and to reject, or they would prove nothing.
    pub fn add(&mut self, kind: &str, cases: Vec<Case>, least: [u32; 2]) -> Result<()> {
        let count = |verdict| cases.iter().filter(|case| case.verdict == verdict).count();
        let (accept, reject) = (count(Verdict::Accept), count(Verdict::Reject));
        let mut reasons = BTreeMap::<_, usize>::new();
        for case in cases {
            match case.verdict {
                Verdict::LeftOut(reason) => *reasons.entry(reason).or_default() += 1,
                _ => self.cases.push(case),
            }
        }
        let left_out: String =
            reasons.iter().map(|(reason, count)| format!("; {count} left out ({reason})")).collect();
        println!("{}, {kind}: {accept} to accept, {reject} to reject{left_out}", self.name);
        ensure!(
            accept >= least[0] as usize && reject >= least[1] as usize,
            "too few cases: the least is {least:?}"
        );
        Ok(())
    }

    /// A folder with the grammar, to build parsers in.
    pub fn folder(&self) -> Result<Folder> {
        Ok(Folder::with_grammar(fs::read(repository().join(format!("examples/{0}/{0}.cfg5", self.name)))?))
    }

    /// `gex` comes first.
    pub fn parsers<'f>(&self, folder: &'f Folder) -> Vec<Parser<'f>> {
        let emitted = Target::EMITTED.into_iter().filter(|_| !self.settings.gex_only);
        let targets: Vec<_> = [Target::Gex].into_iter().chain(emitted).collect();
        in_parallel(&targets, |target| target.parser(folder))
    }

    /// Checks the verdicts, and nothing more.
    pub fn check_verdicts(&mut self) -> Result<()> {
        let folder = self.folder()?;
        self.check(&self.parsers(&folder), None, |_, _| Ok(()));
        Ok(())
    }

    /// Each parser must give each verdict, pass `inspect`, which gets the case's index, and say what `gex` says.
    pub fn check(
        &mut self,
        parsers: &[Parser],
        flag: Option<&str>,
        inspect: impl Fn(usize, &Output) -> Result<()>,
    ) {
        let cases = std::mem::take(&mut self.cases);
        let names: Vec<_> = cases.iter().map(|case| case.path.to_string_lossy()).collect();
        let names: Vec<_> = names.iter().map(|name| &**name).collect();
        let outputs = in_parallel(parsers, |parser| parser.run_each(flag, &names));
        for (index, case) in cases.iter().enumerate() {
            let (gex, exit) = (&outputs[0][index], if case.verdict == Verdict::Accept { 0 } else { 2 });
            for (parser, output) in parsers.iter().zip(outputs.iter().map(|outputs| &outputs[index])) {
                let judge = || {
                    ensure!(output.exit == exit, "exits {}, not {exit}\n{}", output.exit, output.stderr);
                    inspect(index, output)?;
                    ensure!(output == gex, "differs from gex\n{}gex:\n{}", output.stderr, gex.stderr);
                    Ok(())
                };
                self.score(parser.target, names[index], judge());
            }
        }
    }

    pub fn score(&mut self, target: Target, what: &str, result: Result<()>) {
        match result {
            Ok(()) => self.passed += 1,
            Err(error) => {
                self.failed += 1;
                if self.failed <= FAILURES_SHOWN {
                    println!("{target:?}: {what}: {error}");
                }
            }
        }
    }
}

/// Asks another parser about each file.
pub fn judged(paths: &[PathBuf], judge: fn(&Path) -> Result<Verdict>) -> Result<Vec<Case>> {
    in_parallel(paths, |path| Ok(Case { path: path.clone(), verdict: judge(path)? })).into_iter().collect()
}
