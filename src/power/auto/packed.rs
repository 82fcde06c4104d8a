//! The dense route over Z: one root of a large integer.
//!
//! If `f = h^r` then `f(2^k) = h(2^k)^r`, and when `2^k` is over twice the coefficients of `h`,
//! they are the digits of that root.

use rug::Integer;

use super::{Candidate, Search};
use crate::error::Result;
use crate::poly::kernel::Terms;
use crate::poly::kernel::dense::{self, Spread};

/// An input is dense if one of this many coefficients is nonzero.
const DENSITY: usize = 4;
/// GMP cannot be interrupted, so longer integers are left to the Newton iteration.
const MAX_BITS: u64 = 1 << 24;

pub(super) struct Packing {
    stride: Integer,
    slot_bits: usize,
    r: u32,
}

impl Packing {
    pub(super) fn for_dense(search: &Search<'_>) -> Result<Option<Self>> {
        let (Some(bits), Some(r)) = (search.max_bits, search.r.to_u32()) else { return Ok(None) };
        let f = search.terms();
        let stride = dense::stride(&[f], search.budget)?;
        let slots = (f.span() / &stride).to_usize().filter(|&slots| slots < DENSITY * f.len());
        let fits = slots.is_some_and(|slots| slots as u64 * (bits + 2) <= MAX_BITS);
        Ok(fits.then_some(Self { stride, slot_bits: bits as usize + 2, r }))
    }

    /// The only possible root, if there is one.
    pub(super) fn candidate(&self, search: &Search<'_>) -> Result<Option<Candidate>> {
        let (f, budget) = (search.terms(), search.budget);
        let spread = Spread::new(f, &self.stride);
        let value = spread.pack(self.slot_bits);
        if value.is_negative() || !(spread.slots() - 1).is_multiple_of(self.r as usize) {
            return Ok(None);
        }
        let root = if self.r == 2 { value.sqrt() } else { value.root(self.r) };
        let slots = (spread.slots() - 1) / self.r as usize + 1;
        let origin = f.exponent(0) / self.r;
        let mut terms = Terms::with_capacity(f.words, slots, budget)?;
        dense::unpack(&root, self.slot_bits, 0..slots, search.f.ring(), budget, |slot, coeff| {
            dense::push_slot(&mut terms, &origin, &self.stride, slot, coeff);
        })?;
        Ok((!terms.is_empty()).then_some(Candidate { terms, unchecked: None }))
    }
}
