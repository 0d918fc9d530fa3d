//! Problems found in a grammar. Passes collect them; the caller prints them.

mod problems;
mod render;

use std::fmt;

pub use self::problems::{Diagnostic, Problems, Severity, nearest};
use crate::support::source::{FileId, Source, Sources};

/// The errors and warnings of one grammar. It displays them as `gen` prints them.
pub struct Diagnostics {
    pub(crate) sources: Sources,
    pub(crate) problems: Problems,
}

impl Diagnostics {
    pub(crate) fn new(sources: Sources, mut problems: Problems) -> Self {
        problems.sort();
        Self { sources, problems }
    }

    /// What `passes` make of a file that includes no others, and what they say of it.
    pub(crate) fn of_file<T>(
        source: Source,
        passes: impl FnOnce(FileId, &Source, &mut Problems) -> T,
    ) -> (T, Self) {
        let (mut sources, mut problems) = (Sources::default(), Problems::default());
        let file = sources.add(source);
        let made = passes(file, sources.get(file), &mut problems);
        (made, Self::new(sources, problems))
    }

    /// Whether there is neither an error nor a warning.
    pub fn is_empty(&self) -> bool {
        self.problems.worst().is_none()
    }

    /// Every error and warning with its source lines, in the order of the source.
    pub fn report(&self, colour: bool) -> String {
        self.problems.iter().map(|problem| render::render(problem, &self.sources, colour)).collect()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.report(false))
    }
}

/// The same as `Display`, so that `unwrap` and `?` in a build script show a readable message.
impl fmt::Debug for Diagnostics {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "\n{self}")
    }
}

impl std::error::Error for Diagnostics {}
