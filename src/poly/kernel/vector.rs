//! Running one loop with the widest vector instructions that the processor has.
//!
//! A [`Loop`] is plain Rust over arrays. It is compiled once for each [`Level`], so the portable
//! twin of every vector kernel is its own source, and a default build has them all.

/// A computation written so that the compiler can vectorise it.
pub(crate) trait Loop {
    type Output;

    /// Must be `#[inline(always)]`, as must all it calls, to be compiled for each level.
    fn run(self) -> Self::Output;
}

/// An instruction set that this processor has. Only this module makes one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level(Set);

#[derive(Clone, Copy, Debug)]
enum Set {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Level {
    /// The levels at hand, from the portable one up.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let sets = {
            use std::is_x86_feature_detected as has;
            let avx2 = has!("avx2") && has!("bmi2");
            let avx512 = avx2 && has!("avx512f") && has!("avx512dq") && has!("avx512vl");
            [(true, Set::Portable), (avx2, Set::Avx2), (avx512, Set::Avx512)]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let sets = [(true, Set::Portable)];
        sets.into_iter().filter_map(|(present, set)| present.then_some(Self(set)))
    }

    pub(crate) fn best() -> Self {
        Self::available().last().unwrap_or(Self(Set::Portable))
    }

    #[inline]
    pub(crate) fn run<L: Loop>(self, work: L) -> L::Output {
        match self.0 {
            Set::Portable => work.run(),
            // SAFETY: `available` makes a level only after detecting every feature that it enables.
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => unsafe { avx2(work) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => unsafe { avx512(work) },
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi2")]
fn avx2<L: Loop>(work: L) -> L::Output {
    work.run()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi2,avx512f,avx512dq,avx512vl")]
fn avx512<L: Loop>(work: L) -> L::Output {
    work.run()
}
