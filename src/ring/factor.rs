//! Factoring of integers within a given effort: trial division, perfect powers, Pollard's rho.

use std::collections::BTreeMap;

use rug::Integer;

use super::rational::integer_exponent;
use super::{BigField, FiniteField, Int, PrimeField, WordField, is_prime, primes_up_to};
use crate::budget::Budget;
use crate::error::Result;

/// A part left unfactored has no prime factor up to this.
pub(crate) const TRIAL_LIMIT: u32 = 1 << 16;
/// Cofactors up to this size are tested for primality whatever the effort.
const FREE_TEST_BITS: u32 = 2048;
/// Steps of rho between two gcds.
const BATCH: u64 = 64;

/// A number as prime powers times a part that was not factored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Factors {
    /// Increasing, each with its full multiplicity.
    pub(crate) primes: Vec<(Integer, u32)>,
    /// 1 when the factorisation is complete; otherwise it has no prime factor below 2^16.
    pub(crate) rest: Integer,
}

/// Factors a positive `n`; numbers below 2^64 always completely.
///
/// `effort` is in the units of a ticker, so `1 << 26` is a fraction of a second.
pub(crate) fn factor(n: &Integer, mut effort: u64, budget: &Budget) -> Result<Factors> {
    let mut found = BTreeMap::new();
    let mut rest = n.clone();
    let mut ticker = budget.ticker();
    // Rho splits one word faster than a long sieve would.
    let limit = if n.significant_bits() <= 64 { 1 << 8 } else { TRIAL_LIMIT };
    for p in primes_up_to(limit) {
        ticker.tick(rest.as_limbs().len())?;
        if rest <= 1 {
            break;
        }
        if rest.is_divisible_u(p) {
            found.insert(Integer::from(p), rest.remove_factor_mut(&p.into()));
        }
    }

    let mut pending = vec![rest.clone()];
    while let Some(mut part) = pending.pop() {
        part.gcd_mut(&rest);
        if part <= 1 {
            continue;
        }
        part.root_mut(integer_exponent(&part, &Integer::new(), budget)?.to_u32_wrapping());
        let (bits, ring) = (part.significant_bits(), BigField::new(part.clone()));
        if bits > FREE_TEST_BITS {
            let Some(left) = effort.checked_sub(u64::from(bits) * ring.cost() as u64) else {
                continue;
            };
            effort = left;
        }
        if is_prime(&part, budget)? {
            let multiplicity = rest.remove_factor_mut(&part);
            found.insert(part, multiplicity);
            continue;
        }
        let divisor = match part.to_u64() {
            Some(word) => rho(&WordField::new(word), &mut { u64::MAX }, budget)?,
            None => rho(&ring, &mut effort, budget)?,
        };
        if let Some(divisor) = divisor {
            pending.extend([part / &divisor, divisor]);
        }
    }
    Ok(Factors { primes: found.into_iter().collect(), rest })
}

/// A proper divisor of the composite modulus of `ring`, by Brent's cycle search.
fn rho<F: PrimeField>(ring: &F, effort: &mut u64, budget: &Budget) -> Result<Option<Integer>> {
    let n = ring.order();
    let mut ticker = budget.ticker();
    for shift in 1u64.. {
        let shift = ring.image(&Int::from(shift));
        let (mut anchor, mut point, mut product) = (ring.zero(), ring.zero(), ring.one());
        // After a batch that catches every factor at once, the walk is repeated step by step.
        let mut careful_from = u64::MAX;
        let mut step = 0u64;
        loop {
            let Some(left) = effort.checked_sub(2 * ring.cost() as u64) else { return Ok(None) };
            *effort = left;
            ticker.tick(2 * ring.cost())?;
            step += 1;
            point = ring.add(&ring.mul(&point, &point), &shift);
            product = ring.mul(&product, &ring.sub(&point, &anchor));
            if step.is_power_of_two() {
                anchor = point.clone();
            }
            if !step.is_multiple_of(BATCH) && step < careful_from {
                continue;
            }
            let divisor = ring.lift(&product).to_integer().gcd(&n);
            if divisor == n && step >= careful_from {
                break;
            } else if divisor == n {
                (careful_from, step) = (step - BATCH, 0);
                (anchor, point, product) = (ring.zero(), ring.zero(), ring.one());
            } else if divisor != 1 {
                return Ok(Some(divisor));
            }
        }
    }
    Ok(None)
}
