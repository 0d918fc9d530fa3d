//! Finds what a path really names, even if that does not exist yet.

use std::path::{self, Path, PathBuf};
use std::{fs, io};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Whether `path` is a device, a pipe, a folder or an open stream, which renaming would destroy.
pub fn is_special(path: &Path) -> bool {
    let is_no_file = fs::metadata(path).is_ok_and(|metadata| !metadata.is_file());
    is_no_file || resolve(path).is_ok_and(|real| descriptor(&real).is_some())
}

/// The number of the open stream that a resolved path such as `/dev/fd/1` stands for.
pub fn descriptor(real: &Path) -> Option<i32> {
    let number = real.file_name()?.to_str()?.parse().ok()?;
    let is_its_folder = |folder: &str| fs::canonicalize(folder).ok().as_deref() == real.parent();
    let is_stream = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].into_iter().any(is_its_folder);
    is_stream.then_some(number)
}

/// The file that writing to `path` would change. Links are followed, also those that dangle, but not from an
/// open stream to the file behind it.
pub fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        if names_a_folder(&path) {
            return Err(io::Error::other("that names a folder; add the name of a file"));
        }
        let (real, rest) = up_to_first_link(&path::absolute(&path)?)?;
        let Some(rest) = rest else { return Ok(real) };
        path = real.with_file_name("").join(fs::read_link(&real)?);
        path.extend(&rest);
    }
    Err(io::Error::other("its links form a loop"))
}

/// `Path` itself drops a final `/` or `/.`.
fn names_a_folder(path: &Path) -> bool {
    let text = path.as_os_str().to_string_lossy();
    let last = text.rsplit(path::is_separator).next().unwrap_or_default();
    matches!(last, "" | "." | "..")
}

/// The start of an absolute path, made canonical, and what comes after it if that start is a link.
fn up_to_first_link(path: &Path) -> io::Result<(PathBuf, Option<PathBuf>)> {
    let mut real = PathBuf::new();
    let mut components = path.components();
    while let Some(component) = components.next() {
        match component {
            path::Component::ParentDir => drop(real.pop()),
            _ => real.push(component),
        }
        if real.is_symlink() && descriptor(&real).is_none() {
            return Ok((real, Some(components.as_path().to_owned())));
        }
    }
    if descriptor(&real).is_some() {
        return Ok((real, None));
    }
    // Some systems spell a canonical path in a way of their own.
    let existing = real.ancestors().find(|start| start.exists()).unwrap_or(&real);
    let mut canonical = existing.canonicalize()?;
    canonical.extend(real.iter().skip(existing.iter().count()));
    Ok((canonical, None))
}
