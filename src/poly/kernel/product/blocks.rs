//! The vector array kernel, for operands whose keys come in runs, as dense ones' do.
//!
//! The right operand is cut into aligned blocks of eight keys, once for each shift from 0 to 7.
//! A left term then multiplies whole blocks, and each lands on one aligned block of accumulators.
//!
//! An accumulator is two floats, and is exact. The first starts at `1.5 * 2^(52 + s)` and stays in
//! that binade, so it holds the sum rounded to multiples of `2^s`. A second fused multiply-add
//! recovers each rounding error, an integer of at most `2^(s-1)`, and the other float adds those.

use super::drive::{Drive, Goal, Producer};
use super::rows::{Grid, Row, Sweep};
use super::run::Words;
use super::windows::{Kernel, Windows};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::kernel::Terms;
use crate::poly::kernel::branch::Branch;
use crate::poly::kernel::key::Fixed;
use crate::poly::kernel::vector::{LANES, Lanes, Level, Loop};
use crate::ring::Ring;

/// Blocks pay once they hold this many terms on average.
const FILL: usize = 3;
/// Cutting blocks pays once each term takes part in this many products.
const REUSE: u64 = 48;
/// The bits in the significand of a float.
const EXACT: u32 = 53;
/// A sum and its rounding errors stay within a quarter of the binade if the sum is below `2^s`
/// times 2 to this.
const HEADROOM: u32 = 50;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Sums {
    rounded: Lanes,
    errors: Lanes,
}

/// Rows of blocks. A key here is that of a block: the key of its first lane over [`LANES`].
pub(super) struct Blocks<'a> {
    ring: &'a Ring,
    left_keys: Vec<u64>,
    left: &'a [i64],
    right: Strip,
    windows: Windows,
    /// The `s` above.
    grain: u32,
    budget: &'a Budget,
}

#[derive(Default)]
struct Strip {
    keys: Vec<u64>,
    coeffs: Vec<Lanes>,
}

impl Strip {
    /// Appends the blocks of these terms moved up by `shift`, and tells `note` each term's block.
    fn cut(&mut self, keys: &[u64], coeffs: &[i64], shift: u64, mut note: impl FnMut(u32)) {
        let mut previous = u64::MAX;
        for (key, &coeff) in keys.iter().map(|key| key + shift).zip(coeffs) {
            if key <= previous || key / LANES as u64 != previous / LANES as u64 {
                self.keys.push(key / LANES as u64);
                self.coeffs.push(Lanes::default());
            }
            let block = self.keys.len() - 1;
            self.coeffs[block].0[key as usize % LANES] = coeff as f64;
            note(block as u32);
            previous = key;
        }
    }
}

/// About how many blocks all shifts of `keys` make: as many as a gap is long put a boundary in it.
fn block_count(keys: &[u64]) -> usize {
    keys.windows(2).map(|pair| pair[1].wrapping_sub(pair[0]).min(LANES as u64) as usize).sum()
}

impl<'a> Blocks<'a> {
    /// The planned products as blocks, if that is exact and beats the scalar array kernel.
    pub(super) fn if_faster(
        ring: &'a Ring,
        grid: Grid<'_>,
        plan: &Windows,
        words: &'a Words,
        budget: &'a Budget,
    ) -> Result<Option<Self>> {
        let terms = grid.right.len();
        if plan.kernel != Kernel::Array
            || plan.products < REUSE * (terms + plan.rows.len()) as u64
            || !Level::best().has_fma()
            || !Self::is_exact(words, plan.rows.len())
        {
            return Ok(None);
        }
        if FILL * block_count(grid.right) > LANES * terms {
            return Ok(None);
        }
        Self::new(ring, grid, &plan.rows, words, budget).map(Some)
    }

    pub(super) fn is_exact(words: &Words, rows: usize) -> bool {
        let fits = |words: &[i64]| words.iter().all(|word| word.unsigned_abs() >> EXACT == 0);
        words.bits.saturating_sub(HEADROOM) + rows.next_power_of_two().ilog2() <= EXACT + 1
            && fits(&words.left)
            && fits(&words.right)
    }

    /// For one-word keys, and rows that are not empty.
    pub(super) fn new(
        ring: &'a Ring,
        grid: Grid<'_>,
        rows: &[Row],
        words: &'a Words,
        budget: &'a Budget,
    ) -> Result<Self> {
        let terms = grid.right.len();
        let (mut right, mut block_of) = (Strip::default(), Vec::new());
        let blocks = block_count(grid.right) + LANES + 2 * rows.len();
        budget.grow(&mut right.keys, blocks)?;
        budget.grow(&mut right.coeffs, blocks)?;
        budget.grow(&mut block_of, LANES * terms)?;
        for shift in 0..LANES as u64 {
            budget.check()?;
            right.cut(grid.right, &words.right, shift, |block| block_of.push(block));
        }
        let mut block_rows = Vec::with_capacity(2 * rows.len());
        for row in rows {
            let (left, shift) = (row.left as usize, grid.left[row.left as usize] % LANES as u64);
            let block_of = &block_of[shift as usize * terms..][..terms];
            let is_boundary =
                |&at: &usize| at == 0 || at == terms || block_of[at - 1] != block_of[at];
            // A row that begins or ends inside a block gets a block of its own for that part.
            let (next, end) = (row.next as usize, row.end as usize);
            let first = (next..end).find(is_boundary).unwrap_or(end);
            let last = (first..=end).rfind(is_boundary).unwrap_or(first);
            if first < last {
                let whole = block_of[first] as usize..block_of[last - 1] as usize + 1;
                block_rows.push(Row::new(left, whole));
            }
            for part in [next..first, last..end].into_iter().filter(|part| !part.is_empty()) {
                let start = right.keys.len();
                right.cut(&grid.right[part.clone()], &words.right[part], shift, |_| ());
                block_rows.push(Row::new(left, start..right.keys.len()));
            }
        }
        let left_keys: Vec<u64> = grid.left.iter().map(|key| key / LANES as u64).collect();
        let grid = Grid { words: 1, left: &left_keys, right: &right.keys };
        let windows = Windows::of_blocks(grid, block_rows, budget)?;
        let grain = words.bits.saturating_sub(HEADROOM);
        Ok(Self { ring, left_keys, left: &words.left, right, windows, grain, budget })
    }

    pub(super) fn run(&self, level: Level, goal: Goal<'_>) -> Result<bool> {
        Branch::Blocks.note();
        let Self { windows, budget, .. } = self;
        let starts: Vec<u64> =
            windows.bounds[..windows.len()].iter().map(|key| key * LANES as u64).collect();
        Drive { windows, starts: &starts, work: windows.products / 4, budget }
            .run(&(self, level), goal)
    }

    fn grid(&self) -> Grid<'_> {
        Grid { words: 1, left: &self.left_keys, right: &self.right.keys }
    }

    fn empty(&self) -> Sums {
        let bias = (3u128 << (EXACT - 2 + self.grain)) as f64;
        Sums { rounded: Lanes([bias; LANES]), errors: Lanes::default() }
    }
}

impl Producer for (&Blocks<'_>, Level) {
    type State = (Sweep, Vec<Sums>);

    fn window(&self, (sweep, sums): &mut Self::State, index: usize, out: &mut Terms) -> Result<()> {
        let (blocks, level) = *self;
        let bounds = sweep.enter(Fixed::<1>, blocks.grid(), &blocks.windows, index);
        sums.resize((bounds[1] - bounds[0]) as usize, blocks.empty());
        level.run(Window { blocks, rows: &mut sweep.active, low: bounds[0], sums, out })
    }
}

struct Window<'a> {
    blocks: &'a Blocks<'a>,
    rows: &'a mut [Row],
    low: u64,
    sums: &'a mut [Sums],
    out: &'a mut Terms,
}

impl Loop for Window<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(self) -> Result<()> {
        let Self { blocks, rows, low, sums, out } = self;
        let mut ticker = blocks.budget.ticker();
        let mut products = 0;
        for row in rows {
            let factor = Lanes::splat(blocks.left[row.left as usize] as f64);
            let taken = row.scatter(
                blocks.grid(),
                low,
                &blocks.right.coeffs,
                sums,
                #[inline(always)]
                |sum, &coeffs| {
                    let Sums { rounded, errors } = *sum;
                    let new = factor.mul_add(coeffs, rounded);
                    *sum = Sums {
                        rounded: new,
                        errors: errors + factor.mul_add(coeffs, rounded - new),
                    };
                },
            );
            products += taken;
            ticker.tick(taken / 8)?;
        }
        if products == 0 {
            return Ok(());
        }
        let (empty, scale) = (blocks.empty(), 0.5f64.powi(blocks.grain as i32));
        for (sum, block) in sums.iter_mut().zip(low..) {
            let (rounded, errors) = (sum.rounded - empty.rounded, sum.errors);
            if rounded.is_zero() & errors.is_zero() {
                continue;
            }
            *sum = empty;
            out.make_room(LANES, blocks.budget)?;
            for lane in 0..LANES {
                let grains = i128::from((rounded.0[lane] * scale) as i64);
                let value = (grains << blocks.grain) + i128::from(errors.0[lane] as i64);
                let coeff = blocks.ring.reduce_i128(value);
                if !coeff.is_zero() {
                    out.push(&[block * LANES as u64 + lane as u64], coeff);
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use rug::Integer;

    use super::*;
    use crate::poly::kernel::Product;
    use crate::poly::kernel::branch::TAKEN;
    use crate::poly::kernel::tests::{Plain, packed, random, schoolbook, two_to};

    const Z: &Ring = &Ring::Integers;

    /// Compares every level with the schoolbook product, if the kernel claims to be exact.
    fn is_exact_and_right(a: &Plain, b: &Plain) -> bool {
        let (left, right, budget) = (packed(a, 1), packed(b, 1), Budget::default());
        let rows: Vec<Row> = (0..a.len()).map(|at| Row::new(at, 0..b.len())).collect();
        let words = Words::new(&left.coeffs, &right.coeffs, &rows, Z).unwrap();
        if !Blocks::is_exact(&words, rows.len()) {
            return false;
        }
        let grid = Grid { words: 1, left: &left.keys, right: &right.keys };
        let blocks = Blocks::new(Z, grid, &rows, &words, &budget).unwrap();
        let expected = packed(&schoolbook(a, b, Z), 1);
        for level in Level::available() {
            assert!(Goal::collect(1, |goal| blocks.run(level, goal)).unwrap() == expected);
        }
        true
    }

    #[test]
    fn every_level_is_exact_up_to_the_stated_edge() {
        let run = |coeff: Integer| (3..35).map(|key| (key.into(), coeff.clone() - key)).collect();
        let edge = (20..=54).take_while(|&bits| {
            let (high, low): (Plain, Plain) = (run(two_to(bits)), run(40 - two_to(bits)));
            is_exact_and_right(&high, &high)
                && is_exact_and_right(&high, &low)
                && is_exact_and_right(&random(32, 6, bits - 1, 1), &random(90, 7, bits - 1, 2))
        });
        assert_eq!(edge.last(), Some(47));
        assert!(is_exact_and_right(&run(two_to(53)), &run(40.into())));
        assert!(!is_exact_and_right(&run(two_to(54)), &run(40.into())));
    }

    #[test]
    fn runs_of_keys_are_multiplied_squared_and_cut_in_blocks() {
        let runs = |seed| -> Plain {
            let spread = |(key, coeff): (Integer, _)| (Integer::from(&key >> 4) * 150 + key, coeff);
            random(900, 9, 30, seed).into_iter().map(spread).collect()
        };
        let (a, b, budget) = (runs(1), runs(2), Budget::default().with_threads(1));
        let (left, right) = (packed(&a, 1), packed(&b, 1));
        for (plain, other) in [(&a, &left), (&b, &right)] {
            let expected = packed(&schoolbook(&a, plain, Z), 1);
            let window = Integer::from(2003)..Integer::from(8005);
            for window in [None, Some(&window)] {
                let part = window.map_or(expected.all(), |window| expected.all().within(window));
                TAKEN.take();
                let product = Product::new(left.all(), other.all(), Z).within(window);
                assert!(product.terms(&budget).unwrap().all() == part);
                assert_eq!(TAKEN.take().contains(&Branch::Blocks), Level::best().has_fma());
            }
        }
    }
}
