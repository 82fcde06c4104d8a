//! Roots and largest exponents of rational numbers.

use rug::{Complete, Integer, Rational};

use super::{Divisor, FiniteField, Int, WordField, is_prime_u64, primes_up_to};
use crate::budget::Budget;
use crate::error::Result;

/// A root of at most this many bits is guessed 2-adically, with no pass over the number.
const SHORT_ROOT_BITS: u32 = 256;
/// The prime modulo which such a guess is screened.
const SCREEN: u64 = u64::MAX - 58;

/// The `r`-th root, positive for even `r`, if it is rational. `r` is positive.
pub(crate) fn rational_root(
    value: &Rational,
    r: &Integer,
    budget: &Budget,
) -> Result<Option<Rational>> {
    let Some(numerator) = integer_root(value.numer(), r, budget)? else { return Ok(None) };
    let denominator = integer_root(value.denom(), r, budget)?;
    Ok(denominator.map(|denominator| (numerator, denominator).into()))
}

/// [`rational_root`] for an integer. The square root of a word allocates nothing.
pub(crate) fn int_root(value: &Int, r: &Integer, budget: &Budget) -> Result<Option<Int>> {
    if let Some(word) = value.small().filter(|_| *r == 2) {
        return Ok(word.checked_isqrt().filter(|root| root * root == word).map(Int::from));
    }
    Ok(integer_root(&value.as_integer(), r, budget)?.map(Int::from))
}

/// The largest `r` dividing `divisor_of` for which `value` is an `r`-th power; 0 if there is no
/// largest. Every `r` divides 0.
pub(crate) fn rational_exponent(
    value: &Rational,
    divisor_of: &Integer,
    budget: &Budget,
) -> Result<Integer> {
    let exponent = integer_exponent(&value.numer().as_abs(), divisor_of, budget)?;
    let exponent = integer_exponent(value.denom(), &exponent, budget)?;
    let twos = if value.is_negative() { exponent.find_one(0).unwrap_or(0) } else { 0 };
    Ok(exponent >> twos)
}

fn integer_root(n: &Integer, r: &Integer, budget: &Budget) -> Result<Option<Integer>> {
    if n.is_negative() && r.is_even() {
        return Ok(None);
    }
    let bits = n.significant_bits();
    if bits <= 1 || *r == 1 {
        return Ok(Some(n.clone()));
    }
    let Some(r) = r.to_u32().filter(|&r| r < bits) else { return Ok(None) };
    budget.reserve(bits.into())?;
    let (root, rest) = n.root_rem_ref(r).complete();
    Ok(rest.is_zero().then_some(root))
}

/// [`rational_exponent`] for a non-negative integer.
pub(super) fn integer_exponent(
    n: &Integer,
    divisor_of: &Integer,
    budget: &Budget,
) -> Result<Integer> {
    let Some(twos) = n.find_one(0) else { return Ok(divisor_of.clone()) };
    let mut allowed = divisor_of.clone().gcd_u(twos);
    let mut odd = (n >> twos).complete();
    if odd == 1 || allowed == 1 {
        return Ok(allowed);
    }
    // The root is at least 3, and log2(3) > 3/2.
    let bound = |odd: &Integer| odd.significant_bits() / 3 * 2 + 2;
    let limit = allowed.to_u32().filter(|&small| small != 0).unwrap_or(u32::MAX).min(bound(&odd));
    budget.reserve(u64::from(limit) / 2)?;
    let mut ticker = budget.ticker();
    let mut screened = Divisor::new(SCREEN).rem_limbs(odd.as_limbs());
    let mut exponent = Integer::from(1);
    for r in primes_up_to(limit) {
        if r > bound(&odd) {
            break;
        }
        ticker.tick(256 + allowed.as_limbs().len())?;
        while allowed.is_divisible_u(r) && may_be_power(&odd, screened, r, budget)? {
            let Some(root) = integer_root(&odd, &r.into(), budget)? else { break };
            screened = Divisor::new(SCREEN).rem_limbs(root.as_limbs());
            (odd, allowed, exponent) = (root, allowed / r, exponent * r);
        }
    }
    Ok(exponent)
}

/// A quick necessary condition for an odd `n` to be an `r`-th power, for a prime `r`.
fn may_be_power(n: &Integer, screened: u64, r: u32, budget: &Budget) -> Result<bool> {
    if n.as_limbs().len() <= 2 {
        return Ok(true);
    }
    let bits = n.significant_bits().div_ceil(r);
    if r > 2 && bits <= SHORT_ROOT_BITS {
        // Odd powers permute the odd residues modulo 2^bits, so there is one candidate.
        let modulus = Integer::from(1) << bits;
        let inverse = Integer::from(r).invert(&modulus).unwrap_or_default();
        let guess = n.keep_bits_ref(bits).complete().pow_mod(&inverse, &modulus);
        let field = WordField::new(SCREEN);
        let guess = field.image(&guess.unwrap_or_default().into());
        return Ok(field.residue(field.pow_u64(guess, r.into())) == screened);
    }
    budget.check()?;
    let primes = (1..).map(|k| (k, 2 * k * u64::from(r) + 1)).filter(|&(_, p)| is_prime_u64(p));
    Ok(primes.take(6).all(|(k, p)| {
        let field = WordField::new(p);
        let rest = u32::try_from(p)
            .map_or_else(|_| field.divisor().rem_limbs(n.as_limbs()), |p| n.mod_u(p).into());
        rest == 0 || field.pow_u64(field.element(rest), 2 * k) == field.one()
    }))
}
