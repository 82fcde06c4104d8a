//! Coefficients: integers, prime fields and their extensions; primes; roots of scalars.

mod field;
mod int;

pub(crate) use field::FiniteField;
pub(crate) use int::{Int, View};

/// The generator behind every random choice. Its stream is the same on every platform.
pub(crate) type Rng = rand_xoshiro::Xoshiro256PlusPlus;
