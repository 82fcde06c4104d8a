//! Classical arithmetic on short dense polynomials over a finite field, lowest coefficient first.

use super::FiniteField;
use crate::budget::Budget;
use crate::error::{Error, Result};

/// A dense polynomial over `F`.
pub(crate) type Dense<F> = Vec<<F as FiniteField>::Elem>;

/// Drops zero coefficients from the top.
pub(crate) fn trimmed<F: FiniteField>(field: &F, mut a: Dense<F>) -> Dense<F> {
    let zero = field.zero();
    a.truncate(a.iter().rposition(|c| *c != zero).map_or(0, |top| top + 1));
    a
}

pub(crate) fn scaled<F: FiniteField>(field: &F, a: &[F::Elem], by: &F::Elem) -> Dense<F> {
    a.iter().map(|c| field.mul(c, by)).collect()
}

/// `a - b`, trimmed.
pub(crate) fn difference<F: FiniteField>(field: &F, mut a: Dense<F>, b: &[F::Elem]) -> Dense<F> {
    a.resize(a.len().max(b.len()), field.zero());
    for (a, b) in a.iter_mut().zip(b) {
        *a = field.sub(a, b);
    }
    trimmed(field, a)
}

/// The product, one dot product for each coefficient.
pub(super) fn schoolbook<F: FiniteField>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Dense<F> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let reversed: Dense<F> = b.iter().rev().cloned().collect();
    let top = b.len() - 1;
    (0..a.len() + top)
        .map(|k| field.dot(&a[k.saturating_sub(top)..], &reversed[top.saturating_sub(k)..]))
        .collect()
}

/// The quotient and trimmed remainder of `a` by a trimmed `b`.
pub(crate) fn divide<F: FiniteField>(
    field: &F,
    mut a: Dense<F>,
    b: &[F::Elem],
    budget: &Budget,
) -> Result<(Dense<F>, Dense<F>)> {
    let (lead, tail) = b.split_last().ok_or(Error::DivisionByZero)?;
    let scale = field.inv(lead, budget)?;
    let mut ticker = budget.ticker();
    let mut quotient = vec![field.zero(); a.len().saturating_sub(tail.len())];
    for (shift, digit) in quotient.iter_mut().enumerate().rev() {
        ticker.tick(b.len() * field.cost())?;
        *digit = field.mul(&a[shift + tail.len()], &scale);
        for (a, b) in a[shift..].iter_mut().zip(tail) {
            *a = field.sub(a, &field.mul(digit, b));
        }
    }
    a.truncate(tail.len());
    Ok((quotient, trimmed(field, a)))
}

/// The inverse of `a` modulo `m`, or `None` if they share a factor.
pub(crate) fn inverse_mod<F: FiniteField>(
    field: &F,
    a: &[F::Elem],
    m: &[F::Elem],
    budget: &Budget,
) -> Result<Option<Dense<F>>> {
    let (mut previous, mut current) = (m.to_vec(), trimmed(field, a.to_vec()));
    let (mut previous_factor, mut factor) = (Vec::new(), vec![field.one()]);
    let mut ticker = budget.ticker();
    while current.len() > 1 {
        ticker.tick(4 * m.len() * field.cost())?;
        let (quotient, rest) = divide(field, previous, &current, budget)?;
        let next = difference(field, previous_factor, &field.convolve(&quotient, &factor));
        (previous, current, previous_factor, factor) = (current, rest, factor, next);
    }
    current.first().map(|unit| Ok(scaled(field, &factor, &field.inv(unit, budget)?))).transpose()
}
