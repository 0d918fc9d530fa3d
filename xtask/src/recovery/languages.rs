//! The languages that are measured, each with its real files and an independent judge.

use std::fs;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, anyhow};
use cfg5_gex::Grammar;
use cfg5_tests::repository;
use serde_json::Value;

use crate::bench::command::output;
use crate::bench::inputs;
use crate::packages;

/// In bytes, of a JSON or TOML file.
const SIZES: RangeInclusive<usize> = 2_000..=20_000;
/// So that no big file outweighs the others.
const MOST_MEMBERS: usize = 50;

/// Texts, each after its name.
type Files = Vec<(String, String)>;

pub struct Language {
    /// Also that of its folder in `examples`, and its files' extension.
    pub name: &'static str,
    pub files: fn(&Grammar, Option<&Path>) -> Result<Files>,
    pub is_valid: fn(&str) -> bool,
}

pub const LANGUAGES: [Language; 3] = [
    Language { name: "lua", files: |_, _| packages::lua_files()?.iter().map(read).collect(), is_valid: luac },
    Language { name: "json", files: json_members, is_valid: is_json },
    Language {
        name: "toml",
        files: |_, _| manifests(),
        is_valid: |text| text.parse::<toml::Table>().is_ok(),
    },
];

impl Language {
    pub fn source(&self) -> PathBuf {
        repository().join(format!("examples/{0}/{0}.cfg5", self.name))
    }

    pub fn grammar(&self) -> Result<Grammar> {
        Ok(cfg5_gen::compile_file(self.source()).map_err(|mistakes| anyhow!("{mistakes}"))?.to_grammar())
    }
}

fn read(path: &PathBuf) -> Result<(String, String)> {
    let name = path.display().to_string();
    let text = fs::read_to_string(path).with_context(|| format!("cannot read {name}"))?;
    Ok((name, text))
}

fn luac(text: &str) -> bool {
    let output = cfg5_tests::run(Command::new("luac5.4").args(["-p", "-"]), text.as_bytes());
    assert!([0, 1].contains(&output.exit), "luac fails: {}", output.stderr);
    output.exit == 0
}

fn is_json(text: &str) -> bool {
    serde_json::from_str::<Value>(text).is_ok()
}

/// The outermost values of a fitting size in the files of the benchmark, laid out as they are there.
fn json_members(grammar: &Grammar, data: Option<&Path>) -> Result<Files> {
    let (Some(data), mut files) = (data, Files::new()) else { return Ok(Files::new()) };
    for name in inputs::JSON {
        let (name, text) = read(&data.join("json-bench").join(name).with_extension("json"))?;
        let (tree, mut end) = (grammar.tree(&text)?, 0);
        let members = tree.walk().map(|(_, node)| node.span()).filter(|span| {
            let fits = span.start >= end && SIZES.contains(&span.len()) && is_json(&text[span.clone()]);
            end = if fits { span.end } else { end };
            fits
        });
        files.extend(members.take(MOST_MEMBERS).map(|span| {
            let line = text[..span.start].rsplit('\n').next().unwrap_or_default();
            let indent = &line[..line.len() - line.trim_start().len()];
            (format!("{name}, bytes {span:?}"), text[span].replace(&format!("\n{indent}"), "\n") + "\n")
        }));
    }
    Ok(files)
}

/// Those of the crates in our lock file, as their authors wrote them.
fn manifests() -> Result<Files> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(repository()).args(["metadata", "--locked", "--format-version=1"]);
    let metadata: Value = serde_json::from_str(&output(&mut cargo)?)?;
    let mut files = Files::new();
    for package in metadata["packages"].as_array().context("cargo lists no packages")? {
        let path = Path::new(package["manifest_path"].as_str().context("a package has no manifest")?);
        let path = path.with_extension("toml.orig");
        if path.exists() {
            files.push(read(&path)?);
        }
    }
    files.retain(|(_, text)| SIZES.contains(&text.len()));
    files.sort();
    Ok(files)
}
