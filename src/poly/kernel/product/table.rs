//! The hashing kernel: adds a window's products in a table with one accumulator for each key.
//!
//! It is for keys that often collide, and for checking a product against known terms that the
//! lookup kernel gives up on: their keys are entered first, and nothing is sorted.

use super::rows::Row;
use super::sums::Sum;
use super::worker::Scalars;
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::kernel::key::{self, Width};
use crate::poly::kernel::sort::Sorter;
use crate::poly::kernel::{Slice, Terms};
use crate::ring::{Int, Ring};

/// Products taken from a row between two looks at the room that is left.
const STEP: usize = 128;
/// A new table has at least this many slots for each key, so that few searches take two steps.
const SLACK: usize = 6;

/// Entry 0 stands for an empty slot. Its key is all ones, which no product's is.
#[derive(Default)]
pub(super) struct Table<S> {
    slots: Vec<u32>,
    /// The entries in use. `keys` and `sums` have room for a third as many as there are slots.
    count: usize,
    keys: Vec<u64>,
    /// All zero between windows.
    sums: Vec<S>,
    sorter: Sorter,
}

impl<S: Sum> Table<S> {
    /// Begins a window with entries for the distinct `keys`, and room for about `likely` in all.
    pub(super) fn start<W: Width>(
        &mut self,
        width: W,
        keys: &[u64],
        likely: usize,
        budget: &Budget,
    ) -> Result<()> {
        self.count = 1 + keys.len() / width.words();
        self.make_room(width, likely.max(self.count), budget)?;
        self.keys[..width.words()].fill(u64::MAX);
        self.keys[width.words()..][..keys.len()].copy_from_slice(keys);
        self.index(width);
        Ok(())
    }

    /// Empties the slots, and sizes everything for `entries`.
    fn make_room<W: Width>(&mut self, width: W, entries: usize, budget: &Budget) -> Result<()> {
        let slots = (SLACK * entries).max(4 * STEP).next_power_of_two();
        self.slots.clear();
        budget.grow(&mut self.slots, slots)?;
        self.slots.resize(slots, 0);
        let room = (entries + entries / 4 + STEP).min(slots / 3);
        if self.sums.len() < room {
            budget.reserve((room * (8 * width.words() + size_of::<S>())) as u64)?;
            self.keys.resize(room * width.words(), 0);
            self.sums.resize(room, S::default());
        }
        Ok(())
    }

    /// Gives every entry a slot.
    fn index<W: Width>(&mut self, width: W) {
        let (shift, slots) = (64 - self.slots.len().ilog2(), &mut self.slots[..]);
        let keys = self.keys[width.words()..self.count * width.words()].chunks_exact(width.words());
        for (key, entry) in keys.zip(1..) {
            let mut place = (hash(key) >> shift) as usize;
            while slots[place] != 0 {
                place = (place + 1) & (slots.len() - 1);
            }
            slots[place] = entry;
        }
    }

    /// Takes from `rows` the products below `high`, and returns their number.
    pub(super) fn add<W: Width>(
        &mut self,
        width: W,
        task: &Scalars<'_, S>,
        rows: &mut [Row],
        high: &[u64],
    ) -> Result<usize> {
        let (mut products, mut at) = (0, 0);
        loop {
            let before = products;
            at += self.add_while_room(width, task, &mut rows[at..], high, &mut products);
            if at == rows.len() {
                return Ok(products);
            }
            task.budget.check()?;
            if products == before {
                self.make_room(width, 2 * self.count, task.budget)?;
                self.index(width);
            }
        }
    }

    /// Returns the number of rows finished when the table is full or it is time to poll.
    #[inline(never)]
    fn add_while_room<W: Width>(
        &mut self,
        width: W,
        task: &Scalars<'_, S>,
        rows: &mut [Row],
        high: &[u64],
        products: &mut usize,
    ) -> usize {
        let (words, high) = (width.words(), width.at(high, 0));
        let room = self.sums.len().min(self.slots.len() / 3);
        let (slots, keys, sums) = (&mut self.slots[..], &mut self.keys[..], &mut self.sums[..]);
        let shift = 64 - slots.len().ilog2();
        let mut blank = width.blank();
        let key = width.at_mut(blank.as_mut(), 0);
        let step = STEP.min(1 + (1 << 20) / task.weight);
        let poll_at = *products + 1 + (1 << 20) / (task.weight + words);
        for (finished, row) in rows.iter_mut().enumerate() {
            let left = width.at(task.grid.left, row.left as usize);
            let factor = &task.left[row.left as usize];
            loop {
                if self.count + STEP > room || *products >= poll_at {
                    return finished;
                }
                let run = row.next as usize..(row.end as usize).min(row.next as usize + step);
                let rights =
                    task.grid.right[run.start * words..run.end * words].chunks_exact(words);
                let mut taken = 0;
                for (right, coeff) in rights.zip(&task.right[run]) {
                    key::add(key, left, right);
                    if !width.less(key, high) {
                        break;
                    }
                    let mut place = (hash(key) >> shift) as usize;
                    let mut entry = slots[place] as usize;
                    while !width.equal(width.at(keys, entry), key) {
                        if entry == 0 {
                            (entry, slots[place]) = (self.count, self.count as u32);
                            width.at_mut(keys, entry).copy_from_slice(key);
                            self.count += 1;
                            break;
                        }
                        place = (place + 1) & (slots.len() - 1);
                        entry = slots[place] as usize;
                    }
                    sums[entry].add_product(factor, coeff);
                    taken += 1;
                }
                row.next += taken as u32;
                *products += taken;
                if taken < step {
                    break;
                }
            }
        }
        rows.len()
    }

    /// The number of distinct keys.
    pub(super) fn len(&self) -> usize {
        self.count - 1
    }

    /// Ends the window by appending its terms, which lie within `bounds`, to `out`.
    pub(super) fn drain<W: Width>(
        &mut self,
        width: W,
        bounds: &[u64],
        ring: &Ring,
        out: &mut Terms,
        budget: &Budget,
    ) -> Result<()> {
        let keys = &self.keys[width.words()..self.count * width.words()];
        self.sorter.sort(width, keys, width.at(bounds, 0), width.at(bounds, 1), budget)?;
        out.make_room(self.len(), budget)?;
        let mut ticker = budget.ticker();
        for index in self.sorter.indices() {
            let coeff = self.sums[index + 1].take(ring);
            if !S::FLAT {
                ticker.tick(coeff.words() + ring.cost())?;
            }
            if !coeff.is_zero() {
                out.push(width.at(keys, index), coeff);
            }
        }
        Ok(())
    }

    /// Ends a window that began with the keys of `expected`: whether it has just those terms.
    pub(super) fn holds(&mut self, expected: Slice<'_>, ring: &Ring) -> bool {
        let (known, others) = self.sums[1..self.count].split_at_mut(expected.len());
        let equal = S::take_all_equal(known, expected.coeffs, ring);
        others.iter_mut().fold(equal, |equal, sum| equal & sum.take_equals(&Int::ZERO, ring))
    }
}

/// Only the high bits are well mixed.
#[inline(always)]
fn hash(key: &[u64]) -> u64 {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    key.iter().zip(1u64..).fold(0, |mixed, (&word, index)| {
        let factor = GOLDEN.wrapping_mul(index).rotate_left(index as u32) | 1;
        let wide = u128::from(word) * u128::from(factor);
        mixed ^ wide as u64 ^ (wide >> 64) as u64
    })
}
