//! Real files, from the Debian packages that `.ci/run` installs.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub fn lua_files() -> Result<Vec<PathBuf>> {
    files(&["lua-penlight", "luarocks"], &["lua"])
}

pub fn xml_files() -> Result<Vec<PathBuf>> {
    files(&["docbook-xsl", "fontconfig-config", "wayland-protocols"], &["xml", "xsl", "svg", "conf"])
}

/// In order, and each once however many links lead to it.
fn files(packages: &[&str], extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let advice = format!("this needs Debian's {}", packages.join(" "));
    let listing =
        Command::new("dpkg-query").arg("--listfiles").args(packages).output().context(advice.clone())?;
    ensure!(listing.status.success(), advice);
    let paths: BTreeSet<_> = str::from_utf8(&listing.stdout)?
        .lines()
        .map(Path::new)
        .filter(|path| path.extension().is_some_and(|found| extensions.iter().any(|&wanted| found == wanted)))
        // A slim system leaves out some of what is listed.
        .filter_map(|path| path.canonicalize().ok().filter(|path| path.is_file()))
        .collect();
    ensure!(!paths.is_empty(), advice);
    Ok(paths.into_iter().collect())
}
