//! The finite fields that users name, with each element held as one integer.
//!
//! An element of F_p is its residue. An element of an extension is the sum of `c_i * 2^(slot*i)`
//! over its coordinates, so the product of two such integers is the product of two polynomials,
//! and kernels written for Z serve every field if they reduce their sums at the end.

use std::fmt;
use std::sync::Arc;

use rug::integer::Order;
use rug::ops::{Pow, RemRounding};
use rug::{Complete, Integer};

use super::irreducible::{admit_field, is_field};
use super::univariate::{self, Dense};
use super::{BigField, Extension, FiniteField, Int, PrimeField, Rng, View, WordField};
use super::{digits, random_below};
use crate::budget::Budget;
use crate::error::{Error, Result};

/// A sum of up to 2 to this power products never carries from one slot into the next.
const SUM_BITS: usize = 34;

/// F_p, or F_p[a]/(m) with a named generator.
#[derive(Clone, Debug)]
pub(crate) struct Galois {
    p: Integer,
    /// Monic, lowest coefficient first; `a` itself for a prime field.
    modulus: Vec<Integer>,
    name: Option<Arc<str>>,
    slot: usize,
    arithmetic: Arithmetic,
}

#[derive(Clone, Debug)]
enum Arithmetic {
    Word(WordField),
    Big(BigField),
    OverWord(Extension<WordField>),
    OverBig(Extension<BigField>),
}

impl Galois {
    pub(crate) fn prime(p: Integer, budget: &Budget) -> Result<Self> {
        admit_field(&p, 1, budget)?;
        Ok(Self::new(p, vec![0.into(), 1.into()], None))
    }

    /// `F_p[generator]/(modulus)`; the modulus is given from its lowest coefficient up.
    pub(crate) fn extension(
        p: Integer,
        modulus: &[Integer],
        generator: Arc<str>,
        budget: &Budget,
    ) -> Result<Self> {
        admit_field(&p, 1, budget)?;
        let base = BigField::new(p.clone());
        let reduced = modulus.iter().map(|c| c.clone().rem_euc(&p)).collect();
        let reduced = univariate::trimmed(&base, reduced);
        let [_, .., lead] = &reduced[..] else {
            let expected = "of positive degree modulo the prime";
            return Err(Error::Argument { name: "the modulus", expected });
        };
        admit_field(&p, reduced.len() - 1, budget)?;
        let monic = univariate::scaled(&base, &reduced, &base.inv(lead, budget)?);
        let field = Self::new(p, monic, Some(generator.clone()));
        let irreducible = match &field.arithmetic {
            Arithmetic::Word(_) | Arithmetic::Big(_) => true,
            Arithmetic::OverWord(ring) => is_field(ring, budget)?,
            Arithmetic::OverBig(ring) => is_field(ring, budget)?,
        };
        if !irreducible {
            let modulus = polynomial_text(&reduced, &generator);
            return Err(Error::Reducible { modulus, prime: field.p });
        }
        Ok(field)
    }

    fn new(p: Integer, modulus: Vec<Integer>, name: Option<Arc<str>>) -> Self {
        fn extend<F: FiniteField>(base: F, modulus: &[Integer]) -> Extension<F> {
            let modulus = modulus.iter().map(|c| base.image(&c.into())).collect();
            Extension::new(base, modulus)
        }
        let k = modulus.len() - 1;
        let arithmetic = match (p.to_u64(), k) {
            (Some(p), 1) => Arithmetic::Word(WordField::new(p)),
            (None, 1) => Arithmetic::Big(BigField::new(p.clone())),
            (Some(p), _) => Arithmetic::OverWord(extend(WordField::new(p), &modulus)),
            (None, _) => Arithmetic::OverBig(extend(BigField::new(p.clone()), &modulus)),
        };
        let largest = (&p - 1u32).complete().square() * k;
        Self { p, modulus, name, slot: largest.significant_bits() as usize + SUM_BITS, arithmetic }
    }

    pub(crate) fn prime_number(&self) -> &Integer {
        &self.p
    }

    /// The degree over the prime field.
    pub(crate) fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The most words in an element.
    pub(crate) fn element_words(&self) -> usize {
        ((self.degree() - 1) * self.slot + self.p.significant_bits() as usize).div_ceil(64)
    }

    pub(crate) fn generator_name(&self) -> Option<&Arc<str>> {
        self.name.as_ref()
    }

    /// The root of the modulus.
    pub(crate) fn generator(&self) -> Int {
        match self.degree() {
            1 => self.neg(&(&self.modulus[0]).into()),
            _ => (Integer::from(1) << self.slot).into(),
        }
    }

    /// The monic modulus, lowest coefficient first.
    pub(crate) fn modulus(&self) -> Vec<Integer> {
        self.modulus.clone()
    }

    /// The `degree()` coefficients of an element, lowest power of the generator first.
    pub(crate) fn coordinates(&self, a: &Int) -> Vec<Integer> {
        let (a, mut digit) = (a.as_integer(), Vec::new());
        let coordinate = |i| {
            digits::read(a.as_limbs(), i * self.slot, self.slot, &mut digit);
            Integer::from_digits(&digit, Order::Lsf)
        };
        (0..self.degree()).map(coordinate).collect()
    }

    /// The element with these coordinates: at most `degree()` residues.
    pub(crate) fn element(&self, coordinates: impl ExactSizeIterator<Item = Int>) -> Int {
        let mut limbs = vec![0; (coordinates.len() * self.slot).div_ceil(64) + 1];
        for (i, c) in coordinates.enumerate() {
            c.with_limbs(|digit| digits::write(&mut limbs, i * self.slot, digit));
        }
        match limbs.iter().rposition(|&limb| limb != 0) {
            None | Some(0) => limbs[0].into(),
            Some(_) => Integer::from_digits(&limbs, Order::Lsf).into(),
        }
    }

    /// The prime field's own arithmetic, if this is a prime field below 2^64.
    #[inline]
    pub(crate) fn word_field(&self) -> Option<&WordField> {
        match &self.arithmetic {
            Arithmetic::Word(field) => Some(field),
            _ => None,
        }
    }

    /// `a^(p^times)`; a negative count inverts the Frobenius.
    pub(crate) fn frobenius(&self, a: &Int, times: &Integer, budget: &Budget) -> Result<Int> {
        let times = times.mod_u(self.degree() as u32);
        if times == 0 || a.bits() <= self.slot as u64 {
            return Ok(a.clone());
        }
        self.pow(a, &self.p.clone().pow(times), budget)
    }

    /// The element that an integer stands for; in an extension, a non-negative sum of products.
    #[inline]
    pub(crate) fn reduce(&self, sum: Int) -> Int {
        match &self.arithmetic {
            Arithmetic::Word(_) | Arithmetic::Big(_) => self.image(&sum),
            Arithmetic::OverWord(field) => self.pack(field, &self.unpack_words(field, &sum)),
            Arithmetic::OverBig(field) => self.pack(field, &self.unpack_big(field, &sum)),
        }
    }

    fn unpack<E>(&self, sum: &Int, image: impl Fn(&[u64]) -> E) -> Vec<E> {
        let mut digit = Vec::new();
        sum.with_limbs(|limbs| {
            let coordinate = |i| {
                digits::read(limbs, i * self.slot, self.slot, &mut digit);
                image(&digit)
            };
            (0..(sum.bits() as usize).div_ceil(self.slot)).map(coordinate).collect()
        })
    }

    fn unpack_words(&self, field: &Extension<WordField>, sum: &Int) -> Vec<u64> {
        let base = field.base();
        field.reduce(self.unpack(sum, |digit| base.element(base.divisor().rem_limbs(digit))))
    }

    fn unpack_big(&self, field: &Extension<BigField>, sum: &Int) -> Vec<Integer> {
        field.reduce(self.unpack(sum, |digit| Integer::from_digits(digit, Order::Lsf) % &self.p))
    }

    fn pack<F: PrimeField>(&self, field: &Extension<F>, a: &Dense<F>) -> Int {
        self.element(a.iter().map(|c| field.base().lift(c)))
    }
}

/// Applies a unary operation of [`FiniteField`] in the field's unpacked arithmetic.
macro_rules! unpacked {
    ($galois:ident.$method:ident($a:expr, $($rest:expr),*)) => {
        Ok(match &$galois.arithmetic {
            Arithmetic::Word(f) => f.lift(&f.$method(&f.image($a), $($rest),*)?),
            Arithmetic::Big(f) => f.$method(&$a.as_integer(), $($rest),*)?.into(),
            Arithmetic::OverWord(f) => {
                $galois.pack(f, &f.$method(&$galois.unpack_words(f, $a), $($rest),*)?)
            }
            Arithmetic::OverBig(f) => {
                $galois.pack(f, &f.$method(&$galois.unpack_big(f, $a), $($rest),*)?)
            }
        })
    };
}

impl FiniteField for Galois {
    type Elem = Int;

    fn characteristic(&self) -> Integer {
        self.p.clone()
    }

    fn order(&self) -> Integer {
        self.p.clone().pow(self.degree() as u32)
    }

    fn cost(&self) -> usize {
        match &self.arithmetic {
            Arithmetic::Word(_) => 2,
            Arithmetic::Big(field) => 2 * field.cost(),
            Arithmetic::OverWord(field) => 48 + field.cost(),
            Arithmetic::OverBig(field) => 2 * field.cost(),
        }
    }

    fn zero(&self) -> Int {
        Int::ZERO
    }

    fn one(&self) -> Int {
        Int::ONE
    }

    #[inline]
    fn image(&self, value: &Int) -> Int {
        match &self.arithmetic {
            Arithmetic::Word(field) => field.divisor().rem_int(value).into(),
            Arithmetic::OverWord(field) => field.base().divisor().rem_int(value).into(),
            Arithmetic::Big(_) | Arithmetic::OverBig(_) => match value.view() {
                View::Small(small) if small >= 0 => small.into(),
                View::Small(small) => (&self.p + small).complete().into(),
                View::Big(big) => Integer::from(big.rem_euc(&self.p)).into(),
            },
        }
    }

    fn random(&self, rng: &mut Rng) -> Int {
        self.element((0..self.degree()).map(|_| random_below(&self.p, rng).into()))
    }

    #[inline]
    fn add(&self, a: &Int, b: &Int) -> Int {
        match (self.word_field(), a.small(), b.small()) {
            (Some(field), Some(a), Some(b)) => field.add(&(a as u64), &(b as u64)).into(),
            _ => self.reduce(a + b),
        }
    }

    #[inline]
    fn sub(&self, a: &Int, b: &Int) -> Int {
        match (self.word_field(), a.small(), b.small()) {
            (Some(field), Some(a), Some(b)) => field.sub(&(a as u64), &(b as u64)).into(),
            _ if self.degree() == 1 => self.reduce(a - b),
            // Slots must not borrow, so -1 enters as p - 1.
            _ => self.reduce(a + &(b * &self.image(&Int::from(-1i64)))),
        }
    }

    #[inline]
    fn mul(&self, a: &Int, b: &Int) -> Int {
        match (self.word_field(), a.small(), b.small()) {
            (Some(field), Some(a), Some(b)) => {
                field.divisor().rem_narrow(u128::from(a as u64) * u128::from(b as u64)).into()
            }
            _ => self.reduce(a * b),
        }
    }

    fn dot(&self, a: &[Int], b: &[Int]) -> Int {
        let (mut small, mut big) = (0i128, Integer::new());
        for (a, b) in a.iter().zip(b) {
            let product = a.small().zip(b.small()).map(|(a, b)| i128::from(a) * i128::from(b));
            match product.and_then(|product| small.checked_add(product)) {
                Some(sum) => small = sum,
                None => a.mul_into(b, &mut big),
            }
        }
        match self.word_field() {
            Some(field) if big.is_zero() => field.divisor().rem_i128(small).into(),
            _ => self.reduce((big + small).into()),
        }
    }

    fn inv(&self, a: &Int, budget: &Budget) -> Result<Int> {
        unpacked!(self.inv(a, budget))
    }

    fn pow(&self, base: &Int, exponent: &Integer, budget: &Budget) -> Result<Int> {
        if base.is_one() || exponent.is_zero() {
            return Ok(Int::ONE);
        }
        // The reduced exponent stays positive, which keeps the powers of zero right.
        let exponent = (exponent - 1u32).complete() % (self.order() - 1u32) + 1u32;
        unpacked!(self.pow(base, &exponent, budget))
    }
}

impl PartialEq for Galois {
    fn eq(&self, other: &Self) -> bool {
        (&self.p, &self.modulus, &self.name) == (&other.p, &other.modulus, &other.name)
    }
}

impl Eq for Galois {}

impl fmt::Display for Galois {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "F_{}", self.p)?;
        match &self.name {
            Some(name) => write!(out, "[{name}]/({})", polynomial_text(&self.modulus, name)),
            None => Ok(()),
        }
    }
}

/// The polynomial in `name` with these non-negative coefficients, lowest first.
pub(crate) fn polynomial_text(coefficients: &[Integer], name: &str) -> String {
    let term = |(i, c): (usize, &Integer)| match (i, *c == 1) {
        (0, _) => c.to_string(),
        (1, true) => name.to_owned(),
        (1, false) => format!("{c}*{name}"),
        (_, true) => format!("{name}^{i}"),
        (_, false) => format!("{c}*{name}^{i}"),
    };
    let terms = coefficients.iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
    let terms: Vec<_> = terms.map(term).collect();
    if terms.is_empty() { "0".to_owned() } else { terms.join(" + ") }
}
