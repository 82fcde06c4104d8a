//! The residue test with a true error bound.

use rug::{Integer, Rational};

use super::Reason;
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::Poly;
use crate::ring::Rng;

#[derive(Clone, Debug)]
pub(crate) enum Sampled {
    Refuted(Reason),
    Passed { error: Rational },
    Infeasible,
}

pub(crate) fn probable_power(
    _: &Poly,
    _: &Integer,
    _: &Rational,
    _: &mut Rng,
    _: &Budget,
) -> Result<Sampled> {
    Ok(Sampled::Infeasible)
}
