//! Partial derivatives.

use super::kernel::Terms;
use super::{Poly, Var};
use crate::budget::Budget;
use crate::error::Result;
use crate::ring::Int;

impl Poly {
    /// The derivative with respect to `var`.
    pub fn derivative(&self, var: &Var, budget: &Budget) -> Result<Self> {
        let Some(place) = self.layout().place(var) else { return Ok(Self::zero(self.field())) };
        let ring = self.ring();
        let mut terms = Terms::with_capacity(self.terms().words, self.sparsity(), budget)?;
        let mut ticker = budget.ticker();
        for (key, coeff) in self.terms().iter() {
            let exponent = place.get(key);
            let coeff = ring.mul(coeff, &ring.image(&exponent));
            ticker.tick(4 * (key.len() + coeff.words()) + ring.cost())?;
            if !coeff.is_zero() {
                let new = terms.push_blank(coeff);
                new.copy_from_slice(key);
                place.clear(new);
                place.set(new, &(&exponent - &Int::ONE));
            }
        }
        self.with_terms(terms, budget)
    }
}
