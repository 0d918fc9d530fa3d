//! The sentential form, as far as regulation can see it.

use crate::NONE;
use crate::grammar::Grammar;
use crate::parser::predictive::{EXIT_DISTANCE, REACH_DISTANCE};
use crate::regulation::marks::MarkRows;

/// A run of equal items in the form.
#[derive(Default)]
pub struct Cell {
    pub item: usize,
    pub count: u64,
    pub previous: usize,
    pub next: usize,
    /// Labels grow from left to right.
    pub label: u64,
    /// For a run of rule marks, its row.
    pub row: u32,
    /// The height of the machine's stack at which the cell is drained. A new cell has that of the next.
    pub floor: u32,
}

/// The deep pushdown: the nonterminals that regulation tracks, and the code between them.
///
/// It is a ring of cells, in which cell 0 stands before the first and after the last. Each nonterminal
/// keeps its cells in a heap, so its leftmost occurrence is found without a search.
#[derive(Default)]
pub struct Form {
    pub cells: Vec<Cell>,
    /// The first unused cell, or 0. The others follow by `next`.
    unused: usize,
    pub heaps: Vec<Vec<usize>>,
    /// By nonterminal: how often it occurs.
    pub counts: Vec<u64>,
    pub length: u64,
    marks: MarkRows,
}

/// The items below this have a heap. A contextual scanner must find code too.
#[inline]
pub fn heap_count(grammar: &Grammar) -> usize {
    if grammar.contextual { grammar.item_code + grammar.code.len() } else { grammar.nonterminal_count }
}

/// The item that stands for each of a row of rule marks. As code, it too has no symbols.
#[inline]
pub fn mark_item(grammar: &Grammar) -> usize {
    grammar.item_code
}

impl Form {
    pub fn reset(&mut self, grammar: &Grammar) {
        self.cells.clear();
        self.cells.push(Cell::default());
        self.cells[0].item = NONE;
        self.unused = 0;
        self.length = 0;
        self.heaps.clear();
        while self.heaps.len() < heap_count(grammar) {
            self.heaps.push(Vec::new());
        }
        self.counts.clear();
        while self.counts.len() < grammar.nonterminal_count {
            self.counts.push(0);
        }
        self.marks.reset();
    }

    /// Makes this form equal to `other`. Both have been reset, and have no rule marks.
    pub fn copy_unmarked(&mut self, other: &Form) {
        while self.cells.len() < other.cells.len() {
            self.cells.push(Cell::default());
        }
        self.cells.truncate(other.cells.len());
        for cell in 0..other.cells.len() {
            let copy = &mut self.cells[cell];
            copy.item = other.cells[cell].item;
            copy.count = other.cells[cell].count;
            copy.previous = other.cells[cell].previous;
            copy.next = other.cells[cell].next;
            copy.label = other.cells[cell].label;
        }
        for item in 0..other.heaps.len() {
            self.heaps[item].clear();
            for slot in 0..other.heaps[item].len() {
                self.heaps[item].push(other.heaps[item][slot]);
            }
        }
        for nonterminal in 0..other.counts.len() {
            self.counts[nonterminal] = other.counts[nonterminal];
        }
        self.unused = other.unused;
        self.length = other.length;
    }

    #[inline]
    pub fn first(&self) -> usize {
        self.cells[self.cells[0].next].item
    }

    /// What it counts as towards the limit of the stack.
    #[inline]
    pub fn entries(&self, grammar: &Grammar) -> u64 {
        let cells = (self.cells.len() - 1) as u64;
        grammar.entries_per_cell as u64 * cells + (self.marks.links.len() - 1) as u64
    }

    /// Removes and returns the first item.
    pub fn take_first(&mut self, grammar: &Grammar) -> usize {
        let cell = self.cells[0].next;
        let item = self.cells[cell].item;
        let row = self.cells[cell].row as usize;
        self.take_one(grammar, cell);
        if item == mark_item(grammar) { self.marks.take(row) } else { item }
    }

    /// Applies a rule, if its left side occurs. With `lead_waits`, the code of its lead goes in too.
    pub fn apply_unmarked(&mut self, grammar: &Grammar, rule: usize, lead_waits: bool) {
        let mut lead = NONE;
        if lead_waits && grammar.rule_silent[rule] == 0 {
            lead = grammar.item_code + grammar.rule_lead[rule] - REACH_DISTANCE;
        }
        self.rewrite(grammar, grammar.rule_left[rule], lead, grammar.rule_rest[rule]);
    }

    /// Applies a rule whose left side occurs, with rule marks around its items.
    pub fn apply_marked(&mut self, grammar: &Grammar, rule: usize, lead_waits: bool) {
        let left = grammar.rule_left[rule];
        let leftmost = self.heaps[left][0];
        let body = grammar.item_code + grammar.rule_lead[rule];
        let mut cell = self.cells[leftmost].previous;
        let start = grammar.rule_rest[rule] + 1;
        let mut end = start + grammar.lists[start - 1];
        // A list's rule ends with its own left side, which can then stay where it is.
        let stays = end > start && grammar.lists[end - 1] == left && self.cells[leftmost].count == 1;
        if stays {
            end -= 1;
        } else {
            self.take_one(grammar, leftmost);
        }
        // A silent rule's lead is only a mark.
        if lead_waits && grammar.rule_silent[rule] != 0 {
            cell = self.append(grammar, cell, mark_item(grammar));
            self.add_mark(cell, body - REACH_DISTANCE, true);
        } else if lead_waits {
            cell = self.append(grammar, cell, body - REACH_DISTANCE);
        }
        for index in start..end {
            cell = self.append(grammar, cell, grammar.lists[index]);
        }
        self.close_with_mark(grammar, if stays { leftmost } else { cell }, body - EXIT_DISTANCE);
    }

    /// Replaces the leftmost `left`, if it occurs, by `lead` unless that is `NONE`, and a list of items.
    #[inline]
    pub fn rewrite(&mut self, grammar: &Grammar, left: usize, lead: usize, items: usize) {
        if self.heaps[left].is_empty() {
            return;
        }
        let leftmost = self.heaps[left][0];
        let mut cell = self.cells[leftmost].previous;
        let start = items + 1;
        let mut end = start + grammar.lists[items];
        // A list's rule ends with its own left side, which can then stay where it is.
        if end > start && grammar.lists[end - 1] == left {
            end -= 1;
        } else {
            self.take_one(grammar, leftmost);
        }
        if lead != NONE && start == end {
            self.insert_last(grammar, cell, lead);
        } else if lead != NONE {
            cell = self.append(grammar, cell, lead);
        }
        self.insert(grammar, cell, start, end);
    }

    /// Inserts the items `start..end` of the lists after `before`.
    #[inline]
    pub fn insert(&mut self, grammar: &Grammar, before: usize, start: usize, end: usize) {
        if start == end {
            return;
        }
        let mut cell = before;
        for index in start..end - 1 {
            cell = self.append(grammar, cell, grammar.lists[index]);
        }
        self.insert_last(grammar, cell, grammar.lists[end - 1]);
    }

    /// Inserts an item after `cell` that nothing will be put after, so that it may join the run on its right.
    #[inline]
    pub fn insert_last(&mut self, grammar: &Grammar, cell: usize, item: usize) {
        let right = self.cells[cell].next;
        let run = if self.cells[right].item == item { right } else { cell };
        self.append(grammar, run, item);
    }

    /// Inserts a rule mark after `cell`. It may join the row on its right.
    pub fn close_with_mark(&mut self, grammar: &Grammar, cell: usize, mark: usize) {
        let right = self.cells[cell].next;
        let joins_right = self.cells[right].item == mark_item(grammar);
        let run = self.append(grammar, if joins_right { right } else { cell }, mark_item(grammar));
        self.add_mark(run, mark, !joins_right);
    }

    fn add_mark(&mut self, cell: usize, mark: usize, at_end: bool) {
        let row = self.marks.add(self.cells[cell].row as usize, mark, at_end);
        self.cells[cell].row = row as u32;
    }

    /// Adds `item` after the run in `before`. Returns the cell that then has it.
    #[inline(always)]
    pub fn append(&mut self, grammar: &Grammar, before: usize, item: usize) -> usize {
        let mut cell = before;
        if self.cells[cell].item != item {
            cell = self.new_cell_after(grammar, before, item);
        }
        self.cells[cell].count += 1;
        self.length += 1;
        if item < grammar.item_resume {
            self.counts[item] += 1;
        }
        cell
    }

    /// Takes the first item of `cell`, which is the leftmost of its kind.
    #[inline(always)]
    pub fn take_one(&mut self, grammar: &Grammar, cell: usize) {
        let item = self.cells[cell].item;
        let count = self.cells[cell].count - 1;
        self.cells[cell].count = count;
        self.length -= 1;
        if item < grammar.item_resume {
            self.counts[item] -= 1;
        }
        if count == 0 {
            self.remove_cell(grammar, cell);
        }
    }

    #[inline]
    fn remove_cell(&mut self, grammar: &Grammar, cell: usize) {
        let item = self.cells[cell].item;
        let previous = self.cells[cell].previous;
        let next = self.cells[cell].next;
        if item < heap_count(grammar) {
            self.pop_heap(item);
        }
        self.cells[previous].next = next;
        self.cells[next].previous = previous;
        self.cells[cell].next = self.unused;
        self.unused = cell;
    }

    pub fn new_cell_after(&mut self, grammar: &Grammar, previous: usize, item: usize) -> usize {
        let next = self.cells[previous].next;
        let label = self.label_after(previous);
        if self.unused == 0 {
            self.unused = self.cells.len();
            self.cells.push(Cell::default());
        }
        let cell = self.unused;
        let fresh = &mut self.cells[cell];
        self.unused = fresh.next;
        fresh.item = item;
        fresh.previous = previous;
        fresh.next = next;
        fresh.label = label;
        fresh.row = 0;
        if grammar.contextual {
            self.cells[cell].floor = self.cells[next].floor;
        }
        self.cells[previous].next = cell;
        self.cells[next].previous = cell;
        if item < heap_count(grammar) {
            self.push_heap(item, cell);
        }
        cell
    }
}
