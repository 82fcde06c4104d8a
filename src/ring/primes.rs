//! Primality, and primes drawn at random from an arithmetic progression.

use rand::RngExt;
use rug::integer::{IsPrime, Order};
use rug::ops::DivRounding;
use rug::{Complete, Integer};

use super::{BigField, FiniteField, Int, Rng, WordField};
use crate::budget::Budget;
use crate::error::Result;

/// Up to this size GMP's test, which cannot be interrupted, takes a few milliseconds.
const UNPOLLED_BITS: u32 = 1536;
const SMALL_PRIMES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// The primes up to `limit`, by the sieve of Eratosthenes.
pub(crate) fn primes_up_to(limit: u32) -> impl Iterator<Item = u32> {
    // Entry i stands for 2i + 1. Multiples are struck as each prime is reached.
    let mut composite = vec![false; (limit as usize).div_ceil(2)];
    let odd = (1..composite.len()).filter_map(move |i| {
        if composite[i] {
            return None;
        }
        composite.iter_mut().skip(2 * i * (i + 1)).step_by(2 * i + 1).for_each(|c| *c = true);
        Some(2 * i as u32 + 1)
    });
    (limit >= 2).then_some(2).into_iter().chain(odd)
}

/// Miller-Rabin with Jim Sinclair's seven bases, which no composite below 2^64 passes.
pub(crate) fn is_prime_u64(n: u64) -> bool {
    if let Some(&p) = SMALL_PRIMES.iter().find(|&&p| n.is_multiple_of(p)) {
        return n == p;
    }
    if n < 41 * 41 {
        return n > 1;
    }
    let ring = WordField::new(n);
    let (twos, minus_one) = ((n - 1).trailing_zeros(), ring.neg(&ring.one()));
    // Jaeschke's three bases are enough below 2^32.
    let bases: &[u64] = match n >> 32 {
        0 => &[2, 7, 61],
        _ => &[2, 325, 9375, 28178, 450_775, 9_780_504, 1_795_265_022],
    };
    bases.iter().all(|&base| {
        let power = ring.pow_u64(ring.element(base), (n - 1) >> twos);
        let squares = std::iter::successors(Some(power), |x| Some(ring.mul(x, x)));
        power == ring.one() || squares.take(twos as usize).any(|x| x == minus_one)
    })
}

/// Exact below 2^64. Above, the Baillie-PSW test, which no known composite passes.
pub(crate) fn is_prime(n: &Integer, budget: &Budget) -> Result<bool> {
    if n.is_negative() || n.significant_bits() <= 64 {
        return Ok(n.to_u64().is_some_and(is_prime_u64));
    }
    if n.significant_bits() <= UNPOLLED_BITS {
        return Ok(n.is_probably_prime(25) != IsPrime::No);
    }
    if primes_up_to(1 << 15).any(|p| n.is_divisible_u(p)) {
        return Ok(false);
    }
    baillie_psw(n, budget)
}

/// The test for an odd `n` with no small factor, polling the budget.
pub(super) fn baillie_psw(n: &Integer, budget: &Budget) -> Result<bool> {
    let ring = BigField::new(n.clone());
    let mut ticker = budget.ticker();
    let odd_part = |m: Integer| {
        let twos = m.find_one(0).unwrap_or(0);
        (m >> twos, twos)
    };

    let minus_one = (n - 1u32).complete();
    let (odd, mut twos) = odd_part(minus_one.clone());
    let mut power = ring.pow(&2.into(), &odd, budget)?;
    if power != 1 {
        while power != minus_one && twos > 1 {
            ticker.tick(ring.cost())?;
            (power, twos) = (ring.mul(&power, &power), twos - 1);
        }
        if power != minus_one {
            return Ok(false);
        }
    }

    // The extra strong Lucas test, on V_0 = 2, V_1 = P, with P^2 - 4 a non-residue.
    if n.is_perfect_square() {
        return Ok(false);
    }
    let mut p = 3u64;
    while Integer::from(p * p - 4).jacobi(n) != -1 {
        p += 1;
    }
    let (p, two) = (ring.image(&Int::from(p)), Integer::from(2));
    let step = |a: &Integer, b: &Integer, less: &Integer| ring.sub(&ring.mul(a, b), less);
    let (odd, twos) = odd_part((n + 1u32).complete());
    let (mut v, mut next) = (two.clone(), p.clone());
    for bit in (0..odd.significant_bits()).rev() {
        ticker.tick(2 * ring.cost())?;
        let middle = step(&v, &next, &p);
        (v, next) = match odd.get_bit(bit) {
            true => (middle, step(&next, &next, &two)),
            false => (step(&v, &v, &two), middle),
        };
    }
    if (v == two || v == ring.neg(&two)) && ring.mul(&p, &v) == ring.add(&next, &next) {
        return Ok(true);
    }
    for _ in 1..twos {
        ticker.tick(ring.cost())?;
        if v.is_zero() {
            return Ok(true);
        }
        v = step(&v, &v, &two);
    }
    Ok(false)
}

/// A uniformly random integer in `0..bound`, for a positive bound.
pub(crate) fn random_below(bound: &Integer, rng: &mut Rng) -> Integer {
    if let Some(bound) = bound.to_u64() {
        return rng.random_range(0..bound).into();
    }
    loop {
        let limbs: Vec<u64> = bound.as_limbs().iter().map(|_| rng.random()).collect();
        let value = Integer::from_digits(&limbs, Order::Lsf).keep_bits(bound.significant_bits());
        if value < *bound {
            return value;
        }
    }
}

/// The most draws in a search for a prime of this size. Where primes have their usual density, the
/// chance of giving up is below e^-64.
pub(crate) fn prime_draws(bits: u32) -> u64 {
    64 * u64::from(bits.max(64))
}

/// A uniformly random prime `p` in `low..=high` with `p = 1 mod step`; `None` if none turns up.
pub(crate) fn random_prime_u64(low: u64, high: u64, step: u64, rng: &mut Rng) -> Option<u64> {
    let multiples = (low.max(2) - 1).div_ceil(step)..=high.checked_sub(1)? / step;
    if multiples.is_empty() {
        return None;
    }
    let candidates = (0..prime_draws(64)).map(|_| rng.random_range(multiples.clone()));
    candidates.map(|k| k * step + 1).find(|&p| is_prime_u64(p))
}

/// [`random_prime_u64`] at any size.
pub(crate) fn random_prime(
    low: &Integer,
    high: &Integer,
    step: &Integer,
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Option<Integer>> {
    if let (Some(low), Some(high), Some(step)) = (low.to_u64(), high.to_u64(), step.to_u64()) {
        return Ok(random_prime_u64(low, high, step, rng).map(Integer::from));
    }
    let first = (low - 1u32).complete().div_ceil(step);
    let count = (high - 1u32).complete() / step - &first + 1u32;
    if count <= 0 {
        return Ok(None);
    }
    for _ in 0..prime_draws(high.significant_bits()) {
        budget.check()?;
        let p = (random_below(&count, rng) + &first) * step + 1u32;
        if is_prime(&p, budget)? {
            return Ok(Some(p));
        }
    }
    Ok(None)
}
