//! Polynomials as maps from monomials to rationals: slow, and plainly right.

use std::collections::BTreeMap;

use lacunary::{Budget, Field, Integer, Poly, Rational, Term, Var};

type Monomial = BTreeMap<Var, Integer>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Naive(BTreeMap<Monomial, Rational>);

impl Naive {
    /// The terms of `f`, or of its representative over Q.
    pub fn of(f: &Poly) -> Self {
        let lifted = f.lift(&Budget::default()).unwrap();
        Self::from_terms(lifted.rational_terms().unwrap())
    }

    pub fn from_terms(terms: impl Iterator<Item = Term>) -> Self {
        let mut sum = Self::default();
        for Term { coefficient, powers } in terms {
            let mut monomial = Monomial::new();
            for (var, exponent) in powers.into_iter().filter(|power| power.1 != 0) {
                *monomial.entry(var).or_default() += exponent;
            }
            *sum.0.entry(monomial).or_default() += coefficient;
        }
        sum.0.retain(|_, coefficient| *coefficient != 0);
        sum
    }

    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.0.iter().map(|(monomial, coefficient)| Term {
            coefficient: coefficient.clone(),
            powers: monomial.clone().into_iter().collect(),
        })
    }

    pub fn poly(&self, field: &Field) -> Poly {
        let budget = Budget::default();
        Poly::from_terms(self.terms(), &budget).unwrap().reduce(field, &budget).unwrap()
    }

    pub fn add(&self, other: &Self) -> Self {
        Self::from_terms(self.terms().chain(other.terms()))
    }

    pub fn mul(&self, other: &Self) -> Self {
        Self::from_terms(self.terms().flat_map(|a| {
            other.terms().map(move |b| Term {
                coefficient: b.coefficient * &a.coefficient,
                powers: [a.powers.clone(), b.powers].concat(),
            })
        }))
    }

    pub fn pow(&self, exponent: u32) -> Self {
        let one =
            Self::from_terms([Term { coefficient: 1.into(), powers: Vec::new() }].into_iter());
        (0..exponent).fold(one, |power, _| power.mul(self))
    }
}
