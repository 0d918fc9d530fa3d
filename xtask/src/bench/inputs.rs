//! The files to parse: real JSON and Lua, and others that are made from a fixed seed.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::writer;
use crate::packages;

const SIZE: usize = 2_000_000;
pub const JSON: [&str; 3] = ["canada", "twitter", "citm_catalog"];

pub struct Input {
    pub name: &'static str,
    pub workload: &'static str,
    pub path: PathBuf,
    /// What a parser should count, where that is known beforehand.
    pub count: Option<u64>,
}

pub const NAMES: [&str; 10] = [
    "canada",
    "twitter",
    "citm_catalog",
    "statements",
    "expressions",
    "csv",
    "insert",
    "bits",
    "lua",
    "toml",
];

pub fn prepare(json: &Path, folder: &Path, wanted: &dyn Fn(&str) -> bool) -> Result<Vec<Input>> {
    let mut inputs = Vec::new();
    for name in JSON.into_iter().filter(|name| wanted(name)) {
        let path = json.join(name).with_extension("json");
        let advice = || {
            format!("no {}; it is in data/ of the GitHub repository serde-rs/json-benchmark", path.display())
        };
        inputs.push(Input {
            name,
            workload: "json",
            path: path.canonicalize().with_context(advice)?,
            count: None,
        });
    }
    for (name, part) in writer::PARTS.into_iter().filter(|(name, _)| wanted(name)) {
        let (text, count) = writer::repeat(part, SIZE);
        let path = folder.join(name).with_extension("txt");
        fs::write(&path, text)?;
        inputs.push(Input { name, workload: name, path, count: (count > 0).then_some(count) });
    }
    if wanted("lua") {
        let path = folder.join("lua.txt");
        fs::write(&path, lua()?)?;
        inputs.push(Input { name: "lua", workload: "lua", path, count: None });
    }
    Ok(inputs)
}

/// Whole files, as often as it takes. Each is a function, with its own locals and its own `return`.
fn lua() -> Result<String> {
    let mut text = String::new();
    for (index, path) in packages::lua_files()?.iter().cycle().enumerate() {
        if text.len() >= SIZE {
            break;
        }
        let file = fs::read_to_string(path)?;
        let comment = if file.starts_with('#') { "--" } else { "" };
        text += &format!("modules[{index}] = function(...)\n{comment}{file}\nend\n");
    }
    Ok(text)
}
