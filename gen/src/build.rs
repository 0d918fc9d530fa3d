//! For build scripts.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), cfg5_gen::build::Error> {
//!     cfg5_gen::build::compile_folder("grammars")
//! }
//! ```
//!
//! `grammars/json.cfg5` is then `include!(concat!(env!("OUT_DIR"), "/json.rs"))`.

use std::path::{Path, PathBuf};
use std::{env, fmt, fs, io};

use rustc_hash::FxHashMap;

use crate::back_end::emit::{EmitOptions, Language};
use crate::compiler::compiled::{Compiled, compile_file};
use crate::front_end::syntax::reader;
use crate::support::diagnostics::Diagnostics;
use crate::support::files::{Replacement, make_folders};
use crate::support::source::Source;

/// Why a folder could not be compiled. `Debug` prints the same readable text as `Display`.
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "\n{self}")
    }
}

impl std::error::Error for Error {}

/// Compiles each `.cfg5` file in and below `folder` to the same relative path in `OUT_DIR`. Links are followed.
///
/// The output is source code, or a `.bin` file for a grammar that says `@Binary`. `@OutputFile` is
/// relative to `OUT_DIR`. A file that says `@NoAutoBuild` is skipped, though others may include it.
/// Cargo is told of warnings, and to run the script again when a grammar or an included file changes.
pub fn compile_folder(folder: impl AsRef<Path>) -> Result<(), Error> {
    let folder = folder.as_ref();
    let out = PathBuf::from(
        env::var_os("OUT_DIR").ok_or(Error("OUT_DIR is not set: call this from a build script".into()))?,
    );
    watch(folder);
    let grammars = grammars_below(folder)
        .map_err(|error| Error(format!("cannot read {}: {error}", folder.display())))?;
    let mut written: FxHashMap<PathBuf, &Path> = FxHashMap::default();
    let mut errors = String::new();
    for path in grammars.iter().filter(|path| !is_skipped(path)) {
        let compiled = match compile_file(path) {
            Ok(compiled) => compiled,
            Err(diagnostics) => {
                watch_sources(&diagnostics);
                errors += &diagnostics.report(false);
                continue;
            }
        };
        watch_sources(compiled.warnings());
        warn(&compiled.warnings().report(false));
        for (target, bytes) in outputs(&compiled, path.strip_prefix(folder).unwrap_or(path), &out)? {
            if let Some(other) = written.insert(target.clone(), path) {
                return Err(Error(format!(
                    "{} and {} both write {}",
                    other.display(),
                    path.display(),
                    target.display()
                )));
            }
            write(&target, &bytes)
                .map_err(|error| Error(format!("cannot write {}: {error}", target.display())))?;
        }
    }
    match errors.is_empty() {
        true => Ok(()),
        false => Err(Error(errors + "A file that is only for including should say @NoAutoBuild.")),
    }
}

fn warn(text: &str) {
    for line in text.lines() {
        println!("cargo::warning={line}");
    }
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display().to_string().replace(char::is_control, "?"));
}

fn watch_sources(diagnostics: &Diagnostics) {
    diagnostics.sources.paths().for_each(watch);
}

/// Follows links, but not round a loop.
fn grammars_below(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut grammars = Vec::new();
    // Each folder, with the real places of those that it lies in and of itself.
    let mut pending = vec![(folder.to_owned(), vec![folder.canonicalize()?])];
    while let Some((folder, places)) = pending.pop() {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            // Editors keep lock files and backups under hidden names.
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            let path = entry.path();
            if path.is_dir() {
                let place = path.canonicalize()?;
                if places.iter().any(|outer| outer.starts_with(&place)) {
                    warn(&format!("{} leads to a folder that holds it, and is skipped", path.display()));
                } else {
                    pending.push((path, [&places[..], &[place]].concat()));
                }
            } else if path.extension().is_some_and(|extension| extension == "cfg5") {
                grammars.push(path);
            } else if !path.exists() {
                warn(&format!("{} is a link to nothing, and is skipped", path.display()));
            }
        }
    }
    grammars.sort();
    Ok(grammars)
}

/// Reads the file alone: `@NoAutoBuild` does not pass to those that include it.
fn is_skipped(path: &Path) -> bool {
    Source::read(path).is_ok_and(|source| reader::has_annotation(&source, "NoAutoBuild"))
}

fn outputs(compiled: &Compiled, relative: &Path, out: &Path) -> Result<Vec<(PathBuf, Vec<u8>)>, Error> {
    let named = compiled.output.file.as_ref().map(|file| out.join(&file.value));
    if compiled.output.is_binary() {
        return Ok(vec![(
            named.unwrap_or_else(|| out.join(relative).with_extension("bin")),
            compiled.to_binary(),
        )]);
    }
    let language = named.as_deref().and_then(Language::for_path).unwrap_or_default();
    let path = named.unwrap_or_else(|| out.join(relative).with_extension(language.extension()));
    let options = EmitOptions { path: Some(path.clone()), ..EmitOptions::default() };
    let emitted = compiled.emit(&language, &options).map_err(|error| Error(error.to_string()))?;
    Ok(emitted
        .companions
        .into_iter()
        .chain([(path, emitted.code)])
        .map(|(path, text)| (path, text.into()))
        .collect())
}

/// Leaves an unchanged file alone, so that what is built from it is not built again.
fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    make_folders(path)?;
    Replacement::prepare(path, bytes)?.commit()
}
