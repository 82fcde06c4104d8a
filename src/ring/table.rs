//! Fields of at most 256 elements, by tables of their sums and products.
//!
//! The residue test builds extensions of high degree over such fields. There a look-up takes the
//! place of unpacking, reducing and packing an element of [`Galois`].

use std::sync::Arc;

use rand::RngExt;
use rug::Integer;

use super::{FiniteField, Galois, Int, Rng};
use crate::budget::Budget;
use crate::error::{Error, Result};

/// One row for each left operand. Rows have full length, so that a byte needs no bounds check.
type Table = Arc<[[u8; 256]]>;

/// An element is its rank among those of the field, so the first `p` are the prime field.
#[derive(Clone, Debug)]
pub(crate) struct TableField {
    p: u64,
    /// Increasing.
    elements: Arc<[Int]>,
    sums: Table,
    products: Table,
}

impl TableField {
    /// The tables of `field`, if it is small enough.
    pub(crate) fn new(field: &Galois, budget: &Budget) -> Result<Option<Self>> {
        let Some(q) = field.order().to_u32().filter(|&q| q <= 256) else { return Ok(None) };
        let p = field.prime_number().to_u32_wrapping();
        let digits = |n: u32| (0..field.degree() as u32).map(move |i| n / p.pow(i) % p);
        let elements: Arc<[Int]> =
            (0..q).map(|n| field.element(digits(n).map(|digit| u64::from(digit).into()))).collect();
        let table = |operation: fn(&Galois, &Int, &Int) -> Int| -> Result<Table> {
            let mut rows = vec![[0; 256]; elements.len()];
            for (i, a) in elements.iter().enumerate() {
                budget.check()?;
                for (j, b) in elements[..=i].iter().enumerate() {
                    let entry = rank(&elements, &operation(field, a, b));
                    (rows[i][j], rows[j][i]) = (entry, entry);
                }
            }
            Ok(rows.into())
        };
        let (sums, products) = (table(Galois::add)?, table(Galois::mul)?);
        Ok(Some(Self { p: p.into(), elements, sums, products }))
    }

    /// An element of the field that the tables were made from.
    pub(crate) fn encode(&self, a: &Int) -> u8 {
        rank(&self.elements, a)
    }

    pub(crate) fn decode(&self, a: u8) -> &Int {
        &self.elements[usize::from(a)]
    }
}

fn rank(elements: &[Int], a: &Int) -> u8 {
    elements.partition_point(|element| element < a) as u8
}

impl FiniteField for TableField {
    type Elem = u8;

    fn characteristic(&self) -> Integer {
        self.p.into()
    }

    fn order(&self) -> Integer {
        self.elements.len().into()
    }

    fn cost(&self) -> usize {
        2
    }

    fn zero(&self) -> u8 {
        0
    }

    fn one(&self) -> u8 {
        1
    }

    fn image(&self, value: &Int) -> u8 {
        value.rem_u64(self.p) as u8
    }

    fn random(&self, rng: &mut Rng) -> u8 {
        rng.random_range(0..self.elements.len() as u32) as u8
    }

    #[inline]
    fn add(&self, a: &u8, b: &u8) -> u8 {
        self.sums[usize::from(*a)][usize::from(*b)]
    }

    #[inline]
    fn sub(&self, a: &u8, b: &u8) -> u8 {
        self.add(a, &self.mul(&(self.p as u8 - 1), b))
    }

    #[inline]
    fn mul(&self, a: &u8, b: &u8) -> u8 {
        self.products[usize::from(*a)][usize::from(*b)]
    }

    fn inv(&self, a: &u8, _: &Budget) -> Result<u8> {
        let row = &self.products[usize::from(*a)];
        row.iter().position(|&product| product == 1).map(|b| b as u8).ok_or(Error::DivisionByZero)
    }

    /// By rows, since a dot product would wait for each look-up before the next.
    fn convolve(&self, a: &[u8], b: &[u8]) -> Vec<u8> {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        let mut product = vec![0; a.len() + b.len() - 1];
        for (shift, &a) in a.iter().enumerate().filter(|&(_, &a)| a != 0) {
            let multiples = &self.products[usize::from(a)];
            for (sum, &b) in product[shift..].iter_mut().zip(b) {
                *sum = self.add(sum, &multiples[usize::from(b)]);
            }
        }
        product
    }
}
