//! A two-dimensional table stored without its repetitions.

use std::collections::HashMap;

use bincode::{Decode, Encode};

/// Rows are cut into blocks of `1 << shift` columns, and equal blocks are stored once. A block may
/// start within the one before it.
///
/// A lookup is two loads and no branch, which any target language can spell in one line.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub struct PackedTable {
    pub shift: u32,
    pub blocks_per_row: u32,
    /// Where each block of each row starts in `cells`.
    pub blocks: Vec<u32>,
    pub cells: Vec<u32>,
}

impl PackedTable {
    /// Packs `dense`, whose rows have `columns` cells, with the block size that stores least.
    pub fn pack(dense: &[u32], columns: usize) -> Self {
        let whole_row = columns.next_power_of_two().ilog2();
        (whole_row.min(3)..=whole_row.min(7))
            .map(|shift| Self::pack_with(dense, columns, shift))
            .min_by_key(|table| table.blocks.len() + table.cells.len())
            .expect("the range of shifts is not empty")
    }

    fn pack_with(dense: &[u32], columns: usize, shift: u32) -> Self {
        let size = 1 << shift;
        let blocks_per_row = columns.div_ceil(size) as u32;
        let mut table = Self { shift, blocks_per_row, blocks: Vec::new(), cells: Vec::new() };
        let mut known = HashMap::new();
        let mut previous: (&[u32], u32) = (&[], 0);
        for block in dense.chunks(columns).flat_map(|row| row.chunks(size)) {
            // Wide tables are mostly runs of one block, and comparing is cheaper than hashing.
            if block != previous.0 {
                let start = *known.entry(block).or_insert_with(|| {
                    let overlap = (0..block.len()).rfind(|&length| table.cells.ends_with(&block[..length]));
                    table.cells.extend_from_slice(&block[overlap.unwrap_or(0)..]);
                    (table.cells.len() - block.len()) as u32
                });
                previous = (block, start);
            }
            table.blocks.push(previous.1);
        }
        table
    }

    #[inline]
    pub fn get(&self, row: usize, column: usize) -> u32 {
        let block = self.blocks[row * self.blocks_per_row as usize + (column >> self.shift)];
        self.cells[block as usize + (column & ((1 << self.shift) - 1))]
    }

    /// The largest of the first `columns` cells of a row, which the table [covers](Self::covers).
    pub fn largest_in(&self, row: usize, columns: usize) -> u32 {
        let size = 1 << self.shift;
        let blocks = &self.blocks[row * self.blocks_per_row as usize..][..self.blocks_per_row as usize];
        let distinct = (0..blocks.len()).filter(|&index| index == 0 || blocks[index] != blocks[index - 1]);
        let cells = |index: usize| &self.cells[blocks[index] as usize..][..size.min(columns - index * size)];
        distinct.flat_map(cells).copied().max().unwrap_or(0)
    }

    /// Whether `get` stays in bounds for every cell of a table of this size.
    pub fn covers(&self, rows: usize, columns: usize) -> bool {
        if self.shift > 16 || columns == 0 {
            return false;
        }
        let size = 1 << self.shift;
        let per_row = columns.div_ceil(size);
        self.blocks_per_row as usize == per_row
            && rows.checked_mul(per_row) == Some(self.blocks.len())
            && self.blocks.iter().enumerate().all(|(index, &start)| {
                let width = size.min(columns - index % per_row * size);
                self.cells.len().checked_sub(width).is_some_and(|last| start as usize <= last)
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_cell_survives_packing() {
        let mut random = fastrand::Rng::with_seed(1);
        for columns in [1, 2, 7, 8, 9, 130, 700] {
            let dense: Vec<u32> = (0..columns * 20).map(|_| u32::from(random.u8(..30) == 0)).collect();
            let table = PackedTable::pack(&dense, columns);
            assert!(table.covers(20, columns));
            assert!(!table.covers(21, columns));
            for (index, &cell) in dense.iter().enumerate() {
                assert_eq!(table.get(index / columns, index % columns), cell);
            }
        }
    }
}
