//! Which of two cells of the form is further left, and the heaps that this orders.

use crate::regulation::form::Form;

/// Labels lie on a circle of this size. The sum of two is exact even in floating point.
const LABEL_CIRCLE: u64 = 0x10_0000_0000_0000;

/// How far it is around the circle from the label `base` to `label`.
#[inline]
fn label_distance(base: u64, label: u64) -> u64 {
    (label + LABEL_CIRCLE - base) % LABEL_CIRCLE
}

impl Form {
    #[inline]
    pub fn is_left_of(&self, cell: usize, other: usize) -> bool {
        let base = self.cells[0].label;
        label_distance(base, self.cells[cell].label) < label_distance(base, self.cells[other].label)
    }

    /// An unused label just after `cell`. It finds the nearest j cells that span more than j * j labels,
    /// and spreads them evenly (Dietz and Sleator, 1987).
    pub fn label_after(&mut self, cell: usize) -> u64 {
        let base = self.cells[cell].label;
        let mut last = self.cells[cell].next;
        let mut spanned: u64 = 1;
        while last != cell && label_distance(base, self.cells[last].label) <= spanned * spanned {
            last = self.cells[last].next;
            spanned += 1;
        }
        let mut spacing =
            if last == cell { LABEL_CIRCLE } else { label_distance(base, self.cells[last].label) };
        if spanned > 1 {
            spacing /= spanned;
        }
        let mut moved = self.cells[cell].next;
        let mut label = base;
        while moved != last {
            label = (label + spacing) % LABEL_CIRCLE;
            self.cells[moved].label = label;
            moved = self.cells[moved].next;
        }
        (base + spacing / 2) % LABEL_CIRCLE
    }

    pub fn push_heap(&mut self, item: usize, cell: usize) {
        let mut slot = self.heaps[item].len();
        self.heaps[item].push(cell);
        while slot > 0 {
            let parent = self.heaps[item][(slot - 1) / 2];
            if !self.is_left_of(cell, parent) {
                break;
            }
            self.heaps[item][slot] = parent;
            slot = (slot - 1) / 2;
            self.heaps[item][slot] = cell;
        }
    }

    /// Puts `cell` on top of its heap, to be removed next. Returns how far it had to look for that.
    pub fn raise_in_heap(&mut self, item: usize, cell: usize) -> usize {
        // A new cell is mostly the leftmost or the rightmost.
        let last = self.heaps[item].len() - 1;
        let mut searched = 0;
        while self.heaps[item][searched] != cell && self.heaps[item][last - searched] != cell {
            searched += 1;
        }
        let mut slot = if self.heaps[item][searched] == cell { searched } else { last - searched };
        while slot > 0 {
            self.heaps[item][slot] = self.heaps[item][(slot - 1) / 2];
            slot = (slot - 1) / 2;
        }
        self.heaps[item][0] = cell;
        searched
    }

    /// Removes the leftmost cell of `item` from its heap.
    pub fn pop_heap(&mut self, item: usize) {
        let count = self.heaps[item].len() - 1;
        let cell = self.heaps[item][count];
        let mut slot = 0;
        while 2 * slot + 1 < count {
            let mut child = 2 * slot + 1;
            if child + 1 < count && self.is_left_of(self.heaps[item][child + 1], self.heaps[item][child]) {
                child += 1;
            }
            if !self.is_left_of(self.heaps[item][child], cell) {
                break;
            }
            self.heaps[item][slot] = self.heaps[item][child];
            slot = child;
        }
        self.heaps[item][slot] = cell;
        self.heaps[item].truncate(count);
    }
}
