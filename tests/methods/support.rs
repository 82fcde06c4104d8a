//! Random polynomials over the fields under test.

use lacunary::{Budget, Field, Integer, Method, Options, Poly, Term, Var, irreducible};
use rand::RngExt;

pub type Rng = rand_xoshiro::Xoshiro256PlusPlus;

pub fn budget() -> Budget {
    Budget::default().with_threads(1)
}

pub fn options(method: Method, seed: u64) -> Options {
    let mut options = Options::default();
    (options.method, options.seed) = (method, seed);
    options
}

/// The field of `p^k` elements, with generator `a` if `k > 1`.
pub fn galois(p: impl Into<Integer>, k: usize) -> Field {
    let p = p.into();
    if k == 1 {
        return Field::prime(p, &budget()).unwrap();
    }
    Field::extension(p.clone(), &irreducible(&p, k, &Var::new("a"), &budget()).unwrap(), &budget())
        .unwrap()
}

/// Q, F_2, F_3, F_8, F_49, and prime fields of 61 and 127 bits.
pub fn fields() -> Vec<Field> {
    let finite = [(2u128, 1), (3, 1), (2, 3), (7, 2), ((1 << 61) - 1, 1), ((1 << 127) - 1, 1)];
    [Field::rationals()].into_iter().chain(finite.map(|(p, k)| galois(p, k))).collect()
}

pub fn term(coefficient: i64, powers: &[(&str, u64)]) -> Term {
    let powers = powers.iter().map(|&(name, exponent)| (Var::new(name), exponent.into()));
    Term { coefficient: coefficient.into(), powers: powers.collect() }
}

pub fn sum(field: &Field, terms: impl IntoIterator<Item = Term>) -> Poly {
    let f = Poly::from_terms(terms, &budget()).unwrap();
    f.reduce(field, &budget()).unwrap()
}

/// From two to about `terms` terms, with exponents up to `degree` in each of `vars`.
pub fn random(field: &Field, terms: usize, degree: u64, vars: &[&str], rng: &mut Rng) -> Poly {
    loop {
        let draw = |_| {
            let mut powers: Vec<_> =
                vars.iter().map(|&var| (var, rng.random_range(0..=degree))).collect();
            powers.extend(field.generator().map(|_| ("a", rng.random_range(0..48))));
            term(rng.random_range(-9..=9), &powers)
        };
        let f = sum(field, (0..terms).map(draw));
        if f.sparsity() > 1 {
            return f;
        }
    }
}

pub fn pow(h: &Poly, r: impl Into<Integer>) -> Poly {
    h.pow(&r.into(), &budget()).unwrap()
}
