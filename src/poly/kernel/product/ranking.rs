//! Listing a window's products, and finding where each belongs: by sorting, hashing or lookup.
//!
//! This sees only keys, so one copy serves every kind of coefficient. Listing, placing and adding
//! are separate loops: as one, they take twice as long.

use super::directory::Directory;
use super::rows::{Grid, Row};
use super::table::Table;
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::kernel::Terms;
use crate::poly::kernel::key::{self, Width};
use crate::poly::kernel::sort::Sorter;

/// The products of one window. The buffers are kept from one window to the next.
#[derive(Default)]
pub(super) struct Ranking {
    pairs: Vec<(u32, u32)>,
    count: usize,
    /// The place of each product's key among the window's distinct keys.
    pub(super) ranks: Vec<u32>,
    /// The number of distinct keys.
    pub(super) distinct: usize,
    keys: Vec<u64>,
    pub(super) sorter: Sorter,
    pub(super) table: Table,
    pub(super) directory: Directory,
    /// The rows as they were, in case a lookup fails.
    saved: Vec<Row>,
}

impl Ranking {
    /// The left and right term of each product that was listed last.
    pub(super) fn pairs(&self) -> &[(u32, u32)] {
        &self.pairs[..self.count]
    }

    /// Takes from `rows` the products below the second key of `bounds`, and appends their
    /// distinct keys to `out` in order. The caller appends the coefficients.
    pub(super) fn rank<W: Width>(
        &mut self,
        width: W,
        grid: Grid<'_>,
        rows: &mut [Row],
        bounds: &[u64],
        out: &mut Terms,
        budget: &Budget,
    ) -> Result<()> {
        let (low, high) = (width.at(bounds, 0), width.at(bounds, 1));
        self.list(width, grid, rows, high, budget)?;
        let count = self.count;
        let keys = &self.keys[..count * width.words()];
        self.sorter.sort(width, keys, low, high, budget)?;

        out.make_room(count, budget)?;
        let start = out.keys.len();
        out.keys.resize(start + keys.len(), 0);
        let sorted = &mut out.keys[start..];
        self.ranks.resize(count, 0);
        let (mut distinct, mut previous) = (0, high);
        for index in self.sorter.indices() {
            let key = width.at(keys, index);
            distinct += usize::from(!width.equal(key, previous));
            width.at_mut(sorted, distinct - 1).copy_from_slice(key);
            self.ranks[index] = distinct as u32 - 1;
            previous = key;
        }
        out.keys.truncate(start + distinct * width.words());
        self.distinct = distinct;
        Ok(())
    }

    /// Takes from `rows` the products below `high`, and ranks them by their numbers in the table.
    pub(super) fn hash<W: Width>(
        &mut self,
        width: W,
        grid: Grid<'_>,
        rows: &mut [Row],
        high: &[u64],
        budget: &Budget,
    ) -> Result<()> {
        self.list(width, grid, rows, high, budget)?;
        let keys = &self.keys[..self.count * width.words()];
        self.table.number(width, keys, &mut self.ranks, budget)?;
        self.distinct = self.table.keys(width.words()).len() / width.words();
        Ok(())
    }

    /// Appends the table's keys, which lie within `bounds`, to `out` in order. The sorter is left
    /// with their numbers, and the caller appends the coefficients.
    pub(super) fn sort_table<W: Width>(
        &mut self,
        width: W,
        bounds: &[u64],
        out: &mut Terms,
        budget: &Budget,
    ) -> Result<()> {
        let keys = self.table.keys(width.words());
        self.sorter.sort(width, keys, width.at(bounds, 0), width.at(bounds, 1), budget)?;
        out.make_room(keys.len() / width.words(), budget)?;
        let start = out.keys.len();
        out.keys.resize(start + keys.len(), 0);
        for (new, at) in
            out.keys[start..].chunks_exact_mut(width.words()).zip(self.sorter.indices())
        {
            new.copy_from_slice(width.at(keys, at));
        }
        Ok(())
    }

    /// Takes from `rows` the products within `bounds` and places them among the `known` keys.
    /// Returns false, with the rows unchanged, if the lookup kernel gives up.
    pub(super) fn look_up<W: Width>(
        &mut self,
        width: W,
        grid: Grid<'_>,
        rows: &mut [Row],
        bounds: &[u64],
        known: &[u64],
        budget: &Budget,
    ) -> Result<bool> {
        self.saved.clear();
        self.saved.extend_from_slice(rows);
        self.distinct = known.len() / width.words();
        if self.keys.is_empty() {
            budget.reserve(8 * known.len() as u64)?;
            self.keys = vec![0; known.len() + width.words()];
        }
        self.list(width, grid, rows, width.at(bounds, 1), budget)?;
        let keys = &self.keys[..self.count * width.words()];
        let found = self.directory.locate(width, bounds, known, keys, &mut self.ranks, budget)?;
        if !found {
            rows.copy_from_slice(&self.saved);
        }
        Ok(found)
    }

    #[inline(never)]
    fn list<W: Width>(
        &mut self,
        width: W,
        grid: Grid<'_>,
        rows: &mut [Row],
        high: &[u64],
        budget: &Budget,
    ) -> Result<()> {
        let words = width.words();
        let (mut count, mut blanks) = (0, [width.blank(), width.blank()]);
        let [left, gap] = blanks.each_mut().map(|blank| width.at_mut(blank.as_mut(), 0));
        self.pairs.resize(self.keys.len() / words, (0, 0));
        for row in rows {
            left.copy_from_slice(width.at(grid.left, row.left as usize));
            if !key::sub(gap, width.at(high, 0), left) {
                continue;
            }
            loop {
                let rights = grid.right[row.next as usize * words..row.end as usize * words]
                    .chunks_exact(words);
                let places = self.keys[count * words..]
                    .chunks_exact_mut(words)
                    .zip(&mut self.pairs[count..]);
                let (index, mut next) = (row.left, row.next);
                for (right, (key, pair)) in rights.zip(places) {
                    if !width.less(right, gap) {
                        break;
                    }
                    key::add(key, left, right);
                    *pair = (index, next);
                    next += 1;
                }
                count += (next - row.next) as usize;
                row.next = next;
                if count < self.pairs.len() {
                    break;
                }
                let size = 2 * count + (1024 / words).max(1);
                budget.reserve(size as u64 * (8 * words as u64 + 48))?;
                self.pairs.resize(size, (0, 0));
                self.keys.resize(size * words, 0);
            }
        }
        self.count = count;
        Ok(())
    }
}
