//! Sets of bytes, and the ways in which code tests for them.

use cfg5_gex::internal::ByteRange;
use serde::Serialize;

use crate::support::lists::index_of;

/// A set with more ranges than this is tested by table.
const MOST_COMPARED: usize = 2;
const MOST_COMPARED_SINGLES: usize = 4;
/// A run that needs more ranges than this is not worth vector code.
const MOST_VECTOR_RANGES: usize = 6;
/// Runs of so few different bytes, such as digits and white space, are often this short.
const SMALL_SET: usize = 16;
const PEELED: usize = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ByteSet([u128; 2]);

impl ByteSet {
    pub fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte / 128)] >> (byte % 128) & 1 == 1
    }

    pub fn bytes(self) -> impl Iterator<Item = u8> {
        (0..=255).filter(move |&byte| self.contains(byte))
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::default();
        bytes.into_iter().for_each(|byte| set.0[usize::from(byte / 128)] |= 1 << (byte % 128));
        set
    }
}

/// A test of one byte: by `ranges`, or if there are none, by `byte_sets[offset + byte] & mask`.
#[derive(Clone, Serialize)]
pub struct Bytes {
    ranges: Vec<Range>,
    offset: usize,
    mask: u8,
}

#[derive(Clone, Serialize)]
struct Range {
    first: u8,
    last: u8,
}

/// A loop of the scanner.
#[derive(Clone, Serialize)]
pub struct Run {
    #[serde(skip)]
    set: ByteSet,
    bytes: Bytes,
    /// Whether every character beyond ASCII belongs to it too.
    pub wide: bool,
    /// How many bytes to test one by one before starting on vectors, whose result takes longer to come.
    peel: usize,
    /// Empty if vector code would not pay. With `negated`, they are the bytes that end the run.
    vector_ranges: Vec<VectorRange>,
    negated: bool,
}

/// A byte is in it if it is `first`, for a `count` of 1; or if adding `bias` to it, with wrap-around,
/// gives a signed byte below `limit`.
#[derive(Clone, Serialize)]
struct VectorRange {
    first: i8,
    count: u8,
    bias: i8,
    limit: i8,
}

/// The tables and runs that functions have asked for.
#[derive(Clone, Default)]
pub struct ByteSets {
    tabled: Vec<ByteSet>,
    pub runs: Vec<Run>,
}

impl ByteSets {
    pub fn describe(&mut self, set: ByteSet) -> Bytes {
        let bytes: Vec<u8> = set.bytes().collect();
        let ranges = bytes.chunk_by(|one, next| *one + 1 == *next);
        let ranges: Vec<_> =
            ranges.map(|range| Range { first: range[0], last: range[range.len() - 1] }).collect();
        if !ranges.is_empty() && (ranges.len() <= MOST_COMPARED || bytes.len() <= MOST_COMPARED_SINGLES) {
            return Bytes { ranges, offset: 0, mask: 0 };
        }
        let index = index_of(&mut self.tabled, set);
        Bytes { ranges: Vec::new(), offset: index / 8 * 256, mask: 1 << (index % 8) }
    }

    pub fn run(&mut self, set: ByteSet, wide: bool) -> usize {
        if let Some(index) = self.runs.iter().position(|run| run.set == set && run.wide == wide) {
            return index;
        }
        let [inside, outside] =
            [true, false].map(|wanted| ByteRange::of(|byte| set.contains(byte) == wanted));
        let cost = |ranges: &[ByteRange]| {
            ranges.iter().map(|range| if range.count == 1 { 2 } else { 3 }).sum::<usize>()
        };
        let negated = cost(&outside) < cost(&inside);
        let ranges =
            Some(if negated { outside } else { inside }).filter(|ranges| ranges.len() <= MOST_VECTOR_RANGES);
        let vector = |ByteRange { first, count }| VectorRange {
            first: first as i8,
            count,
            bias: 0x80u8.wrapping_sub(first) as i8,
            limit: (count ^ 0x80) as i8,
        };
        let vector_ranges = ranges.into_iter().flatten().map(vector).collect();
        let bytes = self.describe(set);
        self.runs.push(Run {
            set,
            bytes,
            wide,
            peel: if set.bytes().count() <= SMALL_SET && !wide { PEELED } else { 0 },
            vector_ranges,
            negated,
        });
        self.runs.len() - 1
    }

    /// For each eight sets, 256 masks.
    pub fn table(&self) -> Vec<u32> {
        let mask = |sets: &[ByteSet], byte| {
            sets.iter().rev().fold(0, |mask, set| mask << 1 | u32::from(set.contains(byte)))
        };
        self.tabled.chunks(8).flat_map(|sets| (0..=255).map(move |byte| mask(sets, byte))).collect()
    }
}
