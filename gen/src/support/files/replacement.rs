//! Replaces a file atomically: it is either as it was, or whole and new.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::links::{descriptor, is_special, resolve};

/// New contents that are ready to take the place of the old.
pub struct Replacement(Way);

enum Way {
    /// They are written beside the file.
    Rename(NamedTempFile, PathBuf),
    /// A device or a stream takes them as they come.
    Append(File, Vec<u8>),
    /// Only the file itself can be written, or only so does it keep its owner.
    Overwrite(File, Vec<u8>),
}

/// Makes the folders that the file at `path` needs.
pub fn make_folders(path: &Path) -> io::Result<()> {
    resolve(path)?.parent().map_or(Ok(()), fs::create_dir_all)
}

impl Replacement {
    pub fn prepare(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        let real = resolve(path)?;
        if let Some(number) = descriptor(&real) {
            return Ok(Self(Way::Append(open_stream(&real, number)?, bytes.into())));
        }
        if is_special(path) {
            return Ok(Self(Way::Append(File::options().write(true).open(path)?, bytes.into())));
        }
        let mut file = match create_beside(&real) {
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied && real.exists() => {
                return Ok(Self(Way::Overwrite(File::options().write(true).open(&real)?, bytes.into())));
            }
            other => other?,
        };
        file.as_file_mut().write_all(bytes)?;
        file.as_file().sync_data()?;
        Ok(Self(Way::Rename(file, real)))
    }

    pub fn commit(self) -> io::Result<()> {
        match self.0 {
            Way::Rename(file, path) => file.persist(path).map(drop).map_err(|failure| failure.error),
            Way::Append(mut file, bytes) => file.write_all(&bytes),
            Way::Overwrite(mut file, bytes) => {
                // Growing comes first, so that a full disk is met before the old contents are touched.
                grow(&mut file, bytes.len() as u64)?;
                file.write_all(&bytes)?;
                file.set_len(bytes.len() as u64)
            }
        }
    }
}

/// An empty file in the folder of `real`, with the owner and permissions of any file that is there.
fn create_beside(real: &Path) -> io::Result<NamedTempFile> {
    // Created as any new file is, since a temporary file's own permissions are private.
    let create = |path: &Path| File::create_new(path);
    let file = tempfile::Builder::new().make_in(real.parent().unwrap_or(real), create)?;
    if let Ok(old) = fs::metadata(real) {
        copy_owner(&old, file.as_file())?;
        file.as_file().set_permissions(old.permissions())?;
    }
    Ok(file)
}

/// Leaves the file as it was if that fails, and its position at the start.
fn grow(file: &mut File, length: u64) -> io::Result<()> {
    let old_length = file.seek(io::SeekFrom::End(0))?;
    let mut padding = io::repeat(b' ').take(length.saturating_sub(old_length));
    if let Err(error) = io::copy(&mut padding, file) {
        file.set_len(old_length)?;
        return Err(error);
    }
    file.rewind()
}

#[cfg(unix)]
fn copy_owner(old: &Metadata, file: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    let new = file.metadata()?;
    if (new.uid(), new.gid()) == (old.uid(), old.gid()) {
        return Ok(());
    }
    // A container refuses an owner that it does not know with another error.
    fchown(file, Some(old.uid()), Some(old.gid())).map_err(|_| io::ErrorKind::PermissionDenied.into())
}

#[cfg(not(unix))]
fn copy_owner(_: &Metadata, _: &File) -> io::Result<()> {
    Ok(())
}

/// Opening the path would start a second stream, with a position of its own.
#[cfg(unix)]
fn open_stream(real: &Path, number: i32) -> io::Result<File> {
    fs::metadata(real)?;
    // SAFETY: its path exists, so the descriptor is open, and it is only borrowed to be duplicated.
    let stream = unsafe { std::os::fd::BorrowedFd::borrow_raw(number) };
    Ok(stream.try_clone_to_owned()?.into())
}

#[cfg(not(unix))]
fn open_stream(real: &Path, _: i32) -> io::Result<File> {
    File::options().append(true).open(real)
}
