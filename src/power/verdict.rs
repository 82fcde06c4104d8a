//! An answer about powers, with its evidence and its timings.

use std::time::Duration;

use rug::{Integer, Rational};

use super::{Method, Reason};
use crate::poly::Poly;

/// What is known about whether `f = h^r`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// An `r` with `f = h^r`. From `perfect_power` it is the largest, or 0 if there is no largest.
    /// From `is_power` it is the `r` asked about if `f` is such a power, and 1 if not.
    pub exponent: Integer,
    /// That `h`, checked exactly, if it was computed.
    pub root: Option<Poly>,
    /// Whether the answer is certain.
    pub proven: bool,
    /// A bound on the chance that `f` is not such a power after all; 0 if that is certain.
    pub error: Rational,
    /// False if a larger exponent could be neither found nor ruled out.
    pub settled: bool,
    /// Why the exponent is no larger.
    pub refutations: Vec<Refutation>,
    /// The method that answered.
    pub method: Method,
    /// Where the time went.
    pub stages: Vec<Stage>,
    /// The algorithm's steps, if they were asked for.
    pub trace: Vec<Trace>,
}

/// A proof that a polynomial is not a power.
///
/// Once `perfect_power` has found a root it goes on with that root, and its refutations speak of
/// the root: it is no power in its turn.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Refutation {
    /// The exponent ruled out; `None` for a filter that rules out many at once.
    pub r: Option<Integer>,
    /// The proof.
    pub reason: Reason,
}

/// The time spent on one kind of work, apart from the other stages.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stage {
    /// The kind of work.
    pub name: &'static str,
    /// Elapsed time.
    pub time: Duration,
}

/// A table of an algorithm's steps.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// What the steps are.
    pub title: &'static str,
    /// The headings.
    pub columns: &'static [&'static str],
    /// One row for each step.
    pub rows: Vec<Vec<String>>,
}
