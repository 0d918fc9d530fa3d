//! The parsers whose recovery is compared: ours in this process, and each peer as a program.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use cfg5_gex::Grammar;
use cfg5_tests::{Folder, in_parallel, repository};

use super::ours::{self, Outcome};
use crate::bench::command::output;

/// Each one's folder in `peers`, and its program.
const PEERS: [(&str, &str); 2] = [("grmtools", "grmtools-peer"), ("tree-sitter", "tree-sitter-recovery")];

pub enum Parser {
    Ours,
    Peer { name: &'static str, program: PathBuf },
}

/// In release builds, since grmtools has a budget of time.
pub fn peers() -> Result<Vec<Parser>> {
    let target = repository().join("target/recovery/peers");
    let build = |(name, program)| {
        eprintln!("building {name}");
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(repository().join("xtask/peers").join(name));
        output(
            cargo.args(["build", "--locked", "--release", "--bin", program, "--target-dir"]).arg(&target),
        )?;
        Ok(Parser::Peer { name, program: target.join("release").join(program) })
    };
    PEERS.into_iter().map(build).collect()
}

impl Parser {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Ours => "cfg5",
            Self::Peer { name, .. } => name,
        }
    }

    pub fn parse(&self, language: &str, grammar: &Grammar, texts: &[String]) -> Result<Vec<Outcome>> {
        let Self::Peer { name, program } = self else {
            return in_parallel(texts, |text| Ok(ours::outcome(grammar, text)?)).into_iter().collect();
        };
        let (folder, mut command) = (Folder::default(), Command::new(program));
        command.current_dir(folder.path("")).arg(language);
        for (index, text) in texts.iter().enumerate() {
            folder.write(index.to_string(), text);
            command.arg(index.to_string());
        }
        let printed = output(&mut command)?;
        ensure!(printed.lines().count() == texts.len(), "{name} does not answer for each file");
        let outcome = |line: &str| {
            let (errors, kinds) = line.split_once(' ').with_context(|| format!("{name} printed {line:?}"))?;
            Ok(Outcome { errors: errors.parse()?, kinds: kinds.parse()? })
        };
        printed.lines().map(outcome).collect()
    }
}
