use std::time::Duration;

use lacunary::{Error, Integer, Interrupt, Limit, Options, Poly, Shape, Var};

use crate::samples::*;

fn long(terms: usize, seed: u64) -> Poly {
    let shape = Shape { terms, degree: two_to(40), vars: vec![Var::new("x")], height: 99.into() };
    Poly::random(&shape, seed, &budget()).unwrap()
}

#[test]
fn an_interrupt_or_a_deadline_is_an_error_and_never_an_answer() {
    let interrupt = Interrupt::default();
    interrupt.raise();
    let stopped = [
        (budget().with_interrupt(interrupt), Error::Interrupted),
        (budget().with_timeout(Duration::ZERO), Error::Timeout(Duration::ZERO)),
    ];
    let h = long(300, 1);
    let f = pow(&h, 2);
    for (budget, error) in stopped {
        assert_eq!(h.pow(&3.into(), &budget), Err(error.clone()));
        assert_eq!(f.div_exact(&h, &budget), Err(error.clone()));
        assert_eq!(f.to_text(&budget), Err(error.clone()));
        assert_eq!(lacunary::perfect_power(&f, &Options::default(), &budget), Err(error));
    }
}

#[test]
fn results_that_cannot_be_held_are_refused() {
    let huge = Integer::from(Integer::u_pow_u(10, 30));
    let line = poly(&[(1, 1, 0), (1, 0, 0)]);
    assert_eq!(line.pow(&huge, &budget()), Err(Error::Limit(Limit::Terms)));
    assert_eq!(poly(&[(3, 1, 0)]).pow(&huge, &budget()), Err(Error::Limit(Limit::CoefficientBits)));
    assert_eq!(
        poly(&[(1, 2, 0)]).pow(&two_to(1 << 20), &budget()),
        Err(Error::Limit(Limit::ExponentBits))
    );
    let geometric =
        poly(&[(1, huge.clone(), Integer::new()), (-1, Integer::new(), Integer::new())]);
    assert_eq!(geometric.div_exact(&line, &budget()), Err(Error::Limit(Limit::Terms)));

    let tight = budget().with_max_memory(1 << 30);
    assert!(matches!(line.pow(&1_000_000.into(), &tight), Err(Error::Memory { .. })));
    assert!(matches!(long(60_000, 1).mul(&long(60_000, 2), &tight), Err(Error::Memory { .. })));
    let frobenius = line.reduce(&prime_field(7), &budget()).unwrap().pow(&huge, &tight);
    assert!(matches!(frobenius, Err(Error::Memory { .. } | Error::Limit(Limit::Terms))));
}

#[test]
fn a_long_expansion_is_the_same_on_any_threads() {
    let h = long(14, 5);
    let by_products = mul(&pow(&h, 7), &h);
    for threads in [1, 2, 5] {
        assert!(h.pow(&8.into(), &budget().with_threads(threads)) == Ok(by_products.clone()));
    }
}

#[test]
fn results_do_not_depend_on_the_thread_count() {
    let simplex = pow(&poly(&[(1, 0, 0), (2, 1, 0), (-1, 0, 1)]), 12);
    for h in [long(700, 3), mul(&simplex, &long(12, 4))] {
        let answers = [1, 2, 5].map(|threads| {
            let budget = budget().with_threads(threads);
            let f = h.pow(&2.into(), &budget).unwrap();
            let middle = f.term(f.sparsity() / 2, &budget).unwrap().unwrap();
            let miss = add(&f, &mul(&middle, &poly(&[(1, 1, 0), (-1, 0, 0)])));
            let verdicts = [&f, &miss].map(|f| {
                let verdict =
                    lacunary::is_power(f, &2.into(), &Options::default(), &budget).unwrap();
                (verdict.exponent, verdict.root, verdict.refutations)
            });
            assert_eq!((&verdicts[0].0, &verdicts[1].0), (&2.into(), &1.into()));
            (f, verdicts)
        });
        assert!(answers[0] == answers[1] && answers[0] == answers[2]);
    }
}
