//! The sparse kernel: lists a window's products and finds where each belongs in the result.
//!
//! It sees only keys, so one copy serves every kind of coefficient. Where keys seldom collide
//! it sorts all products; where they often do, it first merges equal ones in a hash table.

use super::rows::{Grid, Row};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::kernel::Terms;
use crate::poly::kernel::key::{self, Width};
use crate::poly::kernel::sort::Sorter;

const EMPTY: u32 = u32::MAX;

/// The products of one window. The buffers are kept from one window to the next.
#[derive(Default)]
pub(super) struct Ranking {
    /// The left and right term of each product.
    pub(super) pairs: Vec<(u32, u32)>,
    /// The place of each product's key among the window's distinct keys.
    pub(super) ranks: Vec<u32>,
    /// The number of distinct keys.
    pub(super) distinct: usize,
    keys: Vec<u64>,
    slots: Vec<u32>,
    table: Vec<u32>,
    sorter: Sorter,
}

impl Ranking {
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
        // The last window is the best guide to this one.
        let collisions_are_common = 3 * self.distinct < 2 * self.pairs.len();
        let (low, high) = (width.at(bounds, 0), width.at(bounds, 1));
        self.list(width, grid, rows, high, budget)?;
        let candidates = if collisions_are_common { self.merge(width) } else { self.pairs.len() };
        let keys = &self.keys[..candidates * width.words()];
        self.sorter.sort(width, keys, low, high, budget)?;

        out.make_room(candidates, budget)?;
        let start = out.keys.len();
        out.keys.resize(start + keys.len(), 0);
        let sorted = &mut out.keys[start..];
        self.ranks.resize(candidates, 0);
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

        if collisions_are_common {
            self.slots.iter_mut().for_each(|slot| *slot = self.ranks[*slot as usize]);
            std::mem::swap(&mut self.slots, &mut self.ranks);
        }
        Ok(())
    }

    fn list<W: Width>(
        &mut self,
        width: W,
        grid: Grid<'_>,
        rows: &mut [Row],
        high: &[u64],
        budget: &Budget,
    ) -> Result<()> {
        let words = width.words();
        let mut count = 0;
        self.pairs.resize(self.keys.len() / words, (0, 0));
        for row in rows {
            let left = width.at(grid.left, row.left as usize);
            loop {
                let rights = grid.right[row.next as usize * words..row.end as usize * words]
                    .chunks_exact(words);
                let places = self.keys[count * words..]
                    .chunks_exact_mut(words)
                    .zip(&mut self.pairs[count..]);
                let mut next = row.next;
                for (right, (key, pair)) in rights.zip(places) {
                    key::add(key, left, right);
                    if !width.less(key, high) {
                        break;
                    }
                    *pair = (row.left, next);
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
        self.pairs.truncate(count);
        Ok(())
    }

    /// Moves the distinct keys to the front, notes each product's place among them in `slots`,
    /// and returns their number.
    fn merge<W: Width>(&mut self, width: W) -> usize {
        let Self { keys, slots, table, .. } = self;
        let words = width.words();
        slots.resize(self.pairs.len(), 0);
        let mut size = (8 * self.distinct).max(256).next_power_of_two();
        let (mut distinct, mut index) = (0, 0);
        while index < slots.len() {
            table.clear();
            table.resize(size, EMPTY);
            for known in 0..distinct {
                let place = find(width, table, keys, known);
                table[place] = known as u32;
            }
            while index < slots.len() && 3 * distinct < size {
                let place = find(width, table, keys, index);
                if table[place] == EMPTY {
                    table[place] = distinct as u32;
                    keys.copy_within(index * words..(index + 1) * words, distinct * words);
                    distinct += 1;
                }
                slots[index] = table[place];
                index += 1;
            }
            size *= 4;
        }
        distinct
    }
}

/// The place in `table` that holds the key at `index`, or the empty one where it belongs.
#[inline(always)]
fn find<W: Width>(width: W, table: &[u32], keys: &[u64], index: usize) -> usize {
    let key = width.at(keys, index);
    let hash = key.iter().fold(0, |hash: u64, word| {
        let wide = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        wide as u64 ^ (wide >> 64) as u64
    });
    let mut place = (hash >> (64 - table.len().trailing_zeros())) as usize;
    while table[place] != EMPTY && !width.equal(width.at(keys, table[place] as usize), key) {
        place = (place + 1) & (table.len() - 1);
    }
    place
}
