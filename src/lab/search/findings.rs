//! A search and how far it has come: the same value is its checkpoint and its result.

use rug::Rational;

use super::tally::{Score, Tally};
use super::{Extent, Objective, Search, Unusable};
use crate::error::Result;
use crate::{Budget, Poly};

/// What a search has found so far. Every count in it is exact.
#[derive(Clone, Debug)]
pub struct Findings {
    pub(super) search: Search,
    pub(super) extent: Extent,
    /// The blocks of the shard that are in the tally: always its first ones.
    pub(super) blocks: u64,
    pub(super) tally: Tally,
}

impl Findings {
    /// The start of `search`, or an error that says what is wrong with it.
    pub fn new(search: Search, budget: &Budget) -> Result<Self> {
        budget.check()?;
        let search = search.checked()?;
        Ok(Self { extent: search.extent()?, blocks: 0, tally: Tally::new(&search), search })
    }

    /// Runs the rest of the search on the budget's threads, and calls `observe` after each block
    /// of work, which is the time to save a checkpoint.
    ///
    /// After an error, from the budget or from `observe`, `self` holds the finished blocks and
    /// can advance again.
    pub fn advance(
        &mut self,
        budget: &Budget,
        mut observe: impl FnMut(&Self) -> Result<()> + Send,
    ) -> Result<()> {
        let (search, extent, first) = (self.search.clone(), self.extent, self.blocks);
        let (explorer, all) = (search.explorer(budget)?, extent.blocks(search.shard));
        let job = |(): &mut (), index: usize| {
            budget.check()?;
            let mut tally = Tally::new(&search);
            explorer.explore(
                extent.items(search.shard, first + index as u64),
                &mut tally,
                budget,
            )?;
            Ok(tally)
        };
        let take = |tally| {
            self.tally.merge(tally);
            self.blocks += 1;
            let (done, total) = self.progress();
            budget.report("search", done, Some(total), &self.summary());
            observe(self)
        };
        budget.in_order(usize::try_from(all - first).unwrap_or(usize::MAX), || (), job, take)
    }

    /// The findings of a whole search, from those of all its shards in any order.
    pub fn merge(mut shards: Vec<Self>) -> Result<Self, Unusable> {
        shards.sort_by_key(|shard| shard.search.shard);
        let mut whole = shards.first().ok_or(Unusable::NoShards)?.clone();
        let n = whole.search.shard.1;
        for shard in &shards {
            let place = (whole.search.shard.0, shard.search.shard.1);
            whole.is_of(&Search { shard: place, ..shard.search.clone() })?;
        }
        let numbers: Vec<u32> = shards.iter().map(|shard| shard.search.shard.0).collect();
        if let Some(pair) = numbers.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(Unusable::Repeated { shard: pair[0], of: n });
        }
        if let Some(shard) = (1..=n).find(|k| numbers.binary_search(k).is_err()) {
            return Err(Unusable::Missing { shard, of: n });
        }
        if let Some(shard) = shards.iter().find(|shard| !shard.is_complete()) {
            return Err(Unusable::Unfinished { shard: shard.search.shard.0, of: n });
        }
        shards.into_iter().skip(1).for_each(|shard| whole.tally.merge(shard.tally));
        whole.search.shard = (1, 1);
        whole.blocks = whole.extent.blocks((1, 1));
        Ok(whole)
    }

    /// The search, with its defaults filled in.
    pub fn search(&self) -> &Search {
        &self.search
    }

    /// Whether all of the shard has been searched.
    pub fn is_complete(&self) -> bool {
        self.blocks == self.extent.blocks(self.search.shard)
    }

    /// The steps done and in all: polynomials, or recipes in a structured search.
    pub(crate) fn progress(&self) -> (u64, u64) {
        let steps = |blocks| self.extent.steps(self.search.shard, blocks);
        (steps(self.blocks), steps(self.extent.blocks(self.search.shard)))
    }

    /// The number of polynomials tested. One that is drawn twice counts twice.
    pub fn tested(&self) -> u64 {
        self.tally.tested
    }

    /// How many of them have a margin of zero or less.
    pub fn violations(&self) -> u64 {
        self.tally.violations
    }

    /// The least margin, once a polynomial has been tested.
    pub fn margin(&self) -> Option<i64> {
        (self.tally.margin != Score::WORST).then_some(self.tally.margin.0)
    }

    /// The greatest ratio, likewise.
    pub fn ratio(&self) -> Option<Rational> {
        let Score(bound, earlier) = self.tally.ratio;
        (earlier > 0).then(|| (earlier, bound).into())
    }

    /// The least quotient of the terms of `h^r` by those of `h`, if that is the objective.
    pub fn growth(&self) -> Option<Rational> {
        let best = self.tally.best.first().filter(|_| self.search.objective == Objective::Terms)?;
        Some((best.score.0, best.score.1).into())
    }

    /// The best finds by the objective, the very best first, as polynomials in `x`.
    pub fn best(&self, budget: &Budget) -> Result<Vec<Poly>> {
        self.tally.best.iter().map(|find| find.h.reduce(&self.search.field, budget)).collect()
    }

    fn summary(&self) -> String {
        let best = match self.search.objective {
            Objective::Margin => self.margin().map(|margin| format!("best margin {margin}")),
            Objective::Ratio => self.ratio().map(|ratio| format!("best ratio {ratio}")),
            Objective::Terms => self.growth().map(|growth| format!("best growth {growth}")),
        };
        best.unwrap_or_default()
    }
}
