use lacunary::{Error, Field, Integer, Options, Poly, Rational, Reason, Shape, Var, Verdict};
use rand::RngExt;

use crate::naive::Naive;
use crate::samples::*;

fn largest(f: &Poly) -> Verdict {
    lacunary::perfect_power(f, &Options::default(), &budget()).unwrap()
}

fn root(f: &Poly, r: impl Into<Integer>) -> Result<Poly, Error> {
    lacunary::root(f, &r.into(), &Options::default(), &budget())
        .map(|verdict| verdict.root.unwrap())
}

fn refutation(f: &Poly, r: u32) -> Reason {
    match root(f, r) {
        Err(Error::NotAPower { reason, .. }) => *reason,
        other => panic!("{f} has a root of order {r}: {other:?}"),
    }
}

fn random(terms: usize, degree: Integer, vars: &[&str], seed: u64) -> Poly {
    let vars = vars.iter().map(|name| Var::new(name)).collect();
    Poly::random(&Shape { terms, degree, vars, height: 1000.into() }, seed, &budget()).unwrap()
}

#[test]
fn the_root_of_a_power_is_found_and_proven() {
    for_cases(1500, |field, rng| {
        let r = rng.random_range(2..=9);
        let h = sample(field, 2 + 24 / r as usize, rng);
        let f = pow(&h, r);
        assert_eq!(pow(&root(&f, r).unwrap(), r), f);
        let verdict = largest(&f);
        assert!(
            verdict.proven && verdict.exponent.is_divisible_u(r),
            "{h} to the {r}: {verdict:?}"
        );
        if verdict.exponent != 0 {
            assert_eq!(pow(&verdict.root.unwrap(), verdict.exponent), f);
        }
    });
}

#[test]
fn a_power_times_a_simple_factor_is_refuted() {
    for_cases(260, |field, rng| {
        // The factor's ends pass every filter, and it is squarefree in every characteristic.
        let r = rng.random_range(2..=5);
        let factor = poly(&[(1, r, 0), (1, 1, 1), (1, 0, r), (1, 0, 0)]);
        let h = sample(field, 8, rng);
        if !h.is_zero() {
            let f = mul(&pow(&h, r), &factor);
            refutation(&f, r);
        }
    });
}

/// Long enough for every stage: both ends, the windows of the check, and the dense route.
fn long_roots() -> Vec<(Poly, u32)> {
    let simplex = pow(&poly(&[(1, 0, 0), (2, 1, 0), (-1, 0, 1)]), 25);
    let geometric: Vec<_> =
        (0..150).map(|i| (i64::from(i) + 1, two_to(2 * i) - 1, Integer::new())).collect();
    vec![
        (random(200, two_to(60), &["x"], 1), 2),
        (random(200, two_to(13), &["x"], 2), 2),
        (random(150, two_to(200), &["x", "y"], 3), 2),
        (random(45, two_to(40), &["x", "y", "z"], 4), 3),
        (random(12, two_to(600), &["x"], 5), 7),
        (random(700, 699.into(), &["x"], 6), 2),
        (random(300, 320.into(), &["x"], 7), 5),
        (simplex, 3),
        (poly(&geometric), 2),
    ]
}

#[test]
fn long_roots_and_their_near_misses() {
    for field in [Field::rationals(), prime_field(two_to(61) - 1), prime_field(11)] {
        for (h, r) in long_roots() {
            let h = h.reduce(&field, &budget()).unwrap();
            let f = pow(&h, r);
            let found = root(&f, r).unwrap();
            assert!(found.div_exact(&h, &budget()).unwrap().is_constant());
            assert_eq!(pow(&found, r), f);
            for eighths in [1, 4, 7] {
                // Changed in two places, so that the sum of the coefficients stays.
                let at = f.sparsity() * eighths / 8;
                let monomial = |at| {
                    let term = f.term(at, &budget()).unwrap().unwrap();
                    let mut unit = Naive::of(&term).terms().next().unwrap();
                    unit.coefficient = 1.into();
                    Poly::from_terms([unit], &budget()).unwrap()
                };
                let change = monomial(at).sub(&monomial(at + 1), &budget()).unwrap();
                refutation(&add(&f, &change), r);
            }
        }
    }
}

#[test]
fn the_ends_take_the_same_rounds_on_any_threads() {
    // Modulo 3 this has 9,843 terms at most and its square four, so an end outruns its allowance.
    let hidden = poly(&[(1, 0, 0), (1, 1, 0)]).reduce(&prime_field(3), &budget()).unwrap();
    let roots = [
        random(300, two_to(17), &["x"], 1),
        mul(&pow(&hidden, 9842), &random(150, two_to(13), &["x"], 2)),
    ];
    for h in roots {
        let (f, mut options) = (pow(&h, 2), Options::default());
        options.trace = true;
        let traces = [1, 2, 5].map(|threads| {
            let budget = budget().with_threads(threads);
            let verdict = lacunary::root(&f, &2.into(), &options, &budget).unwrap();
            assert!(verdict.root.unwrap().div_exact(&h, &budget).unwrap().is_constant());
            verdict.trace
        });
        assert!(traces[0].iter().any(|table| table.title == "rounds of the root"));
        assert!(traces[0] == traces[1] && traces[0] == traces[2]);
    }
}

#[test]
fn a_swelling_root_is_refuted_in_a_large_field_itself() {
    let field = prime_field(two_to(61) - 1);
    let f = pow(&random(200, two_to(60), &["x"], 1).reduce(&field, &budget()).unwrap(), 2);
    // Near an end, a change spoils the guess and starts an endless series.
    for at in 1..40 {
        let miss = add(&f, &f.term(at, &budget()).unwrap().unwrap());
        let Reason::Witness(witness) = refutation(&miss, 2) else { panic!("no witness") };
        assert_eq!(witness.modulus, None, "term {at}");
    }
}

#[test]
fn a_witness_is_a_point_with_no_root() {
    // The longer cube is folded before it is evaluated.
    for terms in [10, 30] {
        let f = add(
            &pow(&random(terms, two_to(100), &["x", "y"], 1), 3),
            &poly(&[(1, two_to(100), two_to(100)), (-1, two_to(100) + 1, two_to(100))]),
        );
        let Reason::Witness(witness) = refutation(&f, 3) else { panic!("no witness") };
        let field = prime_field(witness.prime.clone());
        let substitute =
            |g: Poly, (var, value): &(Var, Poly)| g.substitute(var, value, &budget()).unwrap();
        let value = witness.point.iter().fold(f.reduce(&field, &budget()).unwrap(), substitute);
        let character = pow(&value, (witness.prime - 1u32).div_exact_u(3));
        assert!(character.lift(&budget()).unwrap().as_rational().unwrap() > 1);
    }
}

#[test]
fn constants_signs_and_contents_decide() {
    let number = |n: i64, d: i64| Poly::from(Rational::from((n, d)));
    let sixth = pow(&poly(&[(1, 1, 0), (1, 0, 0)]), 6);
    for (scalar, exponent) in [
        ((1, 1), 6),
        ((-1, 1), 3),
        ((8, 1), 3),
        ((1, 4), 2),
        ((2, 1), 1),
        ((-4, 1), 1),
        ((1, 64), 6),
    ] {
        assert_eq!(largest(&mul(&number(scalar.0, scalar.1), &sixth)).exponent, exponent);
    }
    for (value, exponent) in [(0, 0), (1, 0), (-1, 0), (-64, 3), (676, 2), (12, 1)] {
        assert_eq!(largest(&number(value, 1)).exponent, exponent);
    }
    assert_eq!(largest(&poly(&[(4, 6, 12)])).root, Some(poly(&[(2, 3, 6)])));
    assert_eq!(largest(&poly(&[(1, two_to(70), 0.into())])).exponent, two_to(70));
    assert_eq!(largest(&poly(&[(-1, two_to(70) * 9, 0.into())])).exponent, 9);
    assert_eq!(
        root(&pow(&poly(&[(1, 0, 0), (-1, 1, 0)]), 2), 2),
        Ok(poly(&[(1, 1, 0), (-1, 0, 0)]))
    );
    // Modulo 13, 4 is a square and no fourth power; 5 is a cube.
    for (scalar, exponent) in [(1, 12), (4, 2), (5, 3), (2, 1)] {
        let f =
            mul(&number(scalar, 1), &pow(&sixth, 2)).reduce(&prime_field(13), &budget()).unwrap();
        assert_eq!(largest(&f).exponent, exponent);
    }
}

#[test]
fn endless_series_and_overflowing_keys_are_refuted() {
    let zero = Integer::new;
    let endless = poly(&[(1, zero(), zero()), (4, 1.into(), zero()), (4, two_to(60), zero())]);
    for field in [Field::rationals(), prime_field(two_to(61) - 1), prime_field(7)] {
        refutation(&endless.reduce(&field, &budget()).unwrap(), 2);
    }
    // With two bits for y, its keys are those of (1 + k^2)^2 + ... in several ways.
    refutation(&poly(&[(1, 0, 0), (2, 0, 2), (1, 1, 0)]), 2);
    let h = poly(&[(1, 0, 0), (1, 0, 3), (1, 1, 0)]);
    let keys = pow(&h.kronecker(&[2.into(), 4.into()], &budget()).unwrap(), 2);
    refutation(
        &keys.unkronecker(&[Var::new("y"), Var::new("x")], &[4.into()], &budget()).unwrap(),
        2,
    );
}

#[test]
fn small_characteristic_has_no_bound_on_the_exponent() {
    let h = poly(&[(1, 1, 0), (1, 0, 0)]).reduce(&prime_field(3), &budget()).unwrap();
    let r = Integer::from(Integer::u_pow_u(3, 40)) + 1u32;
    let f = pow(&h, r.clone());
    assert_eq!(f.sparsity(), 4);
    let verdict = largest(&f);
    assert_eq!((verdict.exponent, verdict.root, verdict.proven), (r, Some(h), true));

    let square = lacunary::is_power(&f, &2.into(), &Options::default(), &budget()).unwrap();
    assert_eq!((&square.exponent, &square.root, square.proven), (&2.into(), &None, false));
    assert!(square.error > 0 && square.error <= Options::default().eps);
}

#[test]
fn a_short_root_of_steep_order_is_found_and_proven() {
    let power = |p: u32, exponent: u32| Integer::from(Integer::u_pow_u(p, exponent));
    let cases = [
        (5, 2, power(5, 10) + 2u32),
        (5, 2, power(5, 12) + 2u32),
        (5, 2, power(5, 30) + 2u32),
        (2, 3, two_to(80) + two_to(40) + 1u32),
        (2, 5, two_to(200) + two_to(100) + 1u32),
        (3, 20, power(3, 50) * 2u32 + 3u32),
    ];
    for (p, degree, r) in cases {
        let h = poly(&[(1, 0, 0), (1, 1, 0), (1, degree, 0)]);
        let h = h.reduce(&prime_field(p), &budget()).unwrap();
        let verdict =
            lacunary::perfect_power(&pow(&h, &r), &Options::default(), &budget()).unwrap();
        assert_eq!((verdict.exponent, verdict.root, verdict.proven), (r, Some(h), true));
    }
}
