//! The rule marks that wait in the form, for a parse that builds a tree or lists its rules.

/// The most equal marks that one link counts.
const LONGEST_RUN: u32 = 2_000_000_000;

/// A run of equal marks.
#[derive(Default)]
pub struct MarkLink {
    mark: u32,
    count: u32,
    next: u32,
}

/// Nothing is ever put between two marks, so a whole row of them is one cell of the form. Each row is a
/// circular list of runs, known by its last link, or 0 if it is empty. Link 0 heads the unused ones.
#[derive(Default)]
pub struct MarkRows {
    pub links: Vec<MarkLink>,
}

impl MarkRows {
    pub fn reset(&mut self) {
        self.links.clear();
        self.links.push(MarkLink::default());
    }

    /// Adds `mark` to one end of `row`, and returns the row.
    pub fn add(&mut self, row: usize, mark: usize, at_end: bool) -> usize {
        let end = if at_end { row } else { self.links[row].next as usize };
        if row != 0 && self.links[end].mark as usize == mark && self.links[end].count < LONGEST_RUN {
            self.links[end].count += 1;
            return row;
        }
        if self.links[0].next == 0 {
            self.links[0].next = self.links.len() as u32;
            self.links.push(MarkLink::default());
        }
        let link = self.links[0].next as usize;
        self.links[0].next = self.links[link].next;
        self.links[link].mark = mark as u32;
        self.links[link].count = 1;
        if row == 0 {
            self.links[link].next = link as u32;
            return link;
        }
        self.links[link].next = self.links[row].next;
        self.links[row].next = link as u32;
        if at_end { link } else { row }
    }

    /// Takes the first mark of a row. After its only one, the row must be dropped.
    pub fn take(&mut self, row: usize) -> usize {
        let first = self.links[row].next as usize;
        self.links[first].count -= 1;
        if self.links[first].count == 0 {
            self.links[row].next = self.links[first].next;
            self.links[first].next = self.links[0].next;
            self.links[0].next = first as u32;
        }
        self.links[first].mark as usize
    }
}
