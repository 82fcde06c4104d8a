//! Running a sum of products: the choice of kernel and accumulator.

use std::ops::Range;

use rug::Integer;

use super::directory::Lookup;
use super::drive::{Drive, Goal};
use super::long::{LONG_BITS, Long, LongSum};
use super::rows::{Grid, Row};
use super::sums::{self, Sum, Triple};
use super::windows::{Kernel, Windows};
use super::worker::Scalars;
use crate::budget::Budget;
use crate::error::Result;
use crate::limits::Limit;
use crate::poly::kernel::Slice;
use crate::poly::kernel::key::with_width;
use crate::ring::{Int, Ring};

/// A product in the array kernel costs this many times less than one in a sparse kernel.
const ARRAY_DISCOUNT: u64 = 6;
/// Copying a long coefficient pays once it takes part in this many products.
const LONG_REUSE: u64 = 2;

/// The sum over `rows` of a left term times a run of right terms. Only each run must be sorted,
/// and no coefficient that a row uses may be zero.
pub(crate) struct Rows<'a> {
    pub(crate) ring: &'a Ring,
    pub(crate) left: Slice<'a>,
    pub(crate) right: Slice<'a>,
    pub(crate) rows: Vec<Row>,
}

/// Coefficients that all fit signed words.
struct Words {
    left: Vec<i64>,
    right: Vec<i64>,
    /// Every sum of products at one key, partial or whole, is below 2 to this in size.
    bits: u32,
}

impl Words {
    fn new(left: &[Int], right: &[Int], rows: &[Row], ring: &Ring) -> Option<Self> {
        let (left, right) = (sums::words(left, ring)?, sums::words(right, ring)?);
        // No row has two products with one key.
        let norm: u128 =
            rows.iter().map(|row| u128::from(left[row.left as usize].unsigned_abs())).sum();
        let height = right.iter().fold(0, |any, word| any | word.unsigned_abs());
        Some(Self { left, right, bits: 192 - norm.leading_zeros() - height.leading_zeros() })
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
        if let (Goal::Equal(expected), None) = (&goal, window)
            && self.is_plainly(*expected)
        {
            return Ok(true);
        }
        let Self { ring, left, right, rows } = self;
        let grid = Grid { words: left.words, left: left.keys, right: right.keys };
        let plan =
            with_width!(grid.words, width => Windows::plan(width, grid, rows, window, budget))?;
        let Some(windows) = &plan else {
            return Ok(!matches!(goal, Goal::Equal(expected) if !expected.is_empty()));
        };
        let last = &windows.bounds[windows.bounds.len() - grid.words..];
        let lookup =
            matches!(goal, Goal::Equal(_)).then(|| Lookup::new(grid, last, budget)).transpose()?;
        let lookup = lookup.as_ref();
        let Some(words) = Words::new(left.coeffs, right.coeffs, &windows.rows, ring) else {
            let (a_bits, b_bits) = (left.height_bits(), right.height_bits());
            if ring.finite().is_none() {
                Limit::CoefficientBits.admit(a_bits + b_bits)?;
            }
            let weight = super::product_cost(a_bits, b_bits) as usize / 4 + ring.cost();
            let (left, right) = (left.coeffs, right.coeffs);
            let reused = windows.products >= LONG_REUSE * (left.len() + right.len()) as u64;
            if reused && a_bits.max(b_bits) <= LONG_BITS {
                let (left, right) = (&Long::all(left, budget)?, &Long::all(right, budget)?);
                return Scalars::<LongSum> {
                    ring,
                    grid,
                    windows,
                    lookup,
                    left,
                    right,
                    weight,
                    budget,
                }
                .run(goal);
            }
            return Scalars::<Integer> { ring, grid, windows, lookup, left, right, weight, budget }
                .run(goal);
        };
        let (left, right, weight) = (&words.left[..], &words.right[..], 1);
        match words.bits {
            ..64 => Scalars::<i64> { ring, grid, windows, lookup, left, right, weight, budget }
                .run(goal),
            64..128 => Scalars::<i128> { ring, grid, windows, lookup, left, right, weight, budget }
                .run(goal),
            _ => Scalars::<Triple> { ring, grid, windows, lookup, left, right, weight, budget }
                .run(goal),
        }
    }
}

impl<S: Sum> Scalars<'_, S> {
    fn run(&self, goal: Goal<'_>) -> Result<bool> {
        S::BRANCH.note();
        let Self { windows, budget, .. } = *self;
        let discount = if S::FLAT && windows.kernel == Kernel::Array { ARRAY_DISCOUNT } else { 1 };
        let work = windows.products.saturating_mul(self.weight as u64) / discount;
        if let Goal::Collect(_) = goal {
            let term_bytes = 8 * (self.grid.words as u64 + if S::FLAT { 1 } else { 8 });
            Limit::Terms.admit(windows.distinct)?;
            budget.reserve(windows.distinct * term_bytes)?;
        }
        budget.spend(work)?;
        Drive { windows, starts: &windows.bounds, work, most: windows.products, budget }
            .run(self, goal)
    }
}
