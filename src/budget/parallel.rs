//! Independent jobs on several threads, with results taken in the order of the jobs.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use super::Budget;
use crate::error::Result;

struct Delivery<T, F> {
    next: usize,
    waiting: BTreeMap<usize, Result<T>>,
    take: F,
    outcome: Result<()>,
}

impl Budget {
    /// Runs `job(0)` and `job(1)`, each on half of the threads. Under a meter they run in turn,
    /// so that their announcements keep one order.
    pub(crate) fn both<T: Default + Send>(
        &self,
        job: impl Fn(usize, &Self) -> Result<T> + Sync,
    ) -> Result<[T; 2]> {
        if self.meter.is_some() {
            return Ok([job(0, self)?, job(1, self)?]);
        }
        let (half, mut results) =
            (self.clone().with_threads(self.threads() / 2), <[T; 2]>::default());
        let numbered = |(): &mut (), index| Ok((index, job(index, &half)?));
        self.in_order(
            2,
            || (),
            numbered,
            |(index, result)| {
                results[index] = result;
                Ok(())
            },
        )?;
        Ok(results)
    }

    /// Runs `job(state, i)` for each `i < jobs` and hands the results to `take` in order of `i`.
    ///
    /// Each thread has one `state`, made by `new_state`. The first error in that order stops the
    /// run and is returned, so the outcome does not depend on the number of threads.
    pub(crate) fn in_order<S, T: Send>(
        &self,
        jobs: usize,
        new_state: impl Fn() -> S + Sync,
        job: impl Fn(&mut S, usize) -> Result<T> + Sync,
        mut take: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let threads = if jobs > 1 { self.threads().min(jobs) } else { 1 };
        if threads == 1 {
            let mut state = new_state();
            return (0..jobs).try_for_each(|index| take(job(&mut state, index)?));
        }
        let (claimed, stop) = (AtomicUsize::new(0), AtomicBool::new(false));
        let delivery =
            Mutex::new(Delivery { next: 0, waiting: BTreeMap::new(), take, outcome: Ok(()) });
        let work = || {
            let mut state = new_state();
            while !stop.load(Ordering::Relaxed) {
                let index = claimed.fetch_add(1, Ordering::Relaxed);
                if index >= jobs {
                    break;
                }
                let result = job(&mut state, index);
                let failed = result.is_err();
                let mut delivery = delivery.lock().unwrap_or_else(PoisonError::into_inner);
                delivery.add(index, result);
                if failed || delivery.outcome.is_err() {
                    stop.store(true, Ordering::Relaxed);
                }
            }
        };
        std::thread::scope(|scope| {
            // A thread that the system refuses leaves its share to the others.
            for _ in 1..threads {
                if std::thread::Builder::new().spawn_scoped(scope, work).is_err() {
                    break;
                }
            }
            work();
        });
        delivery.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
    }
}

impl<T, F: FnMut(T) -> Result<()>> Delivery<T, F> {
    fn add(&mut self, index: usize, result: Result<T>) {
        self.waiting.insert(index, result);
        while self.outcome.is_ok()
            && let Some(result) = self.waiting.remove(&self.next)
        {
            self.next += 1;
            self.outcome = result.and_then(&mut self.take);
        }
    }
}
