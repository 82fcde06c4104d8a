//! Random and structured searches.

use lacunary::lab::{Findings, Objective, Search, Strategy};
use lacunary::{Budget, Field, Integer};

use crate::naive::{naive, terms_of};
use crate::support::{assert_prints, lac};

fn run(search: Search) -> Findings {
    let mut found = Findings::new(search, &Budget::default()).unwrap();
    found.advance(&Budget::default(), |_| Ok(())).unwrap();
    found
}

/// With every draw kept, the tally can be made again from the draws.
#[test]
fn random_draws_have_the_shape_and_the_counts_reported() {
    let budget = Budget::default();
    let huge = Integer::from(Integer::u_pow_u(10, 30));
    for (degree, p) in [(9.into(), 0), (60.into(), 0), (40.into(), 1009), (huge + 7, 0)] {
        let mut search = Search::new(3, degree);
        (search.strategy, search.trials, search.keep) = (Strategy::Random, Some(300), 300);
        (search.coefficients, search.terms) = (-9..=9, Some(7));
        if p > 0 {
            search.field = Field::prime(p.into(), &budget).unwrap();
        }
        let found = run(search.clone());
        let draws: Vec<_> = found.best(&budget).unwrap().iter().map(terms_of).collect();
        assert_eq!((found.tested(), draws.len()), (300, 300));
        for h in &draws {
            assert!(h.len() <= 7 && h.contains_key(&Integer::new()));
            assert_eq!(h.keys().last(), Some(&search.degree));
            assert!(p > 0 || h.values().all(|c| (-9..=9).contains(c)));
        }
        let counts: Vec<_> = draws.iter().map(|h| naive(h, 3, &p.into())).collect();
        assert!(counts.is_sorted_by_key(|h| h.margin));
        assert_eq!(found.margin(), Some(counts[0].margin));
        assert_eq!(found.ratio(), counts.iter().map(|h| h.ratio.clone()).max());
        // With no collision, m terms have a cube of m (m + 1) (m + 2) / 6.
        let collides = counts
            .iter()
            .filter(|h| h.growth.clone() * 6u32 < (h.counts[0] + 1) * (h.counts[0] + 2));
        assert!(collides.count() > 250, "{}", search.degree);
    }
}

#[test]
fn random_search_finds_violations() {
    assert_prints(&[(
        "s = search(r=3, degree=6, strategy='random', trials=30000)
         print(s.violations > 0, conjecture(s.best[1], 3).holds)",
        "true false",
    )]);
}

#[test]
fn structured_search_finds_a_violation_for_every_r() {
    let budget = Budget::default();
    for (r, p) in (2..=8).map(|r| (r, 0)).chain([(2, 1009), (3, 101), (5, 2), (4, 7)]) {
        let mut search = Search::new(r, 12.into());
        (search.strategy, search.trials) = (Strategy::Structured, Some(40));
        if p > 0 {
            search.field = Field::prime(p.into(), &budget).unwrap();
        }
        let found = run(search);
        let best = terms_of(&found.best(&budget).unwrap()[0]);
        assert!(*best.keys().last().unwrap() <= 12);
        assert_eq!(found.margin(), Some(naive(&best, r, &p.into()).margin));
        assert!(found.violations() > 0 && found.margin() <= Some(0), "r = {r}, p = {p}");
    }
}

#[test]
fn structured_search_computes_squares_sparser_than_their_roots() {
    let mut search = Search::new(2, 24.into());
    (search.strategy, search.objective) = (Strategy::Structured, Objective::Terms);
    let found = run(search);
    let growth = naive(&terms_of(&found.best(&Budget::default()).unwrap()[0]), 2, &0.into()).growth;
    assert!(growth < 1);
    assert_eq!(found.growth(), Some(growth));
}

#[test]
fn the_seed_fixes_the_result_on_any_number_of_threads() {
    let code = "search(r=3, degree=6, keep=30)
                search(r=3, degree=8, strategy='random', trials=9000, objective='ratio')
                search(r=3, degree=2^70, strategy='random', trials=600, objective='terms')
                search(r=4, degree=9, strategy='structured', trials=60, keep=50)";
    let output = |seed, threads| lac(&["--json", "--seed", seed, "--threads", threads, "-e", code]);
    let one = output("5", "1").success();
    assert_eq!(one, output("5", "2").success());
    assert_eq!(one, output("5", "7").success());
    assert_ne!(one, output("6", "1").success());
    assert_prints(&[(
        "s = search(r=3, degree=99, strategy='random', trials=50)
         s == search(r=3, degree=99, strategy='random', trials=50, seed=s.seed)",
        "true",
    )]);
}
