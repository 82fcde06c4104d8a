//! The state of one question: its settings, its random choices and what it records.

use std::time::{Duration, Instant};

use rand::SeedableRng;
use rug::{Integer, Rational};

use super::{Options, Reason, Refutation, Stage, Trace, Verdict};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::ring::Rng;

/// What a method finds out about one exponent.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Outcome {
    No(Reason),
    /// The root, checked exactly.
    Root(Poly),
    /// A power, but for this chance of error. Zero is a proof without a root.
    Probably(Rational),
    /// Neither a root nor a test is within reach.
    Undecided,
}

pub(crate) struct Run<'a> {
    pub(crate) options: &'a Options,
    pub(crate) budget: &'a Budget,
    pub(crate) rng: Rng,
    /// Whether the root itself is wanted, and not only the answer that there is one.
    pub(crate) needs_root: bool,
    pub(crate) refutations: Vec<Refutation>,
    pub(crate) settled: bool,
    stages: Vec<Stage>,
    trace: Vec<Trace>,
}

impl<'a> Run<'a> {
    pub(crate) fn new(options: &'a Options, needs_root: bool, budget: &'a Budget) -> Result<Self> {
        if !options.eps.is_positive() || options.eps >= 1 {
            return Err(Error::Argument { name: "eps", expected: "between 0 and 1" });
        }
        let rng = Rng::seed_from_u64(options.seed);
        let (refutations, stages, trace) = Default::default();
        Ok(Self { options, budget, rng, needs_root, refutations, settled: true, stages, trace })
    }

    /// Does `work`, and books its time under `name`, less that of the stages within it.
    pub(crate) fn stage<T>(&mut self, name: &'static str, work: impl FnOnce(&mut Self) -> T) -> T {
        self.book(name, Duration::ZERO);
        let booked = |run: &Self| run.stages.iter().map(|stage| stage.time).sum::<Duration>();
        let (start, before) = (Instant::now(), booked(self));
        let value = work(self);
        self.book(name, start.elapsed().saturating_sub(booked(self) - before));
        value
    }

    pub(crate) fn book(&mut self, name: &'static str, time: Duration) {
        match self.stages.iter_mut().find(|stage| stage.name == name) {
            Some(stage) => stage.time += time,
            None => self.stages.push(Stage { name, time }),
        }
    }

    /// Adds a row to the table `title`, if a trace was asked for.
    pub(crate) fn trace(
        &mut self,
        title: &'static str,
        columns: &'static [&'static str],
        row: impl FnOnce() -> Vec<String>,
    ) {
        if !self.options.trace {
            return;
        }
        match self.trace.iter_mut().find(|table| table.title == title) {
            Some(table) => table.rows.push(row()),
            None => self.trace.push(Trace { title, columns, rows: vec![row()] }),
        }
    }

    pub(crate) fn refute(&mut self, r: Option<&Integer>, reason: Reason) {
        self.refutations.push(Refutation { r: r.cloned(), reason });
    }

    pub(crate) fn finish(self, exponent: Integer, root: Option<Poly>, error: Rational) -> Verdict {
        let Self { options, refutations, settled, stages, trace, .. } = self;
        let proven = settled && error.is_zero();
        Verdict {
            exponent,
            root,
            proven,
            error,
            settled,
            refutations,
            method: options.method,
            stages,
            trace,
        }
    }
}
