//! Replaces a file atomically: it is either as it was, or whole and new.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Whether `path` is a device, a pipe or a folder, which renaming would destroy.
pub fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}

/// The file that writing to `path` would change, with links followed.
pub fn resolve(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|error| {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        Ok(folder.canonicalize()?.join(path.file_name().ok_or(error)?))
    })
}

/// New contents, written beside the file that they will replace.
pub struct Replacement(Option<(NamedTempFile, PathBuf)>);

impl Replacement {
    pub fn prepare(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        if is_special(path) {
            return fs::write(path, bytes).map(|()| Self(None));
        }
        let path = resolve(path)?;
        // Created as any new file is, since a temporary file's own permissions are private.
        let create = |path: &Path| fs::File::create_new(path);
        let mut file = tempfile::Builder::new().make_in(path.parent().unwrap_or(&path), create)?;
        if let Ok(old) = fs::metadata(&path) {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.as_file_mut().write_all(bytes)?;
        file.as_file().sync_data()?;
        Ok(Self(Some((file, path))))
    }

    pub fn commit(self) -> io::Result<()> {
        self.0.map_or(Ok(()), |(file, path)| file.persist(path).map(drop).map_err(|failure| failure.error))
    }
}
