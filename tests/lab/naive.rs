//! Term counts by schoolbook products of whole powers. It shares nothing with the library.

use std::collections::BTreeMap;

use lacunary::{Budget, Integer, Poly, Rational};

/// Exponents with their nonzero coefficients.
pub type Terms = BTreeMap<Integer, Integer>;

pub fn terms_of(h: &Poly) -> Terms {
    let lifted = h.lift(&Budget::default()).unwrap();
    let terms = lifted.rational_terms().unwrap().map(|mut term| {
        assert!(term.coefficient.is_integer());
        (term.powers.pop().map_or(0.into(), |power| power.1), term.coefficient.numer().clone())
    });
    terms.collect()
}

pub struct Naive {
    pub counts: Vec<usize>,
    pub margin: i64,
    pub ratio: Rational,
    pub growth: Rational,
}

/// `p` is the characteristic; only zero is divisible by zero.
pub fn naive(h: &Terms, r: u32, p: &Integer) -> Naive {
    let order = h.keys().last().unwrap().clone() * 2u32;
    let (mut power, mut counts) = (Terms::from([(0.into(), 1.into())]), Vec::new());
    for _ in 0..r {
        let mut product = Terms::new();
        for ((i, a), (j, b)) in power.iter().flat_map(|term| h.iter().map(move |t| (term, t))) {
            *product.entry(Integer::from(i + j)).or_default() += a * b;
        }
        product.retain(|_, coefficient| !coefficient.is_divisible(p));
        counts.push(product.keys().filter(|&exponent| *exponent < order).count());
        power = product;
    }
    let (last, earlier) = counts.split_last().unwrap();
    let (most, bound) = (*earlier.iter().max().unwrap() as i64, *last as i64 + i64::from(r));
    let growth = (power.len(), h.len()).into();
    Naive { counts, margin: bound - most, ratio: (most, bound).into(), growth }
}
