//! Roots of any order in any finite field.
//!
//! The group of units has order N = q - 1, which is never factored. With d = gcd(r, N), only the
//! primes of gcd(d, N/d) need a discrete logarithm, each in its own Sylow subgroup; on the rest of
//! the group the root is a single power.

use std::collections::BTreeMap;

use rand::SeedableRng;
use rug::ops::Pow;
use rug::{Complete, Integer};

use super::{FiniteField, Rng, factor};
use crate::budget::Budget;
use crate::error::{Error, Result};

/// The largest table of baby steps. Past its square, giant steps make up the difference.
const BABY_STEPS: u64 = 1 << 20;

/// Whether `value` is an `r`-th power in `field`, for `r >= 1`.
pub(crate) fn is_scalar_power<F: FiniteField>(
    field: &F,
    value: &F::Elem,
    r: &Integer,
    budget: &Budget,
) -> Result<bool> {
    if *value == field.zero() || *value == field.one() {
        return Ok(true);
    }
    let units = field.order() - 1u32;
    let index = units.gcd_ref(r).complete();
    Ok(index == 1 || field.pow(value, &(units / index), budget)? == field.one())
}

/// An `r`-th root of `value`, if there is one: always the same, and 1 for 1.
pub(crate) fn scalar_root<F: FiniteField>(
    field: &F,
    value: &F::Elem,
    r: &Integer,
    budget: &Budget,
) -> Result<Option<F::Elem>> {
    if *value == field.zero() || *value == field.one() {
        return Ok(Some(value.clone()));
    }
    if !is_scalar_power(field, value, r, budget)? {
        return Ok(None);
    }
    let units = field.order() - 1u32;
    let index = units.gcd_ref(r).complete();
    // The order of `value` divides this.
    let order = (&units / &index).complete();
    let mut easy = order.clone();
    let mut root = field.one();
    for (prime, _) in factor(&order.gcd_ref(&index).complete(), u64::MAX, budget)?.primes {
        let part = prime.clone().pow(easy.remove_factor_mut(&prime));
        let component = field.pow(value, &projection(&order, &part)?, budget)?;
        root = field.mul(&root, &sylow_root(field, &component, r, &prime, budget)?);
    }
    let exponent = projection(&order, &easy)? * inverse(r, &easy)? % &order;
    root = field.mul(&root, &field.pow(value, &exponent, budget)?);
    // Of a root and its negative, users expect the smaller residue.
    Ok(Some(if r.is_even() { field.neg(&root).min(root) } else { root }))
}

fn inverse(a: &Integer, modulus: &Integer) -> Result<Integer> {
    a.clone().invert(modulus).map_err(|_| Error::DivisionByZero)
}

/// The exponent that is 1 modulo `part` and 0 modulo its coprime cofactor in `order`.
fn projection(order: &Integer, part: &Integer) -> Result<Integer> {
    let cofactor = (order / part).complete();
    Ok(inverse(&cofactor, part)? * cofactor)
}

/// An `r`-th root of an `r`-th power whose order is a power of `prime`.
fn sylow_root<F: FiniteField>(
    field: &F,
    value: &F::Elem,
    r: &Integer,
    prime: &Integer,
    budget: &Budget,
) -> Result<F::Elem> {
    if *value == field.one() {
        return Ok(field.one());
    }
    let (cofactor, height) = (field.order() - 1u32).remove_factor(prime);
    let mut rng = Rng::seed_from_u64(0);
    let generator = loop {
        budget.check()?;
        let candidate = field.random(&mut rng);
        if !is_scalar_power(field, &candidate, prime, budget)? {
            break field.pow(&candidate, &cofactor, budget)?;
        }
    };
    let (unit, depth) = r.clone().remove_factor(prime);
    let base = field.pow(&generator, &prime.clone().pow(depth), budget)?;
    let log = logarithm(field, &base, value, prime, height - depth, budget)?;
    let order = prime.clone().pow(height - depth);
    field.pow(&generator, &(log * inverse(&unit, &order)? % order), budget)
}

/// The logarithm of `value` to a `base` of order `prime^height`: Pohlig-Hellman, by halves.
fn logarithm<F: FiniteField>(
    field: &F,
    base: &F::Elem,
    value: &F::Elem,
    prime: &Integer,
    height: u32,
    budget: &Budget,
) -> Result<Integer> {
    budget.check()?;
    if *value == field.one() {
        return Ok(Integer::new());
    }
    if height == 1 {
        return baby_giant(field, base, value, prime, budget);
    }
    let pow = |a: &F::Elem, exponent: &Integer| field.pow(a, exponent, budget);
    let (low, high) = (height / 2, height - height / 2);
    let (low_order, high_order) = (prime.clone().pow(low), prime.clone().pow(high));
    let (low_base, low_value) = (pow(base, &high_order)?, pow(value, &high_order)?);
    let digits = logarithm(field, &low_base, &low_value, prime, low, budget)?;
    let rest = field.mul(value, &field.inv(&pow(base, &digits)?, budget)?);
    Ok(logarithm(field, &pow(base, &low_order)?, &rest, prime, high, budget)? * low_order + digits)
}

/// Shanks's logarithm of a `value` in the group of prime `order` that `base` generates.
fn baby_giant<F: FiniteField>(
    field: &F,
    base: &F::Elem,
    value: &F::Elem,
    order: &Integer,
    budget: &Budget,
) -> Result<Integer> {
    let steps = order.sqrt_ref().complete().to_u64().map_or(BABY_STEPS, |s| s.min(BABY_STEPS)) + 1;
    let mut ticker = budget.ticker();
    let mut table = BTreeMap::new();
    let mut power = field.one();
    for step in 0..steps {
        ticker.tick(field.cost() + 32)?;
        let next = field.mul(&power, base);
        table.entry(power).or_insert(step);
        power = next;
    }
    let stride = field.inv(&power, budget)?;
    let (mut value, mut log) = (value.clone(), Integer::new());
    loop {
        ticker.tick(field.cost() + 32)?;
        if let Some(step) = table.get(&value) {
            return Ok(log + step);
        }
        value = field.mul(&value, &stride);
        log += steps;
    }
}
