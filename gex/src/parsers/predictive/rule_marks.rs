//! The marks of rules that wait in the form, for a listener that wants rules.
//!
//! Nothing is ever put between two marks, so a whole row of them is one cell of the form. Each row is a
//! circular list of runs, known by its last link.

use super::program::{Address, Program};

/// A row, or 0 for an empty one.
pub(super) type Row = u32;

#[derive(Clone, Copy, Debug)]
struct Link {
    mark: Address,
    count: u32,
    next: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Marks {
    /// The first has no mark, and heads the unused ones.
    links: Vec<Link>,
}

impl Marks {
    pub fn new() -> Self {
        Self { links: vec![Link { mark: Program::ACCEPT, count: 0, next: 0 }] }
    }

    /// The most links that it has had at once.
    #[inline]
    pub fn link_count(&self) -> usize {
        self.links.len() - 1
    }

    /// Adds `mark` to one end of `row`.
    #[inline(always)]
    pub fn add(&mut self, row: &mut Row, mark: Address, at_end: bool) {
        let last = *row as usize;
        let first = self.links[last].next;
        let end = &mut self.links[if at_end { last } else { first as usize }];
        if last != 0 && end.mark == mark && end.count < u32::MAX {
            end.count += 1;
            return;
        }
        let link = self.allocate();
        let next = if last == 0 { link } else { std::mem::replace(&mut self.links[last].next, link) };
        self.links[link as usize] = Link { mark, count: 1, next };
        if at_end || last == 0 {
            *row = link;
        }
    }

    #[inline]
    fn allocate(&mut self) -> u32 {
        let link = self.links[0].next;
        if link == 0 {
            self.links.push(self.links[0]);
            return self.link_count() as u32;
        }
        self.links[0].next = self.links[link as usize].next;
        link
    }

    /// Takes the first run of a row: a mark and its count.
    #[inline(always)]
    pub fn take_run(&mut self, row: &mut Row) -> Option<(Address, u32)> {
        let last = Some(*row).filter(|&last| last != 0)?;
        let first = self.links[last as usize].next;
        let Link { mark, count, next } = self.links[first as usize];
        self.links[last as usize].next = next;
        self.links[first as usize].next = std::mem::replace(&mut self.links[0].next, first);
        if first == last {
            *row = 0;
        }
        Some((mark, count))
    }

    /// Takes the first mark of a row. After its only one, the row must be dropped.
    #[inline]
    pub fn take(&mut self, row: Row) -> Address {
        let first = self.links[row as usize].next;
        self.links[first as usize].count -= 1;
        let Link { mark, count, next } = self.links[first as usize];
        if count == 0 {
            self.links[row as usize].next = next;
            self.links[first as usize].next = std::mem::replace(&mut self.links[0].next, first);
        }
        mark
    }
}
