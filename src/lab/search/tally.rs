//! What a search remembers of the polynomials it has tested. Its size does not grow with them.

use std::cmp::Ordering;

use super::{Objective, Search};
use crate::error::Result;
use crate::lab::conjecture;
use crate::{Budget, Poly};

/// The exact term counts of one polynomial.
#[derive(Clone, Copy)]
pub(super) struct Counts {
    /// The most terms in a truncated power below the `r`-th.
    pub(super) earlier: usize,
    /// The terms of the truncated `r`-th power, plus `r`.
    pub(super) bound: usize,
    /// The terms of `h`.
    pub(super) terms: usize,
    /// The terms of the whole `r`-th power, if the objective needs them.
    pub(super) whole: usize,
}

impl Counts {
    /// The counts of the image of `h` in the field of `search`, by the engine's sparse products.
    pub(super) fn of(h: &Poly, search: &Search, budget: &Budget) -> Result<Self> {
        let h = h.reduce(&search.field, budget)?;
        let truncated = conjecture(&h, search.r, budget)?;
        let whole = match search.objective {
            Objective::Terms => h.pow(&search.r.into(), budget)?.sparsity(),
            Objective::Margin | Objective::Ratio => 0,
        };
        let (earlier, bound) = (truncated.earlier(), truncated.bound());
        Ok(Self { earlier, bound, terms: h.sparsity(), whole })
    }

    #[inline]
    pub(super) fn score(self, objective: Objective) -> Score {
        match objective {
            Objective::Margin => Score(self.bound as i64 - self.earlier as i64, 1),
            Objective::Ratio => Score(self.bound as i64, self.earlier as i64),
            Objective::Terms => Score(self.whole as i64, self.terms as i64),
        }
    }
}

/// A fraction whose parts are below 2^31 in size. Lower is better.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Score(pub(super) i64, pub(super) i64);

impl Score {
    pub(super) const WORST: Self = Self(1, 0);

    #[inline]
    fn compare(self, other: Self) -> Ordering {
        (self.0 * other.1).cmp(&(other.0 * self.1))
    }

    #[inline]
    fn improve(&mut self, other: Self) {
        if other.compare(*self).is_lt() {
            *self = other;
        }
    }
}

/// An item of the search, and a polynomial within that item.
pub(super) type Place = (u64, u64);

#[derive(Clone, Debug)]
pub(super) struct Find {
    pub(super) score: Score,
    pub(super) place: Place,
    /// Over Z, even if the search is not.
    pub(super) h: Poly,
}

#[derive(Clone, Debug)]
pub(super) struct Tally {
    pub(super) tested: u64,
    pub(super) violations: u64,
    pub(super) margin: Score,
    pub(super) ratio: Score,
    /// The best first, and no polynomial twice.
    pub(super) best: Vec<Find>,
    /// What a later polynomial has to beat to be kept.
    cutoff: Score,
    objective: Objective,
    keep: usize,
}

impl Tally {
    pub(super) fn new(search: &Search) -> Self {
        Self {
            tested: 0,
            violations: 0,
            margin: Score::WORST,
            ratio: Score::WORST,
            best: Vec::new(),
            cutoff: Score::WORST,
            objective: search.objective,
            keep: search.keep,
        }
    }

    /// Counts a polynomial that comes after all the others. It is built only if it is kept.
    #[inline]
    pub(super) fn add(
        &mut self,
        counts: Counts,
        place: Place,
        h: impl FnOnce() -> Result<Poly>,
    ) -> Result<()> {
        self.tested += 1;
        self.violations += u64::from(counts.earlier >= counts.bound);
        self.margin.improve(counts.score(Objective::Margin));
        self.ratio.improve(counts.score(Objective::Ratio));
        let score = counts.score(self.objective);
        if score.compare(self.cutoff).is_lt() {
            self.insert(Find { score, place, h: h()? });
        }
        Ok(())
    }

    #[cold]
    pub(super) fn insert(&mut self, find: Find) {
        let precedes = |a: &Find, b: &Find| a.score.compare(b.score).then(a.place.cmp(&b.place));
        let at = self.best.partition_point(|other| precedes(other, &find).is_le());
        if at == self.keep || self.best[..at].iter().any(|other| other.h == find.h) {
            return;
        }
        self.best.retain(|other| other.h != find.h);
        self.best.insert(at, find);
        self.best.truncate(self.keep);
        self.cutoff = self.best.get(self.keep - 1).map_or(Score::WORST, |last| last.score);
    }

    /// Adds the tally of other items. The order of merging does not matter.
    pub(super) fn merge(&mut self, other: Self) {
        self.tested = self.tested.saturating_add(other.tested);
        self.violations = self.violations.saturating_add(other.violations);
        self.margin.improve(other.margin);
        self.ratio.improve(other.ratio);
        other.best.into_iter().for_each(|find| self.insert(find));
    }
}
