//! The values of a parameter that cancel the most terms of a power.
//!
//! Each coefficient of the power is a polynomial in the parameter. A value cancels those that it
//! is a zero of, so the best values are the commonest zeros.

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use super::zeros::{modular_zeros, rational_zeros};
use super::{integral, require};
use crate::error::Result;
use crate::{Budget, Poly, Term, Var};

/// Zeros are found by dense, quadratic arithmetic.
const MOST_DEGREE: usize = 4096;

/// The nonzero values of `parameter` that give `h^r` its fewest terms, in increasing order, as
/// constants of the field of `h`: Q or a prime field. Empty if no value cancels a term.
pub fn sparsify(h: &Poly, parameter: &Var, r: u32, budget: &Budget) -> Result<Vec<Poly>> {
    require(r >= 1, "r", "at least 1")?;
    require(h.field().generator().is_none(), "h", "over the rationals or a prime field")?;
    require(h.variables().contains(parameter), "the parameter", "a variable of h")?;
    cancelling_values(&h.pow(&r.into(), budget)?, parameter, budget)
}

/// The same for `f` itself.
pub(super) fn cancelling_values(f: &Poly, parameter: &Var, budget: &Budget) -> Result<Vec<Poly>> {
    let p = f.field().characteristic();
    let mut cancelled: BTreeMap<Rational, usize> = BTreeMap::new();
    for terms in coefficients(&integral(f, budget)?, parameter, budget)? {
        budget.check()?;
        if terms.len() == 1 {
            continue;
        }
        let coefficient = dense(terms)?;
        let zeros = if p.is_zero() {
            rational_zeros(&coefficient, budget)?
        } else {
            modular_zeros(&coefficient, &p, budget)?.into_iter().map(Rational::from).collect()
        };
        zeros.into_iter().for_each(|zero| *cancelled.entry(zero).or_default() += 1);
    }
    let most = cancelled.values().copied().max();
    let best = cancelled.into_iter().filter(|&(_, count)| Some(count) == most);
    best.map(|(value, _)| Poly::from(value).reduce(f.field(), budget)).collect()
}

/// Exponents of the parameter, with their integer coefficients.
type Sparse = BTreeMap<Integer, Integer>;

/// The coefficient of each monomial in the other variables of `f`, which is over Z.
fn coefficients(f: &Poly, parameter: &Var, budget: &Budget) -> Result<Vec<Sparse>> {
    let (mut groups, mut ticker) = (BTreeMap::<_, Sparse>::new(), budget.ticker());
    for Term { coefficient, mut powers } in f.rational_terms().into_iter().flatten() {
        ticker.tick(256 + coefficient.numer().as_limbs().len())?;
        let place = powers.iter().position(|(var, _)| var == parameter);
        let exponent = place.map(|place| powers.remove(place).1).unwrap_or_default();
        groups.entry(powers).or_default().insert(exponent, coefficient.into_numer_denom().0);
    }
    Ok(groups.into_values().collect())
}

/// The coefficients from the lowest term up.
fn dense(terms: Sparse) -> Result<Vec<Integer>> {
    let lowest = terms.keys().next().cloned().unwrap_or_default();
    let mut dense = Vec::new();
    for (exponent, coefficient) in terms {
        let place = (exponent - &lowest).to_usize().unwrap_or(usize::MAX);
        require(place <= MOST_DEGREE, "the degree of h^r in the parameter", "at most 4096")?;
        dense.resize(place, Integer::new());
        dense.push(coefficient);
    }
    Ok(dense)
}
