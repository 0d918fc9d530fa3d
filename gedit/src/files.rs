//! The files named on the command line. The page sees text; the encoding and BOM stay here.

use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read};
use std::path::Path;

use cfg5_gen::inspect::{Replacement, is_special};
use serde_json::{Value, json};

use crate::refusal::Refusal;

const FILE_BYTES: u64 = 16 << 20;
const BOM: char = '\u{feff}';

/// A file that is missing is empty until it is saved.
fn bytes(path: &Path) -> io::Result<Vec<u8>> {
    if is_special(path) {
        return Err(io::Error::other("it is not a plain file"));
    }
    let mut bytes = Vec::new();
    match File::open(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(bytes),
        file => match file?.take(FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 {
            ..=FILE_BYTES => Ok(bytes),
            _ => Err(io::Error::other(format!("it is larger than {} MiB", FILE_BYTES >> 20))),
        },
    }
}

/// Of the contents, since a time stamp can miss a change.
fn version(bytes: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    format!("{:x}", hasher.finish())
}

pub fn read(path: &Path) -> io::Result<Value> {
    let failed = |error: io::Error| io::Error::other(format!("cannot read {}: {error}", path.display()));
    let bytes = bytes(path).map_err(failed)?;
    let text = String::from_utf8(cfg5_gex::internal::read_all(&bytes[..])?)
        .map_err(|_| failed(io::Error::other("it is neither UTF-8 nor UTF-16 with a BOM")))?;
    Ok(json!({
        "name": path.file_name().unwrap_or_default().to_string_lossy(),
        "path": path.to_string_lossy(),
        "text": text.strip_prefix(BOM).unwrap_or(&text),
        "version": version(&bytes),
    }))
}

/// Replaces the file if it still has the version `expected`, and returns the new one.
pub fn save(path: &Path, text: &str, expected: &str) -> Result<String, Refusal> {
    let failed = |error: io::Error| Refusal::new(500, format!("cannot write {}: {error}", path.display()));
    let new = encode_like(&bytes(path).map_err(failed)?, text);
    if path.metadata().is_ok_and(|metadata| metadata.permissions().readonly()) {
        return Err(failed(io::Error::other("it is read-only")));
    }
    let replacement = Replacement::prepare(path, &new).map_err(failed)?;
    // Compared after the slow part, just before the rename.
    if version(&bytes(path).map_err(failed)?) != expected {
        return Err(Refusal::new(409, format!("another program has changed {}", path.display())));
    }
    replacement.commit().map_err(failed)?;
    Ok(version(&new))
}

fn encode_like(old: &[u8], text: &str) -> Vec<u8> {
    let marked = format!("{BOM}{text}");
    match old {
        [0xff, 0xfe, ..] => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xfe, 0xff, ..] => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        [0xef, 0xbb, 0xbf, ..] => marked.into_bytes(),
        _ => text.into(),
    }
}
