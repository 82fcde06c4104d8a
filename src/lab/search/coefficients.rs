//! The coefficients that a search may use, numbered from the smallest in size.

use std::ops::RangeInclusive;

use rand::RngExt;

use crate::Field;
use crate::error::Result;
use crate::lab::require;
use crate::ring::Rng;

const MOST_SIZE: u64 = 1 << 40;

#[derive(Clone, Copy)]
pub(super) struct Coefficients {
    low: i64,
    high: i64,
}

impl Coefficients {
    /// A range with the same image in `field`, in which no two integers have the same image and
    /// only 0 has the image zero.
    pub(super) fn distinct(
        range: &RangeInclusive<i64>,
        field: &Field,
    ) -> Result<RangeInclusive<i64>> {
        let (mut low, mut high) = (*range.start(), *range.end());
        require(Self { low, high }.height() <= MOST_SIZE, "coefficients", "at most 2^40 in size")?;
        if let Some(p) = field.characteristic().to_i64().filter(|&p| p > 0 && low <= high) {
            let multiple = high - high.rem_euclid(p);
            if high - low + 1 >= p {
                (low, high) = (-((p - 1) / 2), p / 2);
            } else if multiple >= low {
                (low, high) = (low - multiple, high - multiple);
            }
        }
        let usable = low <= high && (low, high) != (0, 0);
        require(usable, "coefficients", "a range with a nonzero element")?;
        Ok(low..=high)
    }

    pub(super) fn new(range: &RangeInclusive<i64>) -> Self {
        Self { low: *range.start(), high: *range.end() }
    }

    pub(super) fn height(self) -> u64 {
        self.low.unsigned_abs().max(self.high.unsigned_abs())
    }

    pub(super) fn has_zero(self) -> bool {
        self.low <= 0 && 0 <= self.high
    }

    /// How many are not zero.
    pub(super) fn count(self) -> u64 {
        self.high.abs_diff(self.low) + u64::from(!self.has_zero())
    }

    /// The nonzero one at `index` in the order 1, -1, 2, -2, ...
    #[inline]
    pub(super) fn nonzero(self, index: u64) -> i64 {
        let (index, pairs) = (index as i64, self.high.min(-self.low));
        if index < 2 * pairs {
            return (index / 2 + 1) * (1 - 2 * (index & 1));
        }
        // What is left lies on one side of zero.
        let size = if pairs < 0 { index - pairs } else { index - pairs + 1 };
        if self.high > -self.low { size } else { -size }
    }

    pub(super) fn draw(self, rng: &mut Rng) -> i64 {
        rng.random_range(self.low..=self.high)
    }

    pub(super) fn draw_nonzero(self, rng: &mut Rng) -> i64 {
        self.nonzero(rng.random_range(0..self.count()))
    }
}
