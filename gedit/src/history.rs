//! Recent work, in a file: a browser's own storage is lost when the port changes.

use std::path::PathBuf;
use std::{env, fs, io};

use cfg5_gen::inspect::Replacement;
use serde::{Deserialize, Serialize};

const FORMAT_VERSION: u32 = 1;
const ENTRIES: usize = 30;
/// Older entries are dropped past this much text. The newest always stays.
const TEXT_BYTES: usize = 16 << 20;

#[derive(Deserialize, PartialEq, Serialize)]
struct Text {
    name: String,
    text: String,
    path: Option<String>,
}

#[derive(Deserialize, Serialize)]
pub struct Work {
    /// The same for as long as a page edits the same texts.
    id: String,
    /// Milliseconds since 1970.
    time: u64,
    grammar: Text,
    input: Text,
}

#[derive(Deserialize, Serialize)]
struct Stored {
    version: u32,
    entries: Vec<Work>,
}

fn path() -> io::Result<PathBuf> {
    (env::var_os("GEDIT_HISTORY").map(PathBuf::from))
        .or_else(|| Some(dirs::data_local_dir()?.join("cfg5").join("gedit-history.json")))
        .ok_or_else(|| io::Error::other("there is no folder for the history; set GEDIT_HISTORY to a file"))
}

/// The newest first. A file that cannot be understood is an error, so that it is never overwritten.
pub fn read() -> io::Result<Vec<Work>> {
    let path = path()?;
    match fs::read(&path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
        bytes => match serde_json::from_slice(&bytes?) {
            Ok(Stored { version: FORMAT_VERSION, entries }) => Ok(entries),
            _ => Err(io::Error::other(format!("the history in {} is damaged or too new", path.display()))),
        },
    }
}

pub fn remember(work: Work) -> io::Result<()> {
    let (path, mut entries, mut size) = (path()?, read()?, 0);
    entries.retain(|old| old.id != work.id && (&old.grammar, &old.input) != (&work.grammar, &work.input));
    entries.truncate(ENTRIES - 1);
    entries.retain(|old| {
        size += old.grammar.text.len() + old.input.text.len();
        size <= TEXT_BYTES
    });
    entries.insert(0, work);
    let mut folder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut folder, 0o700);
    folder.recursive(true).create(path.parent().unwrap_or(&path))?;
    Replacement::prepare(&path, &serde_json::to_vec(&Stored { version: FORMAT_VERSION, entries })?)?.commit()
}
