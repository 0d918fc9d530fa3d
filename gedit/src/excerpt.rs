//! How much of a large result goes to the page at a time.

use std::ops::Range;

use cfg5_gex::internal::text::quoted_start;

/// The most rows or columns in one answer.
const WINDOW: usize = 400;
pub const ROW_SYMBOLS: usize = 24;
/// How much is shown of a stack, a list of options or a token.
pub const SHOWN: usize = 60;

/// The part of `wanted` that a list of `length` has, cut to what one answer holds.
pub fn window(wanted: Range<usize>, length: usize) -> Range<usize> {
    let start = wanted.start.min(length);
    start..wanted.end.clamp(start, length.min(start + WINDOW))
}

pub fn shown(text: &[u8]) -> String {
    quoted_start(text, SHOWN)
}
