//! A sum of products laid out as rows: one term times a sorted run of terms.
//!
//! Products, squares, the multinomial expansion and any window of them are all lists of rows,
//! so they share the kernels.

use std::ops::Range;

use crate::poly::kernel::key::{self, Width};

/// The products of the left term `left` with the right terms `next..end`.
#[derive(Clone, Copy)]
pub(crate) struct Row {
    pub(super) left: u32,
    pub(super) next: u32,
    pub(super) end: u32,
}

impl Row {
    pub(crate) fn new(left: usize, right: Range<usize>) -> Self {
        Self { left: left as u32, next: right.start as u32, end: right.end as u32 }
    }

    pub(super) fn len(self) -> usize {
        (self.end - self.next) as usize
    }
}

/// The keys that rows index.
#[derive(Clone, Copy)]
pub(super) struct Grid<'a> {
    pub(super) words: usize,
    pub(super) left: &'a [u64],
    pub(super) right: &'a [u64],
}

impl Grid<'_> {
    /// The first of the row's right terms whose product is at least `bound`, or its end.
    #[inline]
    pub(super) fn seek<W: Width>(self, width: W, row: Row, bound: &[u64], gap: &mut [u64]) -> u32 {
        let gap = width.at_mut(gap, 0);
        if !key::sub(gap, width.at(bound, 0), width.at(self.left, row.left as usize)) {
            return row.next;
        }
        let range = row.next as usize..row.end as usize;
        key::partition(range, |index| width.less(width.at(self.right, index), gap)) as u32
    }

    #[inline(always)]
    pub(super) fn product<W: Width>(self, width: W, left: u32, right: u32, sum: &mut [u64]) {
        let (a, b) = (width.at(self.left, left as usize), width.at(self.right, right as usize));
        key::add(width.at_mut(sum, 0), a, b);
    }
}

/// One thread's place in every row, as it moves up through the windows.
pub(super) struct Sweep {
    /// The rows that have products left, in no order.
    pub(super) active: Vec<Row>,
    /// How many rows have been made active.
    started: usize,
    /// The window that the rows stand at.
    window: usize,
    gap: Vec<u64>,
}

impl Sweep {
    pub(super) fn new(words: usize) -> Self {
        Self { active: Vec::new(), started: 0, window: 0, gap: vec![0; words] }
    }

    /// Moves to `window`, which begins at `low` and is met by the first `begun` of `rows`.
    /// The caller then consumes the window's products from the active rows.
    pub(super) fn enter<W: Width>(
        &mut self,
        width: W,
        grid: Grid<'_>,
        begun: &[Row],
        window: usize,
        low: &[u64],
    ) {
        self.active.extend_from_slice(&begun[self.started..]);
        self.started = begun.len();
        if window != self.window {
            for row in &mut self.active {
                row.next = grid.seek(width, *row, low, &mut self.gap);
            }
        }
        self.active.retain(|row| row.next < row.end);
        self.window = window + 1;
    }
}
