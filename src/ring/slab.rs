//! The memory of large [`Int`]s: a box each, or many boxes in one slab.
//!
//! A box is GMP's header followed by the limbs, and never changes. A product makes millions, which
//! live and die together, so it takes them from a [`Slab`]: allocating each would cost more than
//! computing it. A slab begins with a count of its live boxes, and the last to go frees it.

use std::alloc::{self, Layout};
use std::ffi::c_int;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering, fence};

use rug::Integer;
use rug::integer::BorrowInteger;

use crate::budget::{HUGE_PAGE, prefer_huge_pages};

/// GMP ignores the capacity of a number that it only reads. Here the capacity exceeds the limbs by
/// the box's offset, in words, within its slab; by zero if it is alone.
pub(super) type Header = BorrowInteger<'static>;

const HEADER_WORDS: usize = size_of::<Header>().div_ceil(8);
const COUNT_WORDS: usize = size_of::<Count>().div_ceil(8);
/// Boxes stand alone until they add up to this many words, as does any that is longer.
const ALONE: usize = 1 << 9;
/// A slab has half the words of all boxes before it, up to this.
const MAX_WORDS: usize = 1 << 20;
/// The count of a slab that is still being filled starts here, so filling needs no atomic step.
const OPEN: usize = usize::MAX / 2;

struct Count {
    live: AtomicUsize,
    words: usize,
}

/// A source of boxes for values that will be freed at about the same time.
#[derive(Default)]
pub(crate) struct Slab {
    start: Option<NonNull<u64>>,
    /// The words in use in the present slab, its size, and the boxes taken from it.
    used: usize,
    words: usize,
    boxes: usize,
    /// The words of all boxes before the present slab.
    earlier: usize,
}

impl Slab {
    /// A box, to be given to [`release`] once, for a value whose last nonzero limb is the `count`-th.
    /// All of `limbs` is copied, which is fastest where its length is a constant.
    #[inline(always)]
    pub(super) fn store(&mut self, negative: bool, limbs: &[u64], count: usize) -> NonNull<Header> {
        let value = &limbs[..count];
        if self.used + HEADER_WORDS + limbs.len() > self.words {
            self.renew(HEADER_WORDS + limbs.len());
        }
        let Some(start) = self.start else { return alone(negative, value) };
        let offset = self.used;
        (self.used, self.boxes) = (offset + HEADER_WORDS + count, self.boxes + 1);
        // SAFETY: there is room for all of `limbs` within the slab, and no box lies that far on.
        unsafe { write(start.add(offset), offset, negative, limbs, count) }
    }

    /// Ends the present slab, and begins one with room for `needed` words if that is worth it.
    #[inline]
    fn renew(&mut self, needed: usize) {
        self.close();
        self.earlier += needed;
        if self.earlier > 2 * ALONE && needed < self.earlier.min(MAX_WORDS) / 8 {
            self.open((self.earlier / 2).min(MAX_WORDS));
        }
    }

    #[cold]
    fn open(&mut self, words: usize) {
        let huge = HUGE_PAGE / 8;
        let words = if words > huge / 4 { words.next_multiple_of(huge) } else { words };
        // SAFETY: the layout is not empty.
        self.start = NonNull::new(unsafe { alloc::alloc(slab_layout(words)) }.cast());
        let Some(start) = self.start else { return };
        if words >= huge {
            prefer_huge_pages(start.addr().get(), 8 * words);
        }
        // SAFETY: the slab is new, aligned and longer than its count.
        unsafe { start.cast().write(Count { live: AtomicUsize::new(OPEN), words }) };
        (self.used, self.words) = (COUNT_WORDS, words);
    }

    #[inline]
    fn close(&mut self) {
        if let Some(start) = self.start.take() {
            // SAFETY: this gives up the part of the count that no box holds.
            unsafe { leave(start.cast(), OPEN - self.boxes) };
            self.earlier += self.used;
            (self.used, self.words, self.boxes) = (0, 0, 0);
        }
    }
}

impl Drop for Slab {
    #[inline]
    fn drop(&mut self) {
        self.close();
    }
}

/// A box by itself for a value with no leading zero limb, to be given to [`release`] once.
#[inline]
pub(super) fn alone(negative: bool, limbs: &[u64]) -> NonNull<Header> {
    let layout = layout(HEADER_WORDS + limbs.len(), 8);
    // SAFETY: the layout is not empty, and holds the header and the limbs.
    unsafe {
        let place =
            NonNull::new(alloc::alloc(layout)).unwrap_or_else(|| alloc::handle_alloc_error(layout));
        write(place.cast(), 0, negative, limbs, limbs.len())
    }
}

/// # Safety
/// `header` came from this module, and is not used again.
#[inline]
pub(super) unsafe fn release(header: NonNull<Header>) {
    // SAFETY: the header is as `write` left it, so it tells which allocation holds the box.
    unsafe {
        let raw = *header.as_ref().as_raw();
        let limbs = raw.size.unsigned_abs() as usize;
        match raw.alloc as usize - limbs {
            0 => alloc::dealloc(header.as_ptr().cast(), layout(HEADER_WORDS + limbs, 8)),
            offset => leave(header.cast::<u64>().sub(offset).cast(), 1),
        }
    }
}

/// # Safety
/// `place` has room for the header and the limbs, `offset` words into its allocation. The first
/// `count` limbs are the value.
#[inline(always)]
unsafe fn write(
    place: NonNull<u64>,
    offset: usize,
    negative: bool,
    limbs: &[u64],
    count: usize,
) -> NonNull<Header> {
    let count = count as c_int;
    // SAFETY: the header describes the limbs after it, and lends them out only to be read.
    unsafe {
        let mut raw = *Integer::ZERO.as_raw();
        (raw.alloc, raw.size) = (count + offset as c_int, if negative { -count } else { count });
        raw.d = place.add(HEADER_WORDS);
        raw.d.as_ptr().copy_from_nonoverlapping(limbs.as_ptr(), limbs.len());
        place.cast().write(Header::from_raw(raw));
    }
    place.cast()
}

/// # Safety
/// The caller holds `share` of the slab's count, and does not use the slab again.
#[inline]
unsafe fn leave(count: NonNull<Count>, share: usize) {
    // SAFETY: the share keeps the slab alive until here. As in `Arc`, the fence orders every use of
    // a box before the freeing.
    unsafe {
        if count.as_ref().live.fetch_sub(share, Ordering::Release) == share {
            fence(Ordering::Acquire);
            alloc::dealloc(count.as_ptr().cast(), slab_layout(count.as_ref().words));
        }
    }
}

fn slab_layout(words: usize) -> Layout {
    layout(words, if 8 * words >= HUGE_PAGE { HUGE_PAGE } else { 8 })
}

#[inline]
fn layout(words: usize, align: usize) -> Layout {
    // SAFETY: the alignment is a power of two, and GMP counts limbs in 31 bits.
    unsafe { Layout::from_size_align_unchecked(8 * words, align) }
}
