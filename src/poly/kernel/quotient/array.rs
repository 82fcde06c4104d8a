//! Schoolbook division in an array, for a short range of keys and coefficients of one word.

use rug::Integer;

use super::Quotient;
use crate::error::Result;
use crate::poly::kernel::branch::Branch;
use crate::poly::kernel::product::{Sum, Triple, word, words};
use crate::poly::kernel::{Slice, Terms};
use crate::ring::{Int, Slab};

/// The most keys in the range, in all and for each term of the dividend.
const SLOTS: usize = 1 << 13;
const SLOTS_PER_TERM: usize = 128;
/// With more terms of the divisor in reach, halving the range and a fast product win.
const DIVISOR_TERMS: usize = 384;
/// This many products make one unit of work.
const DISCOUNT: usize = 4;

impl Quotient<'_> {
    /// Appends the quotient's terms below `end` and returns true, unless this kernel does not suit.
    /// `divisor` has just the terms that can act below `end`.
    pub(super) fn in_array(
        &self,
        dividend: Slice<'_>,
        divisor: Slice<'_>,
        end: &Integer,
        out: &mut Terms,
    ) -> Result<bool> {
        if dividend.words > 1 || divisor.len() > DIVISOR_TERMS || self.has_long_terms.get() {
            return Ok(false);
        }
        let (ring, low, start) = (self.ring, dividend.keys[0], out.len());
        let slots = (end.to_u64_wrapping() - low) as usize;
        if slots > SLOTS.min(SLOTS_PER_TERM * dividend.len()) {
            return Ok(false);
        }
        let Some(factors) = words(&divisor.coeffs[1..], ring) else { return Ok(false) };
        let mut explained = vec![Triple::default(); slots];
        let mut given = dividend.keys.iter().zip(dividend.coeffs).peekable();
        let mut ticker = self.budget.ticker();
        for (slot, key) in (0..slots).zip(low..) {
            let term = given.next_if(|term| *term.0 == key);
            if term.is_none() && explained[slot].is_zero() {
                continue;
            }
            let sum = explained[slot].take(ring, &mut Slab::default());
            let value = ring.sub(term.map_or(&Int::ZERO, |term| term.1), &sum);
            if value.is_zero() {
                continue;
            }
            ticker.tick(16 + divisor.len() / DISCOUNT)?;
            self.push(&[key], &value, out)?;
            let Some(found) = word(&out.coeffs[out.len() - 1], ring.word_prime()) else {
                self.has_long_terms.set(true);
                out.truncate(start);
                return Ok(false);
            };
            let ahead = &mut explained[slot..];
            for (&gap, factor) in divisor.keys[1..].iter().zip(&factors) {
                let Some(sum) = ahead.get_mut(gap as usize) else { break };
                sum.add_product(&found, factor);
            }
        }
        Branch::ArrayQuotient.note();
        self.budget.spend(((out.len() - start) * divisor.len() / DISCOUNT) as u64)?;
        Ok(true)
    }
}
