//! How often the residue tests are wrong at `eps = 1/2`, against the bound that they report.
//!
//! The full run prints the manual's table:
//! `cargo test --release --test methods error_rate -- --ignored --nocapture`.

use lacunary::{Field, Method, Rational, is_power};
use rand::{RngExt, SeedableRng};

use crate::support::*;

/// The share of `count` near misses that pass. As many true powers must all pass.
fn false_rate(field: &Field, method: Method, r: u32, count: u64) -> f64 {
    let (mut rng, budget) = (Rng::seed_from_u64(r.into()), budget());
    let (mut tried, mut passed, mut seed) = (0, 0, 0);
    while tried < count {
        seed += 1;
        let h = random(field, 4, 200, &["x"], &mut rng);
        let f = pow(&h, r);
        if f.sparsity() < 3 {
            continue;
        }
        // Doubling an inner term hides from the filters, unless it brings a common factor.
        let inner = f.term(rng.random_range(1..f.sparsity() - 1), &budget).unwrap().unwrap();
        let miss = f.add(&inner, &budget).unwrap();
        let mut coarse = options(method, seed);
        coarse.eps = Rational::from((1, 2));
        let verdict = is_power(&miss, &r.into(), &coarse, &budget).unwrap();
        let truth = is_power(&miss, &r.into(), &options(Method::Auto, 0), &budget).unwrap();
        let was_filtered = verdict.refutations.iter().any(|found| found.reason.kind() != "witness");
        if was_filtered || truth.exponent == r {
            continue;
        }
        tried += 1;
        if verdict.exponent == r {
            assert!(!verdict.proven && verdict.error > 0 && verdict.error <= coarse.eps);
            passed += 1;
        }
        assert_eq!(is_power(&f, &r.into(), &coarse, &budget).unwrap().exponent, r, "{f}");
    }
    f64::from(passed) / count as f64
}

fn measure(count: u64) {
    for field in [Field::rationals(), galois((1u64 << 61) - 1, 1), galois(7, 1)] {
        for method in [Method::MonteCarlo, Method::Extension] {
            for r in [2, 3] {
                let rate = false_rate(&field, method, r, count);
                println!("{field}\t{method}\tr = {r}\t{rate:.5}");
                assert!(rate <= 0.5);
                // One or two points must be fooled now and then, or this measures nothing.
                assert!(rate > 0.0 || method == Method::Extension);
            }
        }
    }
}

#[test]
fn is_within_the_bound() {
    measure(300);
}

#[test]
#[ignore = "takes minutes"]
fn is_within_the_bound_on_a_hundred_thousand() {
    measure(100_000);
}
