//! The deep pushdown: the part of the sentential form that regulation can see.
//!
//! It is a ring of cells, each a run of equal items, so a rewrite is a splice. To find the leftmost
//! occurrence of a nonterminal without a search, each nonterminal keeps its cells in a heap, ordered
//! by labels that grow from left to right. The labels are kept apart by the first algorithm of Dietz
//! and Sleator, "Two Algorithms for Maintaining Order in a List" (1987): O(log n), amortised.

use super::program::Item;
use super::shortcuts::{Edit, Rewrite};
use crate::tables::NonterminalId;

/// The cell before the first and after the last. Its count is 0, and no item joins it.
const ANCHOR: usize = 0;

#[derive(Clone, Debug)]
struct Cell {
    item: Item,
    count: usize,
    previous: usize,
    next: usize,
    label: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Form {
    cells: Vec<Cell>,
    /// The first unused cell; the others follow by `next`.
    unused: usize,
    heaps: Vec<Vec<usize>>,
    counts: Vec<usize>,
    length: usize,
}

/// The gap after a cell, into which items are inserted from left to right.
pub(crate) struct Gap(usize);

impl Form {
    pub fn new(nonterminals: usize) -> Self {
        let anchor = Cell { item: Item::Resume, count: 0, previous: ANCHOR, next: ANCHOR, label: 0 };
        let (heaps, counts) = (vec![Vec::new(); nonterminals], vec![0; nonterminals]);
        Self { cells: vec![anchor], unused: ANCHOR, heaps, counts, length: 0 }
    }

    /// How often each nonterminal occurs.
    #[inline]
    pub fn counts(&self) -> &[usize] {
        &self.counts
    }

    /// The most cells that it has had at once.
    #[inline]
    pub fn cell_count(&self) -> usize {
        self.cells.len() - 1
    }

    pub fn len(&self) -> usize {
        self.length
    }

    #[inline]
    pub fn first(&self) -> Item {
        self.cells[self.cells[ANCHOR].next].item
    }

    #[inline(always)]
    pub fn drop_first(&mut self) {
        self.take_one(self.cells[ANCHOR].next);
    }

    pub fn items(&self) -> impl Iterator<Item = Item> {
        self.runs().flat_map(|run| std::iter::repeat_n(run.item, run.count))
    }

    /// The items, with only the first of a run of symbols.
    pub fn outline(&self) -> impl Iterator<Item = Item> {
        let times = |run: &Cell| if run.item == Item::Resume { run.count } else { 1 };
        self.runs().flat_map(move |run| std::iter::repeat_n(run.item, times(run)))
    }

    fn runs(&self) -> impl Iterator<Item = &Cell> {
        std::iter::successors(Some(self.cells[ANCHOR].next), |&cell| Some(self.cells[cell].next))
            .take_while(|&cell| cell != ANCHOR)
            .map(|cell| &self.cells[cell])
    }

    pub fn front(&self) -> Gap {
        Gap(ANCHOR)
    }

    /// Replaces the leftmost `left`, which must occur.
    #[inline]
    pub fn replace(&mut self, left: NonterminalId, mut items: impl DoubleEndedIterator<Item = Item>) {
        let cell = self.heaps[left][0];
        let mut gap = Gap(self.cells[cell].previous);
        let last = items.next_back();
        // A list's rule ends with its own left side, which can then stay where it is.
        let stays = last == Some(Item::Nonterminal(left));
        if !stays {
            self.take_one(cell);
        }
        items.for_each(|item| self.insert(&mut gap, item));
        if let Some(last) = last.filter(|_| !stays) {
            self.close(gap, last);
        }
    }

    #[inline(always)]
    pub fn apply(&mut self, Rewrite { left, edit }: &Rewrite) {
        let Some(&cell) = self.heaps[*left].first() else { return };
        let mut gap = Gap(self.cells[cell].previous);
        match *edit {
            Edit::Prepend(item) => self.insert(&mut gap, item),
            Edit::Rename(item) => {
                self.take_one(cell);
                self.insert(&mut gap, item);
            }
            Edit::Replace(ref items) => self.replace(*left, items.iter().copied()),
        }
    }

    /// Puts `item` into `gap`, which moves past it.
    #[inline(always)]
    pub fn insert(&mut self, gap: &mut Gap, item: Item) {
        if gap.0 == ANCHOR || self.cells[gap.0].item != item {
            gap.0 = self.new_cell_after(gap.0, item);
        }
        self.add_one(gap.0);
    }

    /// Closes `gap` with `item`, which may therefore join the run on either side.
    #[inline]
    pub fn close(&mut self, mut gap: Gap, item: Item) {
        let right = self.cells[gap.0].next;
        if right != ANCHOR && self.cells[right].item == item {
            self.add_one(right);
        } else {
            self.insert(&mut gap, item);
        }
    }

    #[inline(always)]
    fn add_one(&mut self, cell: usize) {
        self.length += 1;
        self.cells[cell].count += 1;
        if let Item::Nonterminal(nonterminal) = self.cells[cell].item {
            self.counts[nonterminal] += 1;
        }
    }

    /// Takes the first item of `cell`; if that is a nonterminal, it is the leftmost of its kind.
    #[inline(always)]
    fn take_one(&mut self, cell: usize) {
        self.length -= 1;
        self.cells[cell].count -= 1;
        let Cell { item, count, previous, next, .. } = self.cells[cell];
        if let Item::Nonterminal(nonterminal) = item {
            self.counts[nonterminal] -= 1;
            if count == 0 {
                self.pop_heap(nonterminal);
            }
        }
        if count == 0 {
            self.cells[previous].next = next;
            self.cells[next].previous = previous;
            self.cells[cell].next = std::mem::replace(&mut self.unused, cell);
        }
    }

    #[inline(never)]
    fn new_cell_after(&mut self, previous: usize, item: Item) -> usize {
        let label = self.label_after(previous);
        let next = self.cells[previous].next;
        let new = Cell { item, count: 0, previous, next, label };
        let cell = if self.unused == ANCHOR {
            self.cells.push(new);
            self.cells.len() - 1
        } else {
            let cell = self.unused;
            self.unused = std::mem::replace(&mut self.cells[cell], new).next;
            cell
        };
        self.cells[previous].next = cell;
        self.cells[next].previous = cell;
        if let Item::Nonterminal(nonterminal) = item {
            self.push_heap(nonterminal, cell);
        }
        cell
    }

    /// An unused label just after `cell`. Finds the nearest j cells that span more than j² labels,
    /// and spreads them evenly. Labels wrap around, and compare relative to the anchor's.
    fn label_after(&mut self, cell: usize) -> u64 {
        let Cell { label: base, next: first, .. } = self.cells[cell];
        let (mut last, mut spanned) = (first, 1);
        let spacing = loop {
            let span = if last == cell { u64::MAX } else { self.cells[last].label.wrapping_sub(base) };
            if span > spanned * spanned {
                break if spanned == 1 { span } else { span / spanned };
            }
            (last, spanned) = (self.cells[last].next, spanned + 1);
        };
        let mut moved = first;
        for rank in 1..spanned {
            self.cells[moved].label = base.wrapping_add(rank * spacing);
            moved = self.cells[moved].next;
        }
        base.wrapping_add(spacing / 2)
    }

    fn push_heap(&mut self, nonterminal: NonterminalId, cell: usize) {
        let heap = &mut self.heaps[nonterminal];
        let mut slot = heap.len();
        heap.push(cell);
        while slot > 0 && rank(&self.cells, cell) < rank(&self.cells, heap[(slot - 1) / 2]) {
            heap.swap(slot, (slot - 1) / 2);
            slot = (slot - 1) / 2;
        }
    }

    #[inline(never)]
    fn pop_heap(&mut self, nonterminal: NonterminalId) {
        let heap = &mut self.heaps[nonterminal];
        heap.swap_remove(0);
        let mut slot = 0;
        loop {
            let children = 2 * slot + 1..heap.len().min(2 * slot + 3);
            match children.min_by_key(|&child| rank(&self.cells, heap[child])) {
                Some(child) if rank(&self.cells, heap[child]) < rank(&self.cells, heap[slot]) => {
                    heap.swap(slot, child);
                    slot = child;
                }
                _ => return,
            }
        }
    }
}

/// Smaller for a cell further left.
#[inline]
fn rank(cells: &[Cell], cell: usize) -> u64 {
    cells[cell].label.wrapping_sub(cells[ANCHOR].label)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Rewrites pile up at a few places, which uses up the labels there many times over.
    #[test]
    fn rewrites_land_where_they_do_in_a_plain_vector() {
        for seed in 0..20 {
            let mut random = fastrand::Rng::with_seed(seed);
            let symbol = |random: &mut fastrand::Rng| NonterminalId(random.u32(..4));
            let (mut form, mut plain) = (Form::new(4), Vec::new());
            for _ in 0..3000 {
                let left = symbol(&mut random);
                let found = plain.iter().position(|&item| item == Item::Nonterminal(left));
                let body: Vec<_> = (0..random.usize(..5))
                    .map(|_| match random.u32(..4) {
                        0 => Item::Code(random.u32(..2)),
                        _ => Item::Nonterminal(symbol(&mut random)),
                    })
                    .collect();
                if found.is_some() {
                    form.replace(left, body.iter().copied());
                } else {
                    let mut gap = form.front();
                    body.iter().for_each(|&item| form.insert(&mut gap, item));
                }
                plain.splice(found.map_or(0..0, |at| at..at + 1), body);
                if !plain.is_empty() && random.u8(..4) == 0 {
                    assert_eq!(form.first(), plain.remove(0));
                    form.drop_first();
                }
            }
            assert_eq!(form.items().collect::<Vec<_>>(), plain);
            assert_eq!(form.len(), plain.len());
        }
    }
}
