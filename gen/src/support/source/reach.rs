//! Which files `@Include` may read.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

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
    pub(super) fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        let folder = match self {
            Self::Anywhere => return Ok(Box::new(File::open(path)?)),
            Self::Below(folder) => folder.canonicalize()?,
            Self::Among(texts) => {
                let found = texts.iter().find(|(name, _)| Path::new(name) == path);
                let (_, text) =
                    found.ok_or_else(|| io::Error::other("an example can read only other examples"))?;
                return Ok(Box::new(text.as_bytes()));
            }
            Self::Nowhere => {
                return Err(io::Error::other("start gedit with a grammar file to include others"));
            }
        };
        // One answer for a file that is missing and one that is outside, so that neither is given away.
        let real = (path.canonicalize().ok())
            .filter(|real| real.starts_with(&folder) && real.is_file())
            .ok_or_else(|| io::Error::other("there is no such file below the grammar's folder"))?;
        Ok(Box::new(File::open(real)?))
    }
}
