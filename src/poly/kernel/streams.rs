//! The products of a few fixed terms with a list that is still growing, in order of key.

use super::key::{self, Width};
use super::{Slice, Terms};

/// With at most this many fixed terms, scanning them all beats a heap.
pub(super) const FEW: usize = 12;

pub(super) struct Streams<'a, W> {
    width: W,
    fixed: Slice<'a>,
    /// For each fixed term, the growing term that it meets next.
    next: Vec<usize>,
    keys: Vec<u64>,
}

impl<'a, W: Width> Streams<'a, W> {
    /// The fixed keys must be positive. The growing list is read from index `start` on.
    pub(super) fn new(width: W, fixed: Slice<'a>, start: usize) -> Self {
        Self { width, fixed, next: vec![start; fixed.len()], keys: vec![0; fixed.keys.len()] }
    }

    /// Lowers `least` to the least key of the products not yet taken.
    #[inline]
    pub(super) fn lower(&mut self, growing: &Terms, least: &mut [u64]) {
        let width = self.width;
        for (index, &next) in self.next.iter().enumerate() {
            let key = width.at_mut(&mut self.keys, index);
            if next == growing.len() {
                key.fill(u64::MAX);
                continue;
            }
            key::add(key, width.at(self.fixed.keys, index), width.at(&growing.keys, next));
            if width.less(key, least) {
                width.at_mut(least, 0).copy_from_slice(key);
            }
        }
    }

    /// After [`lower`](Self::lower), takes the products with key `least`, as pairs of indices.
    #[inline]
    pub(super) fn take(&mut self, least: &[u64], mut visit: impl FnMut(usize, usize)) {
        for (index, next) in self.next.iter_mut().enumerate() {
            if self.width.equal(self.width.at(&self.keys, index), least) {
                visit(index, *next);
                *next += 1;
            }
        }
    }
}
