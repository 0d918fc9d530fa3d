//! Where `gen` writes, and how it avoids losing what was there.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use cfg5_gex::cli::{Exit, complain, write_failure};

use crate::files::{self, Replacement};
use crate::source::Sources;

pub fn print(bytes: impl AsRef<[u8]>) -> Result<(), Exit> {
    let mut out = io::stdout().lock();
    out.write_all(bytes.as_ref())
        .and_then(|()| out.flush())
        .map_err(|error| write_failure("standard output", &error))
}

pub struct Destination<'a> {
    /// `None` for standard output.
    path: Option<PathBuf>,
    /// Whether the grammar chose the path, and so must not reach outside the working directory.
    is_confined: bool,
    sources: &'a Sources,
}

impl<'a> Destination<'a> {
    /// `named` is the grammar's own choice, which `option` overrides.
    pub fn choose(option: Option<PathBuf>, named: Option<&str>, sources: &'a Sources) -> Self {
        let is_confined = option.is_none();
        let path = match option {
            Some(path) => Some(path).filter(|path| path.as_os_str() != "-"),
            None => named.map(PathBuf::from),
        };
        Self { path, is_confined, sources }
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The path, unless it is a device or a pipe, beside which no other file belongs.
    pub fn regular_file(&self) -> Option<&Path> {
        self.path().filter(|path| !files::is_special(path))
    }

    /// Replaces no file until every one has been written.
    pub fn write(&self, bytes: &[u8], companions: &[(PathBuf, String)]) -> Result<(), Exit> {
        let Some(path) = self.path() else { return print(bytes) };
        if companions.iter().any(|(companion, _)| companion == path) {
            let message = format!("{} is the name of the file that goes beside the parser", path.display());
            return Err(complain(Exit::Usage, message + "\n  = help: give `-o` the parser's own extension"));
        }
        let companions = companions.iter().map(|(path, text)| (path.as_path(), text.as_bytes()));
        let prepare = |(path, bytes): (&Path, &[u8])| {
            let replacement = self.check(path).and_then(|()| Replacement::prepare(path, bytes));
            Ok((path.to_owned(), replacement.map_err(|error| write_failure(path.display(), &error))?))
        };
        let prepared: Vec<_> = companions.chain([(path, bytes)]).map(prepare).collect::<Result<_, Exit>>()?;
        prepared
            .into_iter()
            .try_for_each(|(path, file)| file.commit().map_err(|error| write_failure(path.display(), &error)))
    }

    fn check(&self, path: &Path) -> io::Result<()> {
        let real = files::resolve(path)?;
        if self.sources.paths().any(|source| source.canonicalize().is_ok_and(|source| source == real)) {
            return Err(io::Error::other("it is the grammar itself, or a file that it includes"));
        }
        if self.is_confined && !real.starts_with(Path::new(".").canonicalize()?) {
            return Err(io::Error::other("@OutputFile leads outside the working directory, through a link"));
        }
        Ok(())
    }
}
