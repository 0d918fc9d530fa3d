//! The cells of the form that hold one kind of item, of which only the leftmost is ever asked for.

use std::collections::VecDeque;

/// A heap, in front of a queue for the cells that arrive in order, as the columns of a table do.
///
/// Each method takes a `rank`, which is smaller for a cell further left.
#[derive(Clone, Debug, Default)]
pub(super) struct Occurrences {
    /// Empty only if the queue is.
    heap: Vec<usize>,
    /// From left to right, and all to the right of the heap's.
    queue: VecDeque<usize>,
}

impl Occurrences {
    #[inline(always)]
    pub fn leftmost(&self) -> Option<usize> {
        self.heap.first().copied()
    }

    #[inline]
    pub fn add(&mut self, cell: usize, rank: impl Fn(usize) -> u64) {
        let rightmost = match self.heap[..] {
            [] => return self.heap.push(cell),
            [only] => Some(self.queue.back().map_or(only, |&last| last)),
            _ => self.queue.back().copied(),
        };
        if rightmost.is_some_and(|rightmost| rank(rightmost) < rank(cell)) {
            return self.queue.push_back(cell);
        }
        while let Some(&passed) = self.queue.front().filter(|&&first| rank(first) < rank(cell)) {
            self.queue.pop_front();
            self.heap.push(passed);
        }
        let mut slot = self.heap.len();
        self.heap.push(cell);
        while slot > 0 && rank(cell) < rank(self.heap[(slot - 1) / 2]) {
            self.heap.swap(slot, (slot - 1) / 2);
            slot = (slot - 1) / 2;
        }
    }

    #[inline]
    pub fn remove_leftmost(&mut self, rank: impl Fn(usize) -> u64) {
        if let [only] = &mut self.heap[..] {
            match self.queue.pop_front() {
                Some(next) => *only = next,
                None => self.heap.clear(),
            }
            return;
        }
        let heap = &mut self.heap;
        heap.swap_remove(0);
        let mut slot = 0;
        loop {
            let children = 2 * slot + 1..heap.len().min(2 * slot + 3);
            match children.min_by_key(|&child| rank(heap[child])) {
                Some(child) if rank(heap[child]) < rank(heap[slot]) => {
                    heap.swap(slot, child);
                    slot = child;
                }
                _ => return,
            }
        }
    }
}
