//! A table that is laid out for speed only once an input is long enough to repay that.

use std::sync::OnceLock;

/// Up to this many cells are built for any input, and more only for one of as many bytes.
const ALWAYS_BUILT: usize = 20_000;

#[derive(Debug)]
pub(crate) struct LazyTable<T> {
    /// The length of input from which it is built.
    threshold: usize,
    /// Without and with rule marks.
    built: [OnceLock<T>; 2],
}

impl<T> LazyTable<T> {
    pub fn new(cells: usize, most_cells: usize) -> Self {
        let threshold = match cells {
            ..=ALWAYS_BUILT => 0,
            _ if cells > most_cells => usize::MAX,
            _ => cells,
        };
        Self { threshold, built: Default::default() }
    }

    pub fn get(&self, marked: bool, input_length: usize, build: impl FnOnce() -> T) -> Option<&T> {
        let built = &self.built[usize::from(marked)];
        if input_length >= self.threshold { Some(built.get_or_init(build)) } else { built.get() }
    }
}
