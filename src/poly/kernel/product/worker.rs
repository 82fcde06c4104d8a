//! Computing the terms of one window after another, by the array or the sparse kernel.

use super::rows::{Grid, Sweep};
use super::sparse::Ranking;
use super::sums::Sum;
use super::windows::{Kernel, Windows};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::kernel::Terms;
use crate::poly::kernel::key::with_width;
use crate::ring::Ring;

/// A planned sum of products, with coefficients in the form that the accumulator `S` takes.
pub(super) struct Task<'a, S: Sum> {
    pub(super) ring: &'a Ring,
    pub(super) grid: Grid<'a>,
    pub(super) windows: &'a Windows,
    pub(super) left: &'a [S::Operand],
    pub(super) right: &'a [S::Operand],
    /// The ticks that one product of coefficients costs.
    pub(super) weight: usize,
    pub(super) budget: &'a Budget,
}

/// One thread's state. It must be given windows in increasing order.
pub(super) struct Worker<'a, S: Sum> {
    task: &'a Task<'a, S>,
    sweep: Sweep,
    ranking: Ranking,
    /// All zero between windows.
    sums: Vec<S>,
}

impl<'a, S: Sum> Worker<'a, S> {
    pub(super) fn new(task: &'a Task<'a, S>) -> Self {
        Self {
            task,
            sweep: Sweep::new(task.grid.words),
            ranking: Ranking::default(),
            sums: Vec::new(),
        }
    }

    /// Appends the terms of window `index` to `out`.
    pub(super) fn window(&mut self, index: usize, out: &mut Terms) -> Result<()> {
        let Task { grid, windows, budget, .. } = *self.task;
        if index > 0 {
            budget.check()?;
        }
        let bounds = &windows.bounds[index * grid.words..][..2 * grid.words];
        let begun = &windows.rows[..windows.begun[index]];
        with_width!(grid.words, width => self.sweep.enter(width, grid, begun, index, bounds));
        match windows.kernel {
            Kernel::Array => self.add_in_array(bounds[0], bounds[1], out),
            Kernel::Sparse => {
                let rows = &mut self.sweep.active;
                with_width!(grid.words, width => self.ranking.rank(width, grid, rows, bounds, out, budget))?;
                self.add_by_rank(out)
            }
        }
    }

    /// The array kernel: one accumulator for every key of the window.
    fn add_in_array(&mut self, low: u64, high: u64, out: &mut Terms) -> Result<()> {
        let Task { ring, grid, left, right, weight, budget, .. } = *self.task;
        let sums = zeros(&mut self.sums, (high - low) as usize);
        let mut ticker = budget.ticker();
        let mut products = 0;
        for row in &mut self.sweep.active {
            let offset = grid.left[row.left as usize].wrapping_sub(low);
            let run = row.next as usize..row.end as usize;
            let taken = add_row(
                sums,
                offset,
                &left[row.left as usize],
                &grid.right[run.clone()],
                &right[run],
            );
            row.next += taken as u32;
            products += taken;
            if !S::FLAT {
                ticker.tick(taken * weight)?;
            }
        }
        if products == 0 {
            return Ok(());
        }
        out.make_room(sums.len().min(products), budget)?;
        for (sum, key) in sums.iter_mut().zip(low..).filter(|(sum, _)| !sum.is_zero()) {
            let coeff = sum.take(ring);
            if !coeff.is_zero() {
                out.push(&[key], coeff);
            }
        }
        Ok(())
    }

    fn add_by_rank(&mut self, out: &mut Terms) -> Result<()> {
        let Task { ring, left, right, weight, budget, .. } = *self.task;
        let sums = zeros(&mut self.sums, self.ranking.distinct);
        let mut ticker = budget.ticker();
        for (&(i, j), &rank) in self.ranking.pairs.iter().zip(&self.ranking.ranks) {
            sums[rank as usize].add_product(&left[i as usize], &right[j as usize]);
            if !S::FLAT {
                ticker.tick(weight)?;
            }
        }
        let start = out.len();
        out.coeffs.extend(sums.iter_mut().map(|sum| sum.take(ring)));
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

/// Adds products until one falls past the array, and returns how many were added.
#[inline(always)]
fn add_row<S: Sum>(
    sums: &mut [S],
    offset: u64,
    factor: &S::Operand,
    keys: &[u64],
    coeffs: &[S::Operand],
) -> usize {
    for (taken, (key, coeff)) in keys.iter().zip(coeffs).enumerate() {
        match sums.get_mut(key.wrapping_add(offset) as usize) {
            Some(sum) => sum.add_product(factor, coeff),
            None => return taken,
        }
    }
    keys.len()
}
