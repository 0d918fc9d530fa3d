//! The deep pushdown: the part of the sentential form that regulation can see.
//!
//! It is a ring of cells, each a run of equal items, so a rewrite is a splice. To find the leftmost
//! occurrence of a nonterminal without a search, each nonterminal keeps its cells in a heap, ordered
//! by labels that grow from left to right. The labels are kept apart by the first algorithm of Dietz
//! and Sleator, "Two Algorithms for Maintaining Order in a List" (1987): O(log n), amortised.

use super::occurrences::Occurrences;
use super::program::{Address, Item, Program};
use super::rule_marks::{Marks, Row};
use super::shortcuts::{Edit, Rewrite};
use crate::tables::{ENTRIES_PER_CELL, NonterminalId};

/// The cell before the first and after the last. Its count is 0, and no item joins it.
const ANCHOR: usize = 0;
/// Stands for each mark of a row. As code, it too has no symbols.
const MARK: Item = Item::Code(Program::ACCEPT);
/// How many cells a search reads before it asks the heaps.
const NEAR: usize = 8;

#[derive(Clone, Debug)]
struct Cell {
    item: Item,
    count: usize,
    previous: usize,
    next: usize,
    label: u64,
    marks: Row,
    /// The height of the machine's stack at which the cell is drained. A new cell has that of the next.
    floor: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Form {
    cells: Vec<Cell>,
    /// The first unused cell; the others follow by `next`.
    unused: usize,
    /// By nonterminal, and then by address if the code is to be found as well.
    heaps: Vec<Occurrences>,
    counts: Vec<usize>,
    length: usize,
    marks: Marks,
}

/// The gap after a cell, into which items are inserted from left to right.
struct Gap(usize);

impl Form {
    /// [`Self::find`] needs the number of `addresses`. Without it, 0 will do.
    pub fn new(nonterminals: usize, addresses: usize) -> Self {
        let anchor = Cell {
            item: Item::Resume,
            count: 0,
            previous: ANCHOR,
            next: ANCHOR,
            label: 0,
            marks: 0,
            floor: 0,
        };
        let (heaps, counts) = (vec![Occurrences::default(); nonterminals + addresses], vec![0; nonterminals]);
        Self { cells: vec![anchor], unused: ANCHOR, heaps, counts, length: 0, marks: Marks::new() }
    }

    /// How often each nonterminal occurs.
    #[inline]
    pub fn counts(&self) -> &[usize] {
        &self.counts
    }

    /// What it counts as towards the limit of the stack.
    #[inline]
    pub fn entries(&self) -> usize {
        ENTRIES_PER_CELL * (self.cells.len() - 1) + self.marks.link_count()
    }

    pub fn len(&self) -> usize {
        self.length
    }

    #[inline]
    pub fn first(&self) -> Item {
        self.cells[self.cells[ANCHOR].next].item
    }

    /// Removes and returns the first item.
    #[inline(always)]
    pub fn take_first(&mut self) -> Item {
        let cell = self.cells[ANCHOR].next;
        let Cell { item, marks, .. } = self.cells[cell];
        self.take_one(cell);
        if item == MARK { Item::Code(self.marks.take(marks)) } else { item }
    }

    /// Removes the marks at the front, if there are any. [`Self::next_marks`] then gives them.
    #[inline(always)]
    pub fn take_row(&mut self) -> Option<Row> {
        let cell = self.cells[ANCHOR].next;
        let Cell { item: MARK, count, marks, .. } = self.cells[cell] else { return None };
        self.length -= count - 1;
        self.cells[cell].count = 1;
        self.take_one(cell);
        Some(marks)
    }

    /// Takes the first mark of a row that has left the form, with how often it repeats.
    #[inline(always)]
    pub fn next_marks(&mut self, row: &mut Row) -> Option<(Address, u32)> {
        self.marks.take_run(row)
    }

    pub fn items(&self) -> impl Iterator<Item = Item> {
        self.runs().flat_map(|run| std::iter::repeat_n(run.item, run.count))
    }

    /// What `judge` says of the first item that it says anything of, and that item's floor. It is asked
    /// about a few cells and then each kind of item, however long the form is.
    pub fn find<T>(&self, judge: impl Fn(Item) -> Option<T>) -> Option<(T, usize)> {
        let judged = |cell: &Cell| Some((judge(cell.item)?, cell.floor as usize));
        let mut runs = self.runs();
        runs.by_ref().take(NEAR).find_map(judged).or_else(|| {
            runs.next()?;
            let leftmost = self.heaps.iter().filter_map(Occurrences::leftmost);
            let found = leftmost.filter(|&cell| judge(self.cells[cell].item).is_some());
            judged(&self.cells[found.min_by_key(|&cell| rank(&self.cells, cell))?])
        })
    }

    fn runs(&self) -> impl Iterator<Item = &Cell> {
        std::iter::successors(Some(self.cells[ANCHOR].next), |&cell| Some(self.cells[cell].next))
            .take_while(|&cell| cell != ANCHOR)
            .map(|cell| &self.cells[cell])
    }

    /// Puts `items` at the front, to be drained at the height `floor`.
    pub fn put_in_front(&mut self, items: &[Item], floor: usize) {
        // An empty stretch of the form is only its `Resume`, which may have joined a run of those.
        let first = self.cells[ANCHOR].next;
        self.cells[first].floor = floor as u32;
        self.fill(Gap(ANCHOR), items.iter().copied());
    }

    /// Starts a stretch of the form, after which the machine goes on with its stack.
    pub fn put_resume(&mut self) {
        self.close(Gap(ANCHOR), Item::Resume);
    }

    /// Puts a rule mark at the front. [`Self::put_in_front`] must follow.
    pub fn put_mark(&mut self, mark: Address) {
        self.close_with_mark(Gap(ANCHOR), mark);
    }

    /// Replaces the leftmost `left`, which must occur.
    #[inline]
    pub fn replace(&mut self, left: NonterminalId, items: impl DoubleEndedIterator<Item = Item> + Clone) {
        let Some(cell) = self.heaps[left].leftmost() else { return };
        let (mut gap, mut others) = (Gap(self.cells[cell].previous), items.clone());
        // A list's rule ends with its own left side, which can then stay where it is.
        if others.next_back() == Some(Item::Nonterminal(left)) {
            others.for_each(|item| self.insert(&mut gap, item));
        } else {
            self.take_one(cell);
            self.fill(gap, items);
        }
    }

    /// The same, with marks around the items. Those are the addresses of code without symbols.
    #[inline(always)]
    pub fn replace_marked(
        &mut self,
        left: NonterminalId,
        before: Option<Address>,
        items: &[Item],
        after: Address,
    ) {
        let Some(cell) = self.heaps[left].leftmost() else { return };
        let mut gap = Gap(self.cells[cell].previous);
        // Between marks a nonterminal has a cell of its own, which can go to the one that the rule ends with.
        let (items, keeps_cell) = match *items {
            [ref others @ .., Item::Nonterminal(last)] if self.cells[cell].count == 1 => {
                if last != left {
                    self.rename(cell, left, last);
                }
                (others, true)
            }
            _ => {
                self.take_one(cell);
                (items, false)
            }
        };
        if let Some(mark) = before {
            self.insert(&mut gap, MARK);
            self.marks.add(&mut self.cells[gap.0].marks, mark, true);
        }
        items.iter().for_each(|&item| self.insert(&mut gap, item));
        self.close_with_mark(if keeps_cell { Gap(cell) } else { gap }, after);
    }

    /// `cell` holds the leftmost `old`, and no other.
    #[inline(always)]
    fn rename(&mut self, cell: usize, old: NonterminalId, new: NonterminalId) {
        self.pop_heap(old.index());
        self.counts[old] -= 1;
        self.cells[cell].item = Item::Nonterminal(new);
        self.counts[new] += 1;
        self.push_heap(new.index(), cell);
    }

    #[inline(always)]
    fn close_with_mark(&mut self, gap: Gap, mark: Address) {
        let (left_of_gap, row) = (gap.0, self.close(gap, MARK));
        self.marks.add(&mut self.cells[row].marks, mark, row == left_of_gap);
    }

    #[inline]
    fn fill(&mut self, mut gap: Gap, mut items: impl DoubleEndedIterator<Item = Item>) {
        let Some(last) = items.next_back() else { return };
        items.for_each(|item| self.insert(&mut gap, item));
        self.close(gap, last);
    }

    #[inline(always)]
    pub fn apply(&mut self, Rewrite { left, edit }: &Rewrite) {
        let Some(cell) = self.heaps[*left].leftmost() else { return };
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
    fn insert(&mut self, gap: &mut Gap, item: Item) {
        if gap.0 == ANCHOR || self.cells[gap.0].item != item {
            gap.0 = self.new_cell_after(gap.0, item);
        }
        self.add_one(gap.0);
    }

    /// Closes `gap` with `item`, which may therefore join the run on either side. Returns its cell.
    #[inline(always)]
    fn close(&mut self, mut gap: Gap, item: Item) -> usize {
        let right = self.cells[gap.0].next;
        if right != ANCHOR && self.cells[right].item == item {
            self.add_one(right);
            return right;
        }
        self.insert(&mut gap, item);
        gap.0
    }

    #[inline(always)]
    fn add_one(&mut self, cell: usize) {
        self.length += 1;
        self.cells[cell].count += 1;
        if let Item::Nonterminal(nonterminal) = self.cells[cell].item {
            self.counts[nonterminal] += 1;
        }
    }

    /// Takes the first item of `cell`, which is the leftmost of its kind.
    #[inline(always)]
    fn take_one(&mut self, cell: usize) {
        self.length -= 1;
        self.cells[cell].count -= 1;
        let Cell { item, count, previous, next, .. } = self.cells[cell];
        if let Item::Nonterminal(nonterminal) = item {
            self.counts[nonterminal] -= 1;
        }
        if count == 0 {
            if let Some(heap) = self.heap_of(item) {
                self.pop_heap(heap);
            }
            self.cells[previous].next = next;
            self.cells[next].previous = previous;
            self.cells[cell].next = std::mem::replace(&mut self.unused, cell);
        }
    }

    #[inline(always)]
    fn heap_of(&self, item: Item) -> Option<usize> {
        match item {
            Item::Nonterminal(nonterminal) => Some(nonterminal.index()),
            Item::Code(address) => {
                Some(self.counts.len() + address as usize).filter(|&heap| heap < self.heaps.len())
            }
            Item::Resume => None,
        }
    }

    #[inline(never)]
    fn new_cell_after(&mut self, previous: usize, item: Item) -> usize {
        let label = self.label_after(previous);
        let next = self.cells[previous].next;
        let new = Cell { item, count: 0, previous, next, label, marks: 0, floor: self.cells[next].floor };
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
        if let Some(heap) = self.heap_of(item) {
            self.push_heap(heap, cell);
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

    #[inline(always)]
    fn push_heap(&mut self, heap: usize, cell: usize) {
        self.heaps[heap].add(cell, |cell| rank(&self.cells, cell));
    }

    #[inline(never)]
    fn pop_heap(&mut self, heap: usize) {
        self.heaps[heap].remove_leftmost(|cell| rank(&self.cells, cell));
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
    fn the_form_behaves_as_a_plain_vector() {
        for seed in 0..20 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let item = |random: &mut fastrand::Rng| match random.u32(..40) {
                0 => Item::Code(random.u32(1..4)),
                _ => Item::Nonterminal(NonterminalId(random.u32(..4))),
            };
            let mark = |random: &mut fastrand::Rng| random.u32(4..7);
            // Each item has its floor beside it.
            let (mut form, mut plain, mut floors) = (Form::new(4, 7), Vec::<(Item, usize)>::new(), 0);
            for _ in 0..3000 {
                let left = NonterminalId(random.u32(..4));
                let mut body: Vec<_> = (0..random.usize(..4)).map(|_| item(random)).collect();
                match plain
                    .iter()
                    .position(|&(item, _)| item == Item::Nonterminal(left))
                    .filter(|_| random.u8(..8) > 0)
                {
                    Some(at) => {
                        if random.bool() {
                            let (before, after) = (random.bool().then(|| mark(random)), mark(random));
                            form.replace_marked(left, before, &body, after);
                            body = before
                                .map(Item::Code)
                                .into_iter()
                                .chain(body)
                                .chain([Item::Code(after)])
                                .collect();
                        } else {
                            form.replace(left, body.iter().copied());
                        }
                        let floor = plain[at].1;
                        plain.splice(at..=at, body.into_iter().map(|item| (item, floor)));
                    }
                    None => {
                        if floors == 0 || random.bool() {
                            floors += 1;
                            form.put_resume();
                            plain.insert(0, (Item::Resume, floors));
                        }
                        if random.bool() {
                            let mark = mark(random);
                            form.put_mark(mark);
                            plain.insert(0, (Item::Code(mark), floors));
                        }
                        form.put_in_front(&body, floors);
                        plain.splice(0..0, body.into_iter().map(|item| (item, floors)));
                    }
                }
                while !plain.is_empty() && random.u32(..10) < 3 + seed as u32 % 5 {
                    floors -= usize::from(plain[0].0 == Item::Resume);
                    assert_eq!(form.take_first(), plain.remove(0).0);
                }
                let wanted = [Item::Code(random.u32(1..4)), item(random)];
                let expected = plain.iter().copied().find(|(item, _)| wanted.contains(item));
                assert_eq!(form.find(|item| wanted.contains(&item).then_some(item)), expected);
            }
            assert_eq!(form.len(), plain.len());
            assert!(plain.into_iter().all(|(item, _)| form.take_first() == item));
        }
    }
}
