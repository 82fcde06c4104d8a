//! Every polynomial of small degree over F_2, F_3 and F_4, against a list of all the powers.
//!
//! The list is made with multiplication tables of its own, so it shares no code with the engine.

use std::collections::{BTreeSet, HashMap};

use lacunary::{Integer, Method, Poly, is_power, perfect_power};

use crate::support::*;

/// F_q for q = 2, 3 or 4. In F_4 the bits of an element are its coefficients of 1 and a.
#[derive(Clone, Copy)]
struct Tiny(u32);

impl Tiny {
    fn add(self, a: u32, b: u32) -> u32 {
        if self.0 == 3 { (a + b) % 3 } else { a ^ b }
    }

    fn mul(self, a: u32, b: u32) -> u32 {
        const F4: [[u32; 4]; 4] = [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]];
        if self.0 == 4 { F4[a as usize][b as usize] } else { a * b % self.0 }
    }

    fn product(self, a: &[u32], b: &[u32]) -> Vec<u32> {
        let mut product = vec![0; a.len() + b.len() - 1];
        for (i, &a) in a.iter().enumerate() {
            for (j, &b) in b.iter().enumerate() {
                product[i + j] = self.add(product[i + j], self.mul(a, b));
            }
        }
        product
    }

    /// All polynomials of degree from 1 to `degree`.
    fn all(self, degree: u32) -> impl Iterator<Item = Vec<u32>> {
        let q = self.0;
        (q..q.pow(degree + 1)).map(move |n| (0..=n.ilog(q)).map(|i| n / q.pow(i) % q).collect())
    }

    fn poly(self, field: &lacunary::Field, f: &[u32]) -> Poly {
        let terms = f.iter().zip(0..).flat_map(|(&c, i)| match self.0 {
            4 => vec![
                term((c & 1).into(), &[("x", i)]),
                term((c >> 1).into(), &[("x", i), ("a", 1)]),
            ],
            _ => vec![term(c.into(), &[("x", i)])],
        });
        sum(field, terms)
    }
}

fn check(tiny: Tiny, degree: u32) {
    let mut exponents: HashMap<Vec<u32>, BTreeSet<u32>> = HashMap::new();
    for h in tiny.all(degree / 2) {
        let mut power = h.clone();
        for r in 2..=degree / (h.len() as u32 - 1) {
            power = tiny.product(&power, &h);
            exponents.entry(power.clone()).or_default().insert(r);
        }
    }
    let (field, budget) = (if tiny.0 == 4 { galois(2, 2) } else { galois(tiny.0, 1) }, budget());
    for (coefficients, seed) in tiny.all(degree).zip(0..) {
        let (f, exponents) =
            (tiny.poly(&field, &coefficients), exponents.remove(&coefficients).unwrap_or_default());
        for &method in Method::DETECTION {
            let options = options(method, seed);
            let verdict = perfect_power(&f, &options, &budget).unwrap();
            assert_eq!(verdict.exponent, *exponents.last().unwrap_or(&1), "{method} on {f}");
            assert!(
                verdict.root.is_none_or(|root| pow(&root, &verdict.exponent) == f),
                "{method} on {f}"
            );
            for r in 2..=degree {
                let verdict = is_power(&f, &Integer::from(r), &options, &budget).unwrap();
                assert_eq!(
                    verdict.exponent == r,
                    exponents.contains(&r),
                    "{method} on {f}, r = {r}"
                );
            }
        }
    }
}

#[test]
fn over_two_elements() {
    check(Tiny(2), 12);
}

#[test]
fn over_three_elements() {
    check(Tiny(3), 8);
}

#[test]
fn over_four_elements() {
    check(Tiny(4), 6);
}
