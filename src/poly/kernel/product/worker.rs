//! Computing one window after another with scalar accumulators, by the kernel that suits each.

use std::borrow::Borrow;

use super::drive::Producer;
use super::ranking::Ranking;
use super::rows::{Grid, Sweep};
use super::sums::Sum;
use super::table::Table;
use super::windows::{Kernel, Windows};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::kernel::branch::Branch;
use crate::poly::kernel::key::{Width, with_width};
use crate::poly::kernel::{Slice, Terms};
use crate::ring::Ring;

/// A planned sum of products, with coefficients in the form that the accumulator `S` takes.
pub(super) struct Scalars<'a, S: Sum> {
    pub(super) ring: &'a Ring,
    pub(super) grid: Grid<'a>,
    pub(super) windows: &'a Windows,
    pub(super) left: &'a [S::Operand],
    pub(super) right: &'a [S::Operand],
    /// The ticks that one product of coefficients costs.
    pub(super) weight: usize,
    pub(super) budget: &'a Budget,
}

/// One thread's state.
#[derive(Default)]
pub(super) struct Worker<S> {
    sweep: Sweep,
    ranking: Ranking,
    table: Table<S>,
    /// All zero between windows.
    sums: Vec<S>,
    /// The products and the distinct keys in the last window, the best guide to the next.
    products: usize,
    distinct: usize,
}

impl<S: Sum> Producer for Scalars<'_, S> {
    type State = Worker<S>;

    fn window(&self, worker: &mut Worker<S>, index: usize, out: &mut Terms) -> Result<()> {
        with_width!(self.grid.words, width => {
            let bounds = worker.sweep.enter(width, self.grid, self.windows, index);
            match self.windows.kernel {
                Kernel::Array => self.in_array(worker, bounds[0], bounds[1], out),
                _ if 3 * worker.distinct < 2 * worker.products => {
                    self.by_hashing(width, worker, bounds, out)
                }
                _ => {
                    let rows = &mut worker.sweep.active;
                    worker.ranking.rank(width, self.grid, rows, bounds, out, self.budget)?;
                    self.by_rank(worker, out)
                }
            }
        })
    }

    fn matches(&self, worker: &mut Worker<S>, index: usize, expected: Slice<'_>) -> Result<bool> {
        if self.windows.kernel == Kernel::Array {
            return self.computes(worker, index, expected);
        }
        let Worker { sweep, table, ranking, sums, .. } = worker;
        let Self { ring, grid, budget, .. } = *self;
        with_width!(grid.words, width => {
            let bounds = sweep.enter(width, grid, self.windows, index);
            let rows = &mut sweep.active;
            if ranking.directory.is_worth_trying(index)
                && ranking.look_up(width, grid, rows, bounds, expected.keys, budget)?
            {
                Branch::Lookup.note();
                return Ok(S::take_all_equal(self.add_up(ranking, sums)?, expected.coeffs, ring));
            }
            table.start(width, expected.keys, 0, self.budget)?;
            table.add(width, self, rows, width.at(bounds, 1))?;
        });
        Branch::HashedLookup.note();
        Ok(table.holds(expected, self.ring))
    }
}

impl<S: Sum> Scalars<'_, S> {
    /// The array kernel: one accumulator for every key of the window.
    fn in_array(&self, worker: &mut Worker<S>, low: u64, high: u64, out: &mut Terms) -> Result<()> {
        Branch::Array.note();
        let Self { ring, grid, left, right, weight, budget, .. } = *self;
        let sums = zeros(&mut worker.sums, (high - low) as usize);
        let mut ticker = budget.ticker();
        let mut products = 0;
        for row in &mut worker.sweep.active {
            let factor = S::hold(&left[row.left as usize]);
            let taken = row.scatter(grid, low, right, sums, |sum, coeff| {
                sum.add_product(factor.borrow(), coeff);
            });
            products += taken;
            ticker.tick(if S::FLAT { taken / 16 } else { taken * weight })?;
        }
        if products == 0 {
            return Ok(());
        }
        out.make_room(sums.len().min(products), budget)?;
        for (sum, key) in sums.iter_mut().zip(low..).filter(|(sum, _)| !sum.is_zero()) {
            let coeff = sum.take(ring);
            if !S::FLAT {
                ticker.tick(coeff.words() + ring.cost())?;
            }
            if !coeff.is_zero() {
                out.push(&[key], coeff);
            }
        }
        Ok(())
    }

    fn by_hashing<W: Width>(
        &self,
        width: W,
        worker: &mut Worker<S>,
        bounds: &[u64],
        out: &mut Terms,
    ) -> Result<()> {
        Branch::Hashing.note();
        let Worker { sweep, table, products, distinct, .. } = worker;
        table.start(width, &[], *distinct, self.budget)?;
        *products = table.add(width, self, &mut sweep.active, width.at(bounds, 1))?;
        *distinct = table.len();
        table.drain(width, bounds, self.ring, out, self.budget)
    }

    /// The sum for each rank.
    fn add_up<'a>(&self, ranking: &Ranking, sums: &'a mut Vec<S>) -> Result<&'a mut [S]> {
        let Self { left, right, weight, budget, .. } = *self;
        let (sums, mut ticker) = (zeros(sums, ranking.distinct), budget.ticker());
        for (&(i, j), &rank) in ranking.pairs.iter().zip(&ranking.ranks) {
            sums[rank as usize].add_product(&left[i as usize], &right[j as usize]);
            if !S::FLAT {
                ticker.tick(weight)?;
            }
        }
        Ok(sums)
    }

    fn by_rank(&self, worker: &mut Worker<S>, out: &mut Terms) -> Result<()> {
        Branch::Sorting.note();
        let Self { ring, weight, budget, .. } = *self;
        let ranking = &worker.ranking;
        (worker.products, worker.distinct) = (ranking.pairs.len(), ranking.distinct);
        let (sums, mut ticker) = (self.add_up(ranking, &mut worker.sums)?, budget.ticker());
        let start = out.len();
        for sums in sums.chunks_mut(1 + (1 << 16) / weight) {
            ticker.tick(sums.len() * weight)?;
            out.coeffs.extend(sums.iter_mut().map(|sum| sum.take(ring)));
        }
        out.drop_zeros(start);
        Ok(())
    }
}

fn zeros<S: Sum>(sums: &mut Vec<S>, count: usize) -> &mut [S] {
    if sums.len() < count {
        sums.resize(count, S::default());
    }
    &mut sums[..count]
}
