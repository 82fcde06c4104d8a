//! A power over Z in one pass, from the identity `h g' = r h' g` for `g = h^r`.
//!
//! With the first key of `h` moved to zero, the coefficients of `x^e` give
//! `e h_0 g_e = sum over d > 0 of ((r + 1) d - e) h_d g_(e-d)`: one product for each term of `h`
//! and each term of `g`.

use rug::Integer;

use super::Power;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::poly::kernel::branch::Branch;
use crate::poly::kernel::key::{self, Width, with_width};
use crate::poly::kernel::streams::Streams;
use crate::poly::kernel::{Slice, Terms};
use crate::ring::Int;

pub(super) fn power(power: Power<'_>, r: u64, budget: &Budget) -> Result<Terms> {
    Branch::Recurrence.note();
    let Power { ring, base, exponent, window } = power;
    let origin = base.exponent(0) * r;
    let mut end = base.span() * r + 1u32;
    if let Some(window) = window {
        end = end.min(Integer::from(&window.end - &origin));
    }
    if !end.is_positive() {
        return Ok(Terms::new(base.words));
    }
    let h = base.above(base.key(0), budget)?;
    let mut g = Terms::constant(base.words, ring.pow(&base.coeffs[0], exponent, budget)?);
    let end = key::from_integer(&end, base.words);
    with_width!(base.words, width => extend(width, h.all(), r, &end, &mut g, budget))?;
    g.shift_up(&key::from_integer(&origin, base.words));
    window
        .map_or(Ok(None), |window| g.all().within(window).to_terms(budget).map(Some))
        .map(|cut| cut.unwrap_or(g))
}

fn extend<W: Width>(
    width: W,
    h: Slice<'_>,
    r: u64,
    end: &[u64],
    g: &mut Terms,
    budget: &Budget,
) -> Result<()> {
    let tail = h.part(1..h.len());
    let weights: Vec<Int> =
        (0..tail.len()).map(|at| (tail.exponent(at) * (r + 1)).into()).collect();
    let mut streams = Streams::new(width, tail, 0);
    let mut least = end.to_vec();
    let mut ticker = budget.ticker();
    loop {
        least.copy_from_slice(end);
        streams.lower(g, &mut least);
        if width.equal(&least, end) {
            return Ok(());
        }
        let e = Int::from(key::to_integer(&least));
        let mut sum = Integer::new();
        streams.take(&least, |d, known| {
            (&(&weights[d] - &e) * &tail.coeffs[d]).mul_into(&g.coeffs[known], &mut sum);
        });
        ticker.tick(h.len() * (8 + width.words() + sum.as_limbs().len()))?;
        if !sum.is_zero() {
            let coeff =
                Int::from(sum).div_exact(&(&e * &h.coeffs[0])).ok_or(Error::InexactDivision)?;
            g.make_room(1, budget)?;
            g.push(&least, coeff);
        }
    }
}
