//! The lookup kernel: finds the places of a window's products among known keys, and sorts nothing.
//!
//! The known keys are in order, so if they are spread evenly a key's size tells its place. The
//! kernel gives up where they cluster or a product has another key.

use std::ops::Range;

use crate::budget::Budget;
use crate::error::Result;
use crate::poly::kernel::key::{self, Width};

/// With this many slots for each key, one key in a hundred is third or later in its slot.
const SLACK: usize = 4;

#[derive(Default)]
pub(super) struct Directory {
    /// The first known key that falls in each slot. Other slots hold anything.
    slots: Vec<u32>,
    /// Where keys have several words, the leading bits of the known ones and of the products.
    digests: [Vec<u64>; 2],
    failures: u32,
}

impl Directory {
    /// After failures the kernel is tried ever more rarely.
    pub(super) fn is_worth_trying(&self, window: usize) -> bool {
        window.trailing_zeros() >= self.failures / 2
    }

    /// Makes `ranks` the places of `keys`, which lie within `bounds`, among the `known` ones.
    /// Returns false if it gives up.
    pub(super) fn locate<W: Width>(
        &mut self,
        width: W,
        bounds: &[u64],
        known: &[u64],
        keys: &[u64],
        ranks: &mut Vec<u32>,
        budget: &Budget,
    ) -> Result<bool> {
        let Self { slots, digests, failures } = self;
        let words = width.words();
        budget.reserve(((known.len() * (4 * SLACK + 8) + keys.len() * 12) / words) as u64)?;
        ranks.resize(keys.len() / words, 0);
        let found = if words == 1 {
            search(slots, bounds[0]..bounds[1], known, keys, ranks).is_some()
        } else {
            let (low, high, mut span) = (width.at(bounds, 0), width.at(bounds, 1), width.blank());
            key::sub(span.as_mut(), high, low);
            let dropped = key::bit_length(span.as_mut()).saturating_sub(63).min(64 * words - 65);
            let (word, shift) = (dropped / 64, dropped % 64);
            let bits = |key: &[u64]| {
                ((u128::from(key[word + 1]) << 64 | u128::from(key[word])) >> shift) as u64
            };
            let base = bits(low);
            for (digests, keys) in digests.iter_mut().zip([known, keys]) {
                digests.clear();
                digests.extend(keys.chunks_exact(words).map(|key| bits(key).wrapping_sub(base)));
            }
            let range = 0..bits(high).wrapping_sub(base);
            search(slots, range, &digests[0], &digests[1], ranks).is_some()
                && are_placed(width, known, keys, ranks)
        };
        *failures += u32::from(!found);
        Ok(found)
    }
}

/// Finds each of `values` among the increasing `known` ones, which should lie within `range`.
#[inline(never)]
fn search(
    slots: &mut Vec<u32>,
    range: Range<u64>,
    known: &[u64],
    values: &[u64],
    ranks: &mut [u32],
) -> Option<()> {
    slots.resize(slots.len().max(SLACK * known.len()), 0);
    let slots = &mut slots[..SLACK * known.len()];
    let factor = ((slots.len() as u128) << 64) / (u128::from(range.end - range.start) + 1);
    let factor = u128::from(factor.min(u64::MAX.into()) as u64);
    let slot = |value: u64| ((u128::from(value.wrapping_sub(range.start)) * factor) >> 64) as usize;
    for (index, &value) in known.iter().enumerate().rev() {
        if let Some(slot) = slots.get_mut(slot(value)) {
            *slot = index as u32;
        }
    }
    // The steps along clusters that are still allowed.
    let mut patience = ranks.len();
    for (&value, rank) in values.iter().zip(ranks) {
        let mut index = *slots.get(slot(value))? as usize;
        index += usize::from(*known.get(index)? < value);
        while *known.get(index)? != value {
            std::hint::cold_path();
            patience = patience.checked_sub(1)?;
            index += 1;
        }
        *rank = index as u32;
    }
    Some(())
}

/// Whether the places found from leading bits are right for the whole keys.
#[inline(never)]
fn are_placed<W: Width>(width: W, known: &[u64], keys: &[u64], ranks: &[u32]) -> bool {
    let pairs = keys.chunks_exact(width.words()).zip(ranks);
    pairs.fold(true, |all, (key, &rank)| all & width.equal(width.at(known, rank as usize), key))
}
