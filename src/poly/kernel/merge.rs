//! Sums and differences, by merging.

use super::key::{Width, with_width};
use super::{Slice, Terms};
use crate::budget::Budget;
use crate::error::Result;
use crate::ring::{Int, Ring};

pub(crate) fn add(a: Slice<'_>, b: Slice<'_>, ring: &Ring, budget: &Budget) -> Result<Terms> {
    with_width!(a.words, width => merge(width, a, b, false, ring, budget))
}

pub(crate) fn sub(a: Slice<'_>, b: Slice<'_>, ring: &Ring, budget: &Budget) -> Result<Terms> {
    with_width!(a.words, width => merge(width, a, b, true, ring, budget))
}

fn merge<W: Width>(
    width: W,
    a: Slice<'_>,
    b: Slice<'_>,
    subtract: bool,
    ring: &Ring,
    budget: &Budget,
) -> Result<Terms> {
    // Enough unless `b` brings many new keys; residuals, the hot case, mostly cancel.
    let mut sum = Terms::with_capacity(a.words, a.len().abs_diff(b.len()) + 8, budget)?;
    let signed = |coeff: &Int| if subtract { ring.neg(coeff) } else { coeff.clone() };
    let mut ticker = budget.ticker();
    let (mut i, mut j) = (0, 0);
    while i < a.len() && j < b.len() {
        let (left, right) = (width.at(a.keys, i), width.at(b.keys, j));
        let (x, y) = (&a.coeffs[i], &b.coeffs[j]);
        ticker.tick(width.words() + x.words())?;
        let (key, coeff) = if width.equal(left, right) {
            (i, j) = (i + 1, j + 1);
            if subtract && x == y {
                continue;
            }
            (left, if subtract { ring.sub(x, y) } else { ring.add(x, y) })
        } else if width.less(left, right) {
            i += 1;
            (left, x.clone())
        } else {
            j += 1;
            (right, signed(y))
        };
        if !coeff.is_zero() {
            sum.make_room(1, budget)?;
            sum.push(key, coeff);
        }
    }
    sum.extend(a.part(i..a.len()), budget)?;
    sum.make_room(b.len() - j, budget)?;
    for (key, coeff) in b.part(j..b.len()).iter() {
        ticker.tick(width.words() + coeff.words())?;
        sum.push(key, signed(coeff));
    }
    Ok(sum)
}
