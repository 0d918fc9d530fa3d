//! Builds our parsers and their peers.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use cfg5_tests::repository;

use super::command::output;
use super::recipes::{self, CARGO, Entry, GEX_EVENTS};

pub struct Contestant {
    pub name: String,
    pub workload: &'static str,
    pub command: Vec<String>,
}

pub struct Builder {
    pub folder: PathBuf,
    /// Has release builds of `gen` and `gex`.
    pub programs: PathBuf,
}

impl Builder {
    pub fn new(folder: &Path) -> Result<Self> {
        output(Command::new(env!("CARGO")).current_dir(repository()).args([
            "build",
            "--release",
            "-p",
            "cfg5-gen",
            "-p",
            "cfg5-gex",
        ]))?;
        Ok(Self { folder: folder.into(), programs: cfg5_tests::profile_folder().with_file_name("release") })
    }

    /// Builds those whose name and workload are `wanted`.
    pub fn contestants(&self, wanted: &dyn Fn(&str, &str) -> bool) -> Result<Vec<Contestant>> {
        let entries = recipes::all().into_iter().filter(|entry| wanted(&entry.name, entry.workload));
        entries.map(|entry| self.contestant(&entry)).collect()
    }

    pub fn contestant(&self, entry: &Entry) -> Result<Contestant> {
        let Entry { name, grammar, workload, script, command } = entry;
        eprintln!("building {name} for {workload}");
        Ok(Contestant { name: name.clone(), workload, command: self.build(grammar, name, script, command)? })
    }

    /// The command that times `gex` with any grammar.
    pub fn gex(&self, grammar: &Path) -> Result<Vec<String>> {
        let script = format!("{CARGO} gex && $GEN '{}' binary -o grammar.bin", grammar.display());
        self.build("scaling", "gex", &script, GEX_EVENTS)
    }

    fn build(&self, grammar: &str, name: &str, script: &str, command: &str) -> Result<Vec<String>> {
        let here =
            self.folder.join(format!("{grammar}-{}", name.replace(|c: char| !c.is_alphanumeric(), "")));
        std::fs::create_dir_all(&here)?;
        let variables = [
            ("ROOT", repository().to_owned()),
            ("PEERS", repository().join("xtask/peers")),
            ("OUT", self.folder.clone()),
            ("HERE", here.clone()),
            ("GEN", self.programs.join("gen")),
            ("GRAMMAR", grammar.into()),
        ];
        // With no field separators, a space in a path splits nothing.
        output(
            Command::new("sh")
                .args(["-c", &format!("IFS=; {script}")])
                .current_dir(&here)
                .envs(variables.clone()),
        )?;
        let expand = |word: &str| {
            variables.iter().fold(word.to_owned(), |word, (name, value)| {
                word.replace(&format!("${name}"), &value.to_string_lossy())
            })
        };
        Ok(command.split(' ').map(expand).collect())
    }
}
