//! Taking a kernel through its windows, on one thread or several, towards a goal.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::windows::Windows;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::poly::kernel::{Slice, Terms, key};

/// Work, in sparse products of words, below which starting a thread costs more than it saves.
const PARALLEL_WORK: u64 = 1 << 17;
/// Threads take windows in jobs of about this much work, to make seeking in the rows rare.
const JOB_WORK: u64 = 1 << 18;

/// What becomes of the terms.
pub(crate) enum Goal<'a> {
    Collect(&'a mut Terms),
    /// Compare them with these, a window at a time, without holding them all.
    Equal(Slice<'a>),
}

impl Goal<'_> {
    /// The terms that `run` produces.
    pub(crate) fn collect(
        words: usize,
        run: impl FnOnce(Goal<'_>) -> Result<bool>,
    ) -> Result<Terms> {
        let mut terms = Terms::new(words);
        run(Goal::Collect(&mut terms))?;
        Ok(terms)
    }

    /// Takes terms that were computed whole, and returns whether the goal is met.
    pub(crate) fn meet(self, terms: Terms) -> bool {
        match self {
            Self::Collect(out) => *out = terms,
            Self::Equal(expected) => return terms.all() == expected,
        }
        true
    }
}

/// A kernel with its operands.
pub(super) trait Producer: Sync {
    /// One thread's buffers and place. It is given windows in increasing order.
    type State: Default;

    /// Appends the terms of window `index` to `out`.
    fn window(&self, state: &mut Self::State, index: usize, out: &mut Terms) -> Result<()>;

    /// Whether the terms of window `index` are `expected`.
    fn matches(&self, state: &mut Self::State, index: usize, expected: Slice<'_>) -> Result<bool> {
        self.computes(state, index, expected)
    }

    /// [`matches`](Self::matches), by computing the terms.
    fn computes(&self, state: &mut Self::State, index: usize, expected: Slice<'_>) -> Result<bool> {
        let mut found = Terms::new(expected.words);
        self.window(state, index, &mut found)?;
        Ok(found.all() == expected)
    }
}

/// The windows of one sum of products, and how to share them out.
pub(super) struct Drive<'a> {
    pub(super) windows: &'a Windows,
    /// The keys at which the windows begin.
    pub(super) starts: &'a [u64],
    pub(super) work: u64,
    pub(super) budget: &'a Budget,
}

impl Drive<'_> {
    /// Returns whether the goal is met.
    pub(super) fn run(&self, producer: &impl Producer, goal: Goal<'_>) -> Result<bool> {
        let jobs = if self.work < PARALLEL_WORK || self.budget.threads() == 1 {
            1
        } else {
            ((self.work / JOB_WORK) as usize)
                .max(16 * self.budget.threads())
                .min(self.windows.len())
        };
        match goal {
            Goal::Collect(out) => self.collect(producer, jobs, out).map(|()| true),
            Goal::Equal(expected) => self.equal(producer, jobs, expected),
        }
    }

    fn windows_of(&self, job: usize, jobs: usize) -> Range<usize> {
        job * self.windows.len() / jobs..(job + 1) * self.windows.len() / jobs
    }

    fn poll(&self, window: usize) -> Result<()> {
        if window > 0 { self.budget.check() } else { Ok(()) }
    }

    fn collect<P: Producer>(&self, producer: &P, jobs: usize, out: &mut Terms) -> Result<()> {
        let (count, words) = (self.windows.len(), out.words);
        // Growing by the rate so far, not by doubling, gets large results onto huge pages early.
        let prepare = |out: &mut Terms, done: usize| {
            let each = out.len() / done;
            if done < count && out.coeffs.capacity() < out.len() + 2 * each {
                let expected = (each * (count - done)).min((4 * out.len()).max(1 << 19));
                // A refusal is no error yet: the estimate may be too high.
                let _ = out.make_room(expected, self.budget);
            }
        };
        if jobs == 1 {
            let mut state = P::State::default();
            for index in 0..count {
                self.poll(index)?;
                producer.window(&mut state, index, out)?;
                prepare(out, index + 1);
            }
            return Ok(());
        }
        // Parts go round, so their pages stay mapped and no thread frees another's memory.
        let spare = Mutex::new(Vec::new());
        let spare = || spare.lock().unwrap_or_else(PoisonError::into_inner);
        let job = |state: &mut P::State, job| {
            let mut part = spare().pop().unwrap_or_else(|| Terms::new(words));
            let windows = self.windows_of(job, jobs);
            for index in windows.clone() {
                self.poll(index)?;
                producer.window(state, index, &mut part)?;
            }
            Ok((part, windows.end))
        };
        self.budget.in_order(jobs, Default::default, job, |(mut part, done)| {
            out.append(&mut part, self.budget)?;
            spare().push(part);
            prepare(out, done);
            Ok(())
        })
    }

    fn equal<P: Producer>(&self, producer: &P, jobs: usize, expected: Slice<'_>) -> Result<bool> {
        let place = |window: usize| match window {
            0 => 0,
            _ if window == self.windows.len() => expected.len(),
            _ => {
                let start = &self.starts[window * expected.words..][..expected.words];
                key::partition(0..expected.len(), |at| {
                    key::compare(expected.key(at), start).is_lt()
                })
            }
        };
        let job = |state: &mut P::State, job| {
            let windows = self.windows_of(job, jobs);
            let mut start = place(windows.start);
            for index in windows {
                self.poll(index)?;
                let end = place(index + 1);
                if !producer.matches(state, index, expected.part(start..end))? {
                    return Err(Error::Abandoned);
                }
                start = end;
            }
            Ok(())
        };
        match self.budget.in_order(jobs, Default::default, job, Ok) {
            Err(Error::Abandoned) => Ok(false),
            outcome => outcome.map(|()| true),
        }
    }
}
