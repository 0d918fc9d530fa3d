//! The files of a grammar, and places in them.

mod reach;

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use cfg5_gex::internal::read_all;
use cfg5_gex::internal::tables::Limit;

pub use self::reach::Reach;
use crate::support::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(file: FileId, range: Range<usize>) -> Self {
        Self { file, start: range.start, end: range.end }
    }

    /// From the start of this span to the end of `last`, or to its own if that is later: what stands in for
    /// a missing `)` comes last, but lies at the `(`.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.end), ..self }
    }

    /// Whether `other` starts within this span.
    pub fn has_start_of(self, other: Self) -> bool {
        self.file == other.file && self.range().contains(&other.start)
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

#[derive(Clone, Debug)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Span,
}

#[derive(Debug)]
pub struct Source {
    pub path: PathBuf,
    pub text: String,
    /// Where the file stopped being valid text, and `text` has a replacement character.
    pub bad_encoding: Option<usize>,
    /// Which files it may include.
    pub reach: Reach,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn new(path: &Path, bytes: &[u8]) -> Self {
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let bad_encoding = str::from_utf8(bytes).err().map(|error| error.valid_up_to());
        // Lines may end in CR alone; the length stays, so that offsets do.
        let mut text = String::from_utf8_lossy(bytes).into_owned();
        if !text.contains('\n') {
            text = text.replace('\r', "\n");
        }
        let line_starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Self { path: path.into(), text, bad_encoding, reach: Reach::Anywhere, line_starts }
    }

    pub fn within(self, reach: Reach) -> Self {
        Self { reach, ..self }
    }

    pub fn read(path: &Path) -> io::Result<Self> {
        Self::read_from(path, File::open(path)?)
    }

    /// The path that `name` stands for where this file has it.
    pub fn beside(&self, name: &str) -> PathBuf {
        self.path.parent().unwrap_or(Path::new("")).join(name)
    }

    /// Reads a file that this one includes, and that inherits its reach.
    pub fn read_included(&self, path: &Path) -> io::Result<Self> {
        Ok(Self::read_from(path, self.reach.open(path)?)?.within(self.reach.clone()))
    }

    /// Reads little more than a grammar may hold, so that an endless file ends in an error.
    pub fn read_from(path: &Path, mut reader: impl Read) -> io::Result<Self> {
        let mut start = Vec::new();
        reader.by_ref().take(256).read_to_end(&mut start)?;
        let limit = limits::of_first_line(&Self::new(path, &read_all(&start[..])?).text).get(Limit::Size);
        // UTF-16 takes two bytes for one.
        Ok(Self::new(path, &read_all(start.chain(reader.take(2 * limit as u64 + 8)))?))
    }

    /// The whole lines that `range` touches, and the number of the first.
    pub fn lines_around(&self, range: Range<usize>) -> (Range<usize>, usize) {
        let line = |offset| self.line_starts.partition_point(|&start| start <= offset);
        let end = self.line_starts.get(line(range.end)).copied().unwrap_or(self.text.len());
        (self.line_starts[line(range.start) - 1]..end, line(range.start))
    }
}

#[derive(Debug, Default)]
pub struct Sources(Vec<Source>);

impl Sources {
    pub fn add(&mut self, source: Source) -> FileId {
        self.0.push(source);
        FileId(self.0.len() - 1)
    }

    pub fn get(&self, file: FileId) -> &Source {
        &self.0[file.0]
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().map(|source| source.path.as_path())
    }
}
