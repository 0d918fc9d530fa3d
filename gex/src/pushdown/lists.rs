//! Lists that share their tails, so that a stack or a history is one number.

use rustc_hash::FxHashMap;

/// A list of numbers. Equal ones have the same index, and 0 is empty.
pub type List = u32;

#[derive(Default)]
pub struct Lists {
    cells: Vec<(usize, List)>,
    known: FxHashMap<(usize, List), List>,
}

impl Lists {
    pub fn prepend(&mut self, head: usize, tail: List) -> List {
        *self.known.entry((head, tail)).or_insert_with(|| {
            self.cells.push((head, tail));
            self.cells.len() as List
        })
    }

    /// The last of `heads` comes first.
    pub fn prepend_all(&mut self, heads: &[usize], tail: List) -> List {
        heads.iter().fold(tail, |tail, &head| self.prepend(head, tail))
    }

    pub fn split(&self, list: List) -> Option<(usize, List)> {
        self.cells.get((list as usize).wrapping_sub(1)).copied()
    }

    pub fn items(&self, list: List) -> impl Iterator<Item = usize> {
        std::iter::successors(self.split(list), |&(_, tail)| self.split(tail)).map(|cell| cell.0)
    }
}
