//! Exhaustive searches against a naive loop over the same box.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use lacunary::lab::{Findings, Objective, Search};
use lacunary::{Budget, Field, Integer, Rational};
use rug::ops::RemRounding;

use crate::naive::{Naive, Terms, naive, terms_of};
use crate::support::{assert_fails, assert_prints};

fn every(degree: u32, range: &RangeInclusive<i64>, most: usize, p: &Integer) -> Vec<Terms> {
    let image = |c: i64| if *p == 0 { c.into() } else { Integer::from(c).rem_euc(p) };
    let values: BTreeSet<Integer> = range.clone().map(image).collect();
    let mut all = vec![Terms::new()];
    for exponent in 0..=degree {
        let allowed = || values.iter().filter(|&c| *c != 0 || exponent % degree != 0);
        let with = |h: &Terms, c: &Integer| {
            h.clone().into_iter().chain((*c != 0).then(|| (exponent.into(), c.clone()))).collect()
        };
        all = all.iter().flat_map(|h| allowed().map(move |c| with(h, c))).collect();
        all.retain(|h| h.len() <= most);
    }
    all
}

/// Compares every figure under every objective, and returns the violations.
#[track_caller]
fn check(r: u32, degree: u32, range: RangeInclusive<i64>, terms: Option<usize>, p: &str) -> u64 {
    let (budget, p) = (Budget::default(), p.parse::<Integer>().unwrap());
    let all = every(degree, &range, terms.unwrap_or(usize::MAX), &p);
    let all: Vec<Naive> = all.iter().map(|h| naive(h, r, &p)).collect();
    let violations = all.iter().filter(|h| h.margin <= 0).count() as u64;
    for objective in [Objective::Margin, Objective::Ratio, Objective::Terms] {
        let mut search = Search::new(r, degree.into());
        (search.coefficients, search.terms) = (range.clone(), terms);
        (search.objective, search.keep) = (objective, 40);
        if p != 0 {
            search.field = Field::prime(p.clone(), &budget).unwrap();
        }
        let mut found = Findings::new(search, &budget).unwrap();
        found.advance(&budget, |_| Ok(())).unwrap();
        assert_eq!((found.tested(), found.violations()), (all.len() as u64, violations));
        assert_eq!(found.margin(), all.iter().map(|h| h.margin).min());
        assert_eq!(found.ratio(), all.iter().map(|h| h.ratio.clone()).max());

        let score = |h: &Naive| match objective {
            Objective::Margin => Rational::from(h.margin),
            Objective::Ratio => -h.ratio.clone(),
            _ => h.growth.clone(),
        };
        let mut scores: Vec<_> = all.iter().map(score).collect();
        scores.sort();
        scores.truncate(40);
        let best: Vec<_> = found.best(&budget).unwrap().iter().map(terms_of).collect();
        assert_eq!(best.iter().map(|h| score(&naive(h, r, &p))).collect::<Vec<_>>(), scores);
        assert_eq!(best.iter().collect::<BTreeSet<_>>().len(), best.len());
        assert_eq!(found.growth(), (objective == Objective::Terms).then(|| scores[0].clone()));
    }
    violations
}

#[test]
fn boxes_over_the_integers() {
    assert!(check(3, 5, -3..=2, None, "0") > 0);
    check(2, 6, -2..=2, None, "0");
    check(5, 4, -1..=3, None, "0");
    check(4, 1, -5..=5, None, "0");
    check(3, 9, 0..=1, None, "0");
    check(3, 5, -2..=0, None, "0");
}

#[test]
fn boxes_without_zero() {
    check(3, 5, 2..=4, None, "0");
    check(4, 7, -2..=-1, None, "0");
    check(3, 30, 1..=1, None, "0");
}

#[test]
fn boxes_with_a_limit_on_terms() {
    check(3, 12, -2..=2, Some(4), "0");
    check(4, 9, -1..=1, Some(6), "0");
    check(3, 50, -2..=3, Some(2), "0");
    check(2, 40, -2..=1, Some(3), "0");
}

#[test]
fn boxes_over_prime_fields() {
    assert!(check(4, 10, -3..=3, None, "2") > 0);
    assert!(check(3, 5, -9..=9, None, "5") > 0);
    check(3, 4, 5..=9, None, "7");
    check(3, 4, -12..=-9, None, "7");
    check(3, 8, -2..=2, Some(4), "29");
    check(3, 4, -2..=2, None, "2305843009213693951");
}

/// Powers of two are the coefficients that a word too narrow would take for zero.
#[test]
fn coefficients_of_every_width() {
    check(4, 2, 1 << 16..=(1 << 16) + 2, None, "0");
    check(4, 2, 1 << 32..=(1 << 32) + 2, None, "0");
    check(70, 2, -2..=2, None, "0");
    check(20, 2, -2..=2, None, "2305843009213693951");
    check(40, 2, -2..=2, None, "618970019642690137449562111");
}

#[test]
fn the_shell_passes_each_setting_on() {
    assert_prints(&[
        ("search(r=3, degree=4, coefficients=0..2, terms=3).tested", "28"),
        ("s = search(r=2, degree=3, prime=3, keep=2); print(s.tested, len(s.best))", "36 2"),
        ("characteristic(search(r=2, degree=1, prime=101).best[1])", "101"),
        ("search(r=2, degree=2, objective='terms').growth", "4/3"),
    ]);
}

#[test]
fn bad_searches_are_refused() {
    assert_fails(&[
        ("search(r=3)", &["needs the argument `degree`"]),
        ("search(r=1, degree=3)", &["r must be from 2"]),
        ("search(r=3, degree=0)", &["degree must be at least 1"]),
        ("search(r=3, degree=10^9)", &["at most 4096"]),
        ("search(r=3, degree=100)", &["below 2^63"]),
        ("search(r=3, degree=3, coefficients=0..0)", &["nonzero"]),
        ("search(r=3, degree=3, coefficients=7..7, prime=7)", &["nonzero"]),
        ("search(r=3, degree=3, coefficients=3..1)", &["nonzero"]),
        ("search(r=3, degree=3, coefficients=-10^30..1)", &["2^40"]),
        ("search(r=3, degree=3, coefficients=1..2, terms=2)", &["terms must be above"]),
        ("search(r=3, degree=3, terms=1)", &["terms must be from 2"]),
        ("search(r=3, degree=3, trials=5)", &["trials"]),
        ("search(r=3, degree=3, keep=0)", &["keep"]),
        ("search(r=3, degree=3, prime=9)", &["9 is not a prime"]),
        ("search(r=3, degree=3, shard=[0, 2])", &["shard"]),
        ("search(r=3, degree=3, shard=[1])", &["a pair"]),
        ("search(r=3, degree=3, every=-1)", &["`every`"]),
        ("search(r=3, degree=3, strategy='randon')", &["did you mean `random`"]),
        ("search(r=3, strategy='structured', prime=3)", &["characteristic"]),
    ]);
}
