//! Which files `@Include` may read.

use std::io;
use std::path::{Path, PathBuf};

use super::Source;

#[derive(Clone, Debug)]
pub enum Reach {
    Anywhere,
    /// Plain files below this folder, once links are resolved.
    Below(PathBuf),
    /// No files, but these texts by their paths.
    Among(Vec<(&'static str, &'static str)>),
    Nowhere,
}

impl Reach {
    /// Reads an included file, which inherits this reach.
    pub(crate) fn read(&self, path: &Path) -> io::Result<Source> {
        let folder = match self {
            Self::Anywhere => return Source::read(path),
            Self::Below(folder) => folder.canonicalize()?,
            Self::Among(texts) => {
                let found = texts.iter().find(|(name, _)| Path::new(name) == path);
                let (_, text) =
                    found.ok_or_else(|| io::Error::other("an example can read only other examples"))?;
                return Ok(Source::new(path, text.as_bytes()).within(self.clone()));
            }
            Self::Nowhere => {
                return Err(io::Error::other("start gedit with a grammar file to include others"));
            }
        };
        // One answer for a file that is missing and one that is outside, so that neither is given away.
        let real = (path.canonicalize().ok())
            .filter(|real| real.starts_with(&folder) && real.is_file())
            .ok_or_else(|| io::Error::other("there is no such file below the grammar's folder"))?;
        Ok(Source::read_from(path, std::fs::File::open(real)?)?.within(self.clone()))
    }
}
