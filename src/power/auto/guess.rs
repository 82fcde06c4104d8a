//! Reading a short root off the ends of its power.
//!
//! If products of terms do not collide, each term of `h` appears in `h^r` twice by itself: times
//! the lowest term to the `r - 1`, and times the leading one. One merge of the two ends finds the
//! pairs. It is only a guess, so a failure proves nothing.

use std::ops::Range;

use rug::Complete;

use super::{Candidate, Search};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::poly::kernel::key::{self, Width, with_width};
use crate::poly::kernel::{Slice, Terms, multisets};
use crate::ring::{FiniteField, Int};

/// Each step of a merge waits for the last, so this many stretches are merged side by side.
const STRANDS: usize = 4;
/// Terms of the low end in one job.
const JOB: usize = 1 << 15;
/// The first job is this short, to see at little cost when products do collide.
const FIRST_JOB: usize = 1 << 9;

pub(super) fn read_off(search: &Search<'_>) -> Result<Option<Candidate>> {
    let Search { r, lead, span, budget, .. } = search;
    let (f, ring) = (search.terms(), search.f.ring());
    let Some(order) = r.to_u64().filter(|&r| r < f.len() as u64) else {
        return Ok(None);
    };
    let (first, last) = (f.exponent(0), f.exponent(f.len() - 1));
    let top_start = last - span;
    let low = f.below(&(&first + span).complete());
    let top = f.part(f.count_below(&top_start)..f.len() - 1);
    let shift = key::from_integer(&(&top_start - &first).complete(), f.words);
    if top.is_empty() || top.exponent(0) != top_start {
        return Ok(None);
    }
    let Some(pairs) = all_matches(low, top, &shift, budget)? else { return Ok(None) };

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

/// The pairs of indices at which a key of `low` plus `shift` is a key of `top`, in order; `None`
/// if there are too many for a root whose products stay apart.
fn all_matches(
    low: Slice<'_>,
    top: Slice<'_>,
    shift: &[u64],
    budget: &Budget,
) -> Result<Option<Vec<(usize, usize)>>> {
    let most = 4 * (low.len() + top.len()).isqrt() + 4;
    let merge = |part| with_width!(low.words, width => matches(width, low, top, shift, part));
    let first = low.len().min(FIRST_JOB);
    let mut pairs = merge(0..first);
    if pairs.len() > most.min(FIRST_JOB * 3 / 4) {
        return Ok(None);
    }
    let job = |(): &mut (), job: usize| {
        budget.check()?;
        Ok(merge(first + job * JOB..low.len().min(first + (job + 1) * JOB)))
    };
    let take = |more: Vec<_>| {
        pairs.extend(more);
        if pairs.len() > most { Err(Error::Abandoned) } else { Ok(()) }
    };
    match budget.in_order((low.len() - first).div_ceil(JOB), || (), job, take) {
        Err(Error::Abandoned) => Ok(None),
        outcome => outcome.map(|()| Some(pairs)),
    }
}

/// The matches of a `part` of `low`.
fn matches<W: Width>(
    width: W,
    low: Slice<'_>,
    top: Slice<'_>,
    shift: &[u64],
    part: Range<usize>,
) -> Vec<(usize, usize)> {
    let mut blank = width.blank();
    let (moved, shift) = (width.at_mut(blank.as_mut(), 0), width.at(shift, 0));
    let boundary = |strand: usize| part.start + part.len() * strand / STRANDS;
    let mut strands: [_; STRANDS] = std::array::from_fn(|strand| {
        key::add(moved, width.at(low.keys, boundary(strand)), shift);
        let j = key::partition(0..top.len(), |j| width.less(width.at(top.keys, j), moved));
        (boundary(strand), j)
    });
    let mut pairs = Vec::with_capacity(64);
    let mut step = |(i, j): &mut (usize, usize)| {
        let other = width.at(top.keys, *j);
        key::add(moved, width.at(low.keys, *i), shift);
        if width.equal(moved, other) {
            pairs.push((*i, *j));
        }
        let behind = width.less(moved, other);
        (*i, *j) = (*i + usize::from(behind), *j + usize::from(!behind));
    };
    let left = |strand, (i, j): (usize, usize)| (boundary(strand + 1) - i).min(top.len() - j);
    loop {
        let safe = (0..STRANDS).map(|strand| left(strand, strands[strand])).min().unwrap_or(0);
        if safe < 4 {
            break;
        }
        for _ in 0..safe {
            strands.iter_mut().for_each(&mut step);
        }
    }
    for (strand, mut place) in strands.into_iter().enumerate() {
        while left(strand, place) > 0 {
            step(&mut place);
        }
    }
    pairs.sort_unstable();
    pairs
}
