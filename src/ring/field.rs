//! What generic algorithms need of a finite field.

use std::fmt::Debug;

use rug::Integer;

use super::{Int, Rng};
use crate::budget::Budget;
use crate::error::Result;

/// Arithmetic in one finite field. Elements have one form each, so `==` is equality in the field.
pub(crate) trait FiniteField: Clone + Send + Sync {
    type Elem: Clone + Eq + Debug + Send + Sync;

    fn characteristic(&self) -> Integer;
    /// The number of elements.
    fn order(&self) -> Integer;
    /// The cost of one product, in the units of [`Ticker`](crate::budget::Ticker).
    fn cost(&self) -> usize;

    fn zero(&self) -> Self::Elem;
    fn one(&self) -> Self::Elem;
    /// The image of an integer.
    fn image(&self, value: &Int) -> Self::Elem;
    /// A uniformly random element.
    fn random(&self, rng: &mut Rng) -> Self::Elem;

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// The inverse, or `Error::DivisionByZero`.
    fn inv(&self, a: &Self::Elem, budget: &Budget) -> Result<Self::Elem>;

    /// `base^exponent`, for a non-negative exponent.
    fn pow(&self, base: &Self::Elem, exponent: &Integer, budget: &Budget) -> Result<Self::Elem> {
        let mut ticker = budget.ticker();
        let mut power = self.one();
        for bit in (0..exponent.significant_bits()).rev() {
            ticker.tick(self.cost())?;
            power = self.mul(&power, &power);
            if exponent.get_bit(bit) {
                power = self.mul(&power, base);
            }
        }
        Ok(power)
    }
}
