//! Reading a short root off the ends of its power.
//!
//! If products of terms do not collide, each term of `h` appears in `h^r` twice by itself: times
//! the lowest term to the `r - 1`, and times the leading one. One merge of the two ends finds the
//! pairs. It is only a guess, so a failure proves nothing.

use rug::Complete;

use super::{Candidate, Search};
use crate::error::Result;
use crate::poly::kernel::key::{self, Width, with_width};
use crate::poly::kernel::{Slice, Terms, multisets};
use crate::ring::{FiniteField, Int};

/// On longer inputs the Newton iteration's rounds cost no more than the merge.
const MAX_TERMS: usize = 1 << 13;

pub(super) fn read_off(search: &Search<'_>) -> Result<Option<Candidate>> {
    let Search { r, lead, span, budget, .. } = search;
    let (f, ring) = (search.terms(), search.f.ring());
    let Some(order) = r.to_u64().filter(|&r| r < f.len() as u64 && f.len() <= MAX_TERMS) else {
        return Ok(None);
    };
    let (first, last) = (f.exponent(0), f.exponent(f.len() - 1));
    let top_start = last - span;
    let low = f.below(&(&first + span).complete());
    let top = f.part(f.count_below(&top_start)..f.len() - 1);
    let shift = key::from_integer(&(top_start - &first), f.words);
    let pairs = with_width!(f.words, width => matches(width, low, top, &shift));
    if pairs.first() != Some(&(0, 0)) {
        return Ok(None);
    }

    let r_image = ring.image(&order.into());
    let divisor = ring.mul(&r_image, &ring.pow(lead, &(order - 1).into(), budget)?);
    let inverse = ring.finite().map(|field| field.inv(&divisor, budget)).transpose()?;
    let divided = |coeff: &Int| {
        inverse
            .as_ref()
            .map_or_else(|| coeff.div_exact(&divisor), |inverse| Some(ring.mul(coeff, inverse)))
    };
    let Some(lowest) = divided(&top.coeffs[0]) else { return Ok(None) };
    // Seen from below, a term c of the root appears as r c lowest^(r-1).
    let from_below = ring.div_exact(&ring.mul(&r_image, &low.coeffs[0]), &lowest, budget)?;
    let Some(from_below) = from_below else { return Ok(None) };
    let mut terms = Terms::with_capacity(f.words, pairs.len() + 1, budget)?;
    terms.push(low.key(0), lowest);
    let mut ticker = budget.ticker();
    for &(i, j) in &pairs[1..] {
        ticker.tick(16 * top.coeffs[j].words() + ring.cost())?;
        if let Some(coeff) =
            divided(&top.coeffs[j]).filter(|coeff| ring.mul(coeff, &from_below) == low.coeffs[i])
        {
            terms.push(low.key(i), coeff);
        }
    }
    key::set_words(terms.push_blank(lead.clone()), 0, (&first + span).complete().as_limbs());

    let expansion = multisets(terms.len(), order);
    if expansion + 0.5 < f.len() as f64 || expansion > 2.0 * f.len() as f64 {
        return Ok(None);
    }
    let excess = &first - (&first / *r).complete();
    let terms = if excess.is_zero() {
        terms
    } else {
        terms.all().above(&key::from_integer(&excess, f.words), budget)?
    };
    Ok(Some(Candidate { terms, unchecked: None }))
}

/// The pairs of indices at which a key of `low` plus `shift` is a key of `top`.
fn matches<W: Width>(
    width: W,
    low: Slice<'_>,
    top: Slice<'_>,
    shift: &[u64],
) -> Vec<(usize, usize)> {
    let mut pairs = Vec::with_capacity(64);
    let mut moved = shift.to_vec();
    let (mut i, mut j) = (0, 0);
    while i < low.len() && j < top.len() {
        let (moved, other) = (width.at_mut(&mut moved, 0), width.at(top.keys, j));
        key::add(moved, width.at(low.keys, i), width.at(shift, 0));
        if width.equal(moved, other) {
            pairs.push((i, j));
        }
        let behind = width.less(moved, other);
        (i, j) = (i + usize::from(behind), j + usize::from(!behind));
    }
    pairs
}
