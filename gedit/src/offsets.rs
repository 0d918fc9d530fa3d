//! From bytes of UTF-8 to indices in a text area, which counts UTF-16 units and holds CRLF as one.

use std::ops::Range;

pub struct Offsets(Vec<u32>);

impl Offsets {
    pub fn new(text: &str) -> Self {
        let (mut indices, mut index) = (Vec::with_capacity(text.len() + 1), 0);
        for (at, character) in text.char_indices() {
            indices.extend(std::iter::repeat_n(index, character.len_utf8()));
            if !text[at..].starts_with("\r\n") {
                index += character.len_utf16() as u32;
            }
        }
        indices.push(index);
        Self(indices)
    }

    pub fn index(&self, byte: usize) -> usize {
        self.0[byte.min(self.0.len() - 1)] as usize
    }

    /// It covers every character that `bytes` has a part of.
    pub fn span(&self, bytes: Range<usize>) -> [usize; 2] {
        let start = self.index(bytes.start);
        let Some(last) = bytes.last() else { return [start, start] };
        let mut after = self.0.iter().skip(last).map(|&index| index as usize);
        [start, after.find(|&index| index > self.index(last)).unwrap_or(self.index(last))]
    }
}
