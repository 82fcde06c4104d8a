//! Running a sum of products: the choice of accumulator, and the split over threads.

use std::ops::Range;

use rug::Integer;

use super::rows::{Grid, Row};
use super::sums::{self, Sum, Triple};
use super::windows::{Kernel, Windows};
use super::worker::{Task, Worker};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::limits::Limit;
use crate::poly::kernel::key::{self, with_width};
use crate::poly::kernel::{Slice, Terms};
use crate::ring::{Int, Ring};

/// Work, in sparse products of words, below which starting a thread costs more than it saves.
const PARALLEL_WORK: u64 = 1 << 17;
/// A product in the array kernel costs this many times less than one in the sparse kernel.
const ARRAY_DISCOUNT: u64 = 8;
/// Threads take windows in jobs of about this much work, to make seeking in the rows rare.
const JOB_WORK: u64 = 1 << 18;

/// The sum over `rows` of a left term times a run of right terms. Only each run must be sorted.
pub(crate) struct Rows<'a> {
    pub(crate) ring: &'a Ring,
    pub(crate) left: Slice<'a>,
    pub(crate) right: Slice<'a>,
    pub(crate) rows: Vec<Row>,
}

/// What becomes of the terms.
pub(crate) enum Goal<'a> {
    Collect(&'a mut Terms),
    /// Compare them with these, a window at a time, without holding them all.
    Equal(Slice<'a>),
}

impl Goal<'_> {
    /// The terms that `run` produces.
    pub(crate) fn collect(
        words: usize,
        run: impl FnOnce(Goal<'_>) -> Result<bool>,
    ) -> Result<Terms> {
        let mut terms = Terms::new(words);
        run(Goal::Collect(&mut terms))?;
        Ok(terms)
    }

    /// Takes terms that were computed whole, and returns whether the goal is met.
    pub(crate) fn meet(self, terms: Terms) -> bool {
        match self {
            Self::Collect(out) => *out = terms,
            Self::Equal(expected) => return terms.all() == expected,
        }
        true
    }
}

impl Rows<'_> {
    /// Adds up the terms in `window`, and returns whether the goal is met.
    pub(crate) fn run(
        self,
        window: Option<&Range<Integer>>,
        goal: Goal<'_>,
        budget: &Budget,
    ) -> Result<bool> {
        let Self { ring, left, right, rows } = self;
        let grid = Grid { words: left.words, left: left.keys, right: right.keys };
        let plan =
            with_width!(grid.words, width => Windows::plan(width, grid, rows, window, budget))?;
        let Some(windows) = &plan else {
            return Ok(!matches!(goal, Goal::Equal(expected) if !expected.is_empty()));
        };
        let Some(((a, a_bits), (b, b_bits))) =
            words(left.coeffs, ring).zip(words(right.coeffs, ring))
        else {
            let (a_bits, b_bits) = (left.height_bits(), right.height_bits());
            if ring.finite().is_none() {
                Limit::CoefficientBits.admit(a_bits + b_bits)?;
            }
            let weight = super::product_cost(a_bits, b_bits) as usize / 4 + ring.cost();
            let (left, right) = (left.coeffs, right.coeffs);
            return Task::<Integer> { ring, grid, windows, left, right, weight, budget }.run(goal);
        };
        // No row has two products with one key, so a sum has at most one product per row.
        let bits = a_bits + b_bits + windows.rows.len().next_power_of_two().trailing_zeros();
        let (left, right, weight) = (&a[..], &b[..], 1);
        match bits {
            ..64 => Task::<i64> { ring, grid, windows, left, right, weight, budget }.run(goal),
            64..128 => Task::<i128> { ring, grid, windows, left, right, weight, budget }.run(goal),
            _ => Task::<Triple> { ring, grid, windows, left, right, weight, budget }.run(goal),
        }
    }
}

/// The coefficients as signed words, with the bits in the largest, if they all fit.
fn words(coeffs: &[Int], ring: &Ring) -> Option<(Vec<i64>, u32)> {
    let prime = ring.word_prime();
    let (mut words, mut any) = (Vec::with_capacity(coeffs.len()), 0);
    for coeff in coeffs {
        let word = sums::word(coeff, prime)?;
        any |= word.unsigned_abs();
        words.push(word);
    }
    Some((words, 64 - any.leading_zeros()))
}

impl<S: Sum> Task<'_, S> {
    fn run(&self, goal: Goal<'_>) -> Result<bool> {
        let discount =
            if S::FLAT && self.windows.kernel == Kernel::Array { ARRAY_DISCOUNT } else { 1 };
        let work = self.windows.products.saturating_mul(self.weight as u64) / discount;
        if let Goal::Collect(_) = goal {
            let term_bytes = 8 * (self.grid.words as u64 + if S::FLAT { 1 } else { 8 });
            Limit::Terms.admit(self.windows.distinct)?;
            self.budget.reserve(self.windows.distinct * term_bytes)?;
        }
        self.budget.spend(work)?;
        let jobs = if work < PARALLEL_WORK || self.budget.threads() == 1 {
            1
        } else {
            ((work / JOB_WORK) as usize).max(4 * self.budget.threads()).min(self.windows.len())
        };
        match goal {
            Goal::Collect(out) => self.collect(jobs, out).map(|()| true),
            Goal::Equal(expected) => self.equal(jobs, expected),
        }
    }

    fn windows_of(&self, job: usize, jobs: usize) -> Range<usize> {
        job * self.windows.len() / jobs..(job + 1) * self.windows.len() / jobs
    }

    fn collect(&self, jobs: usize, out: &mut Terms) -> Result<()> {
        let count = self.windows.len();
        // Growing by the rate so far, not by doubling, gets large results onto huge pages early.
        let prepare = |out: &mut Terms, done: usize| {
            let each = out.len() / done;
            if done < count && out.coeffs.capacity() < out.len() + 2 * each {
                let expected = (each * (count - done)).min((4 * out.len()).max(1 << 19));
                // A refusal is no error yet: the estimate may be too high.
                let _ = out.make_room(expected, self.budget);
            }
        };
        if jobs == 1 {
            let mut worker = Worker::new(self);
            for index in 0..count {
                worker.window(index, out)?;
                prepare(out, index + 1);
            }
            return Ok(());
        }
        let job = |(worker, last): &mut (Worker<'_, S>, usize), job| {
            let mut part = Terms::with_capacity(self.grid.words, *last + *last / 4, self.budget)?;
            let windows = self.windows_of(job, jobs);
            windows.clone().try_for_each(|index| worker.window(index, &mut part))?;
            *last = part.len();
            Ok((part, windows.end))
        };
        self.budget.in_order(
            jobs,
            || (Worker::new(self), 0),
            job,
            |(part, done)| {
                out.append(part, self.budget)?;
                prepare(out, done);
                Ok(())
            },
        )
    }

    fn equal(&self, jobs: usize, expected: Slice<'_>) -> Result<bool> {
        let words = self.grid.words;
        let place = |window: usize| match window {
            0 => 0,
            _ if window == self.windows.len() => expected.len(),
            _ => {
                let bound = &self.windows.bounds[window * words..][..words];
                key::partition(0..expected.len(), |at| {
                    key::compare(expected.key(at), bound).is_lt()
                })
            }
        };
        let job = |(worker, found): &mut (Worker<'_, S>, Terms), job| {
            let windows = self.windows_of(job, jobs);
            let (mut start, end) = (place(windows.start), place(windows.end));
            for index in windows {
                found.truncate(0);
                worker.window(index, found)?;
                if start + found.len() > end
                    || found.all() != expected.part(start..start + found.len())
                {
                    return Err(Error::Abandoned);
                }
                start += found.len();
            }
            if start == end { Ok(()) } else { Err(Error::Abandoned) }
        };
        match self.budget.in_order(jobs, || (Worker::new(self), Terms::new(words)), job, Ok) {
            Err(Error::Abandoned) => Ok(false),
            outcome => outcome.map(|()| true),
        }
    }
}
