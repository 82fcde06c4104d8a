use lacunary::{Error, Field, Integer, Poly, Rational, Shape, Term, Var};
use rand::RngExt;

use crate::naive::Naive;
use crate::samples::*;

#[test]
fn sums_and_products_match_the_naive_ones() {
    for_cases(400, |field, rng| {
        let (a, b) = (sample(field, 40, rng), sample(field, 40, rng));
        let (x, y) = (Naive::of(&a), Naive::of(&b));
        assert_eq!(x.poly(field), a);
        assert_eq!(add(&a, &b), x.add(&y).poly(field));
        assert_eq!(mul(&a, &b), x.mul(&y).poly(field));
        assert_eq!(mul(&a, &a), x.mul(&x).poly(field));
        // Read straight from the terms, so that no fault in building a polynomial can cancel out.
        if field.characteristic() == 0 {
            assert_eq!(Naive::of(&mul(&a, &b)), x.mul(&y));
        }
    });
}

#[test]
fn ring_axioms_hold() {
    for_cases(300, |field, rng| {
        let [a, b, c] = [(); 3].map(|()| sample(field, 12, rng));
        assert_eq!(mul(&mul(&a, &b), &c), mul(&a, &mul(&c, &b)));
        assert_eq!(mul(&a, &add(&b, &c)), add(&mul(&a, &b), &mul(&a, &c)));
        assert_eq!(
            Poly::sum(&[a.clone(), b.clone(), c.clone()], &budget()),
            Ok(add(&c, &add(&b, &a)))
        );
        assert_eq!(add(&a, &b).sub(&b, &budget()), Ok(a.clone()));
        assert_eq!(a.sub(&a, &budget()), Ok(Poly::zero(field)));
    });
}

#[test]
fn powers_match_repeated_naive_products() {
    for_cases(300, |field, rng| {
        let exponent = rng.random_range(0..=9);
        let a = sample(field, 2 + 16 / (exponent as usize + 1), rng);
        let step = |power: Poly, _| Naive::of(&power).mul(&Naive::of(&a)).poly(field);
        assert_eq!(pow(&a, exponent), (0..exponent).fold(Naive::of(&a).pow(0).poly(field), step));
    });
}

#[test]
fn division_undoes_a_product_and_sees_a_remainder() {
    for_cases(400, |field, rng| {
        let (a, b) = (sample(field, 60, rng), sample(field, 60, rng));
        if b.is_zero() {
            return assert_eq!(a.div_exact(&b, &budget()), Err(Error::DivisionByZero));
        }
        let product = mul(&a, &b);
        assert_eq!(product.div_exact(&b, &budget()), Ok(a));
        if b.sparsity() > 1
            && b.degree(&budget()).unwrap().unwrap() < 30
            && product.degree(&budget()).unwrap() < Some(60.into())
        {
            let off = add(&product, &poly(&[(1, 2, 0)]));
            assert_eq!(off.div_exact(&b, &budget()), Err(Error::InexactDivision));
        }
    });
}

#[test]
fn division_of_keys_is_not_taken_for_division_of_monomials() {
    // With one bit for y, the keys of the first are (1 + k)(1 + k + k^2).
    let (f, g) =
        (poly(&[(1, 0, 0), (2, 0, 1), (2, 1, 0), (1, 1, 1)]), poly(&[(1, 0, 0), (1, 0, 1)]));
    assert_eq!(f.div_exact(&g, &budget()), Err(Error::InexactDivision));
}

#[test]
fn derivative_and_truncation_act_on_each_term() {
    for_cases(200, |field, rng| {
        let (f, y) = (sample(field, 20, rng), Var::new("y"));
        let exponent = |term: &Term| {
            term.powers
                .iter()
                .find(|power| power.0 == y)
                .map(|power| power.1.clone())
                .unwrap_or_default()
        };
        let naive = Naive::of(&f);
        let derived = naive.terms().filter(|term| exponent(term) > 0).map(|mut term| {
            term.coefficient *= exponent(&term);
            term.powers.push((y.clone(), (-1).into()));
            term
        });
        let derived = Poly::from_terms(derived, &budget()).unwrap().reduce(field, &budget());
        assert_eq!(f.derivative(&y, &budget()), derived);
        let kept = Naive::from_terms(naive.terms().filter(|term| exponent(term) < 3));
        assert_eq!(f.truncate(&y, &3.into(), &budget()), Ok(kept.poly(field)));
    });
}

#[test]
fn truncated_products_are_products_truncated() {
    for_cases(300, |field, rng| {
        let (a, b) = (sample(field, 80, rng), sample(field, 80, rng));
        let var = Var::new(if rng.random_ratio(1, 4) { "y" } else { "x" });
        let order = mul(&a, &b).degree_in(&var, &budget()).unwrap().unwrap_or_default()
            * rng.random_range(0..10)
            / 8;
        for other in [&a, &b] {
            let expected = mul(&a, other).truncate(&var, &order, &budget());
            assert_eq!(a.mul_truncated(other, &var, &order, &budget()), expected);
        }
    });
}

#[test]
fn substitution_is_a_ring_map() {
    for_cases(100, |field, rng| {
        let x = Var::new("x");
        let mut small = |terms| {
            let shape = Shape {
                terms,
                degree: 4.into(),
                vars: vec![x.clone(), Var::new("y")],
                height: 9.into(),
            };
            Poly::random(&shape, rng.random(), &budget()).unwrap().reduce(field, &budget()).unwrap()
        };
        let (a, b) = (small(6), small(5));
        for value in [small(0), small(1), small(3), Rational::from(5).into()] {
            let at = |f: &Poly| f.substitute(&x, &value, &budget()).unwrap();
            assert_eq!(at(&mul(&a, &b)), mul(&at(&a), &at(&b)));
            assert_eq!(at(&add(&a, &x.clone().into())), add(&at(&a), &value));
        }
    });
}

#[test]
fn kronecker_substitution_is_inverted() {
    let f = poly(&[(1, 2, 1), (1, 0, 3), (1, 0, 0)]);
    assert_eq!(f.kronecker(&[3.into(), 4.into()], &budget()).unwrap().to_string(), "x^9 + x^5 + 1");
    for_cases(200, |field, rng| {
        let f = sample(field, 20, rng);
        let radices = f.radices(&budget()).unwrap();
        let image = f.kronecker(&radices, &budget()).unwrap();
        assert_eq!(image.unkronecker(f.variables(), &radices, &budget()), Ok(f));
    });
}

#[test]
fn a_series_root_has_the_right_power() {
    let x = Var::new("x");
    let root = poly(&[(1, 0, 0), (9, 1, 0)]).series_root(&3.into(), &x, &5.into(), &budget());
    assert_eq!(root.unwrap().to_string(), "-270*x^4 + 45*x^3 - 9*x^2 + 3*x + 1");
    for field in fields() {
        let f = poly(&[(1, 0, 0), (3, 1, 1), (-5, 4, 0), (1, 40, 0)])
            .reduce(&field, &budget())
            .unwrap();
        let (r, order) = (Integer::from(5), Integer::from(14));
        let root = f.series_root(&r, &x, &order, &budget()).unwrap();
        assert_eq!(
            pow(&root, 5).truncate(&x, &order, &budget()),
            f.truncate(&x, &order, &budget())
        );
    }
}

#[test]
fn exponents_widen_and_never_wrap() {
    for bits in [31, 32, 62, 63, 64, 127, 128, 65_536] {
        let edge = two_to(bits) - 1u32;
        let f = poly(&[(1, edge.clone(), 1.into()), (1, 1.into(), edge.clone())]);
        let twice = || edge.clone() * 2u32;
        let square = poly(&[
            (1, twice(), 2.into()),
            (2, two_to(bits), two_to(bits)),
            (1, 2.into(), twice()),
        ]);
        assert_eq!(pow(&f, 2), square);
        assert_eq!(square.degree(&budget()), Ok(Some(twice() + 2u32)));
    }
}

#[test]
fn random_polynomials_have_exactly_the_terms_asked_for() {
    let shape = |terms| Shape {
        terms,
        degree: 4.into(),
        vars: vec![Var::new("x"), Var::new("y")],
        height: 2.into(),
    };
    for terms in 0..=25 {
        assert_eq!(Poly::random(&shape(terms), 7, &budget()).unwrap().sparsity(), terms);
    }
    assert!(matches!(Poly::random(&shape(26), 7, &budget()), Err(Error::Argument { .. })));
}

#[test]
fn text_follows_the_order_of_variables_and_terms() {
    let term = |coefficient: (i32, i32), name, exponent: u32| Term {
        coefficient: coefficient.into(),
        powers: vec![(Var::new(name), exponent.into())],
    };
    let f = Poly::from_terms(
        [term((1, 1), "x", 0), term((-1, 2), "x10", 1), term((-1, 1), "x2", 3)],
        &budget(),
    )
    .unwrap();
    assert_eq!(f.to_string(), "-x2^3 - 1/2*x10 + 1");
    assert_eq!(
        f.reduce(&prime_field(7), &budget()).unwrap().to_string(),
        "mod(6*x2^3 + 3*x10 + 1, 7)"
    );
    assert_eq!(f.reduce(&prime_field(2), &budget()), Err(Error::Denominator(2.into())));
    assert_eq!(Poly::zero(&Field::rationals()).to_string(), "0");
}
