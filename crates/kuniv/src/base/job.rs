//! What long work needs from its caller: progress, cancellation, threads, vector code.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::thread;

use fearless_simd::Level;

use super::error::{Cancelled, Result};
use super::pool::in_parallel;

/// Hears how the work is going, by default as the share that is done. It breaks to stop the work.
pub(crate) type Hook<'a, Progress = f64> = &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync);

/// Letters that a linear pass reads between two reports.
pub(crate) const STRIDE: usize = 1 << 18;

/// Shorter words do not repay the start of a thread.
pub(crate) const WORTH_A_THREAD: usize = 1 << 16;

/// The fixed-point value of all the work.
const WHOLE: f64 = (1u64 << 48) as f64;

static CORES: LazyLock<usize> =
    LazyLock::new(|| thread::available_parallelism().map_or(1, NonZero::get));

/// The most threads that a call may use. 0 stands for one a core, so that a short word never
/// has to ask the system how many cores there are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Threads(pub(crate) usize);

impl Threads {
    pub(crate) const ALL: Self = Self(0);
    pub(crate) const ONE: Self = Self(1);

    pub(crate) fn count(self) -> usize {
        if self.0 == 0 { *CORES } else { self.0 }
    }
}

/// The progress of one call, shared by its threads.
#[derive(Default)]
pub(crate) struct Monitor<'a> {
    hook: Option<Hook<'a>>,
    done: AtomicU64,
    cancelled: AtomicBool,
}

impl<'a> Monitor<'a> {
    pub(crate) fn new(hook: Option<Hook<'a>>) -> Self {
        Self { hook, ..Self::default() }
    }

    pub(crate) fn job(&self, threads: Threads) -> Job<'_> {
        Job { monitor: self, share: WHOLE, threads, level: Level::new() }
    }

    /// The whole of a call that stays on the caller's thread.
    pub(crate) fn serial_job(&self) -> Job<'_> {
        self.job(Threads::ONE)
    }
}

/// A share of one call's work.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    monitor: &'a Monitor<'a>,
    share: f64,
    threads: Threads,
    pub(crate) level: Level,
}

impl Job<'_> {
    /// A step that is expected to take `fraction` of this job.
    pub(crate) fn part(self, fraction: f64) -> Self {
        Self { share: self.share * fraction, ..self }
    }

    /// One of an unknown number of rounds, from 0: each gets half of what is left.
    pub(crate) fn round(self, round: usize) -> Self {
        self.part(0.5f64.powi(round as i32 + 1))
    }

    /// Tries `first`, and if that gives up, leaves what it has not reported to `second`.
    pub(crate) fn try_or<R>(
        self,
        first: impl FnOnce(Self) -> Result<Option<R>>,
        second: impl FnOnce(Self) -> Result<R>,
    ) -> Result<R> {
        let before = self.monitor.done.load(Relaxed);
        if let Some(result) = first(self)? {
            return Ok(result);
        }
        let reported = self.monitor.done.load(Relaxed) - before;
        second(Self { share: (self.share - reported as f64).max(0.0), ..self })
    }

    /// Reports that `done` more of this job's `total` units are finished.
    pub(crate) fn advance(self, done: usize, total: usize) -> Result<()> {
        Ok(self.report(done, total)?)
    }

    /// [`advance`](Self::advance) for work that has another type of error.
    pub(crate) fn report(self, done: usize, total: usize) -> std::result::Result<(), Cancelled> {
        let Some(hook) = self.monitor.hook else { return Ok(()) };
        let step = (self.share * done as f64 / total.max(1) as f64) as u64;
        let done = self.monitor.done.fetch_add(step, Relaxed) + step;
        if self.monitor.cancelled.load(Relaxed) || hook((done as f64 / WHOLE).min(1.0)).is_break() {
            self.monitor.cancelled.store(true, Relaxed);
            return Err(Cancelled);
        }
        Ok(())
    }

    /// How many threads it pays to use on `len` letters.
    pub(crate) fn threads(self, len: usize) -> usize {
        let worthwhile = 2 * len / WORTH_A_THREAD;
        if worthwhile < 2 { 1 } else { worthwhile.min(self.threads.count()) }
    }

    /// Does `work` for each input, on as many threads as `len` letters in all repay, and returns
    /// the results in order. Each input gets an equal part of the job and of any spare threads.
    pub(crate) fn map<I: Send, R: Send>(
        self,
        len: usize,
        inputs: impl IntoIterator<Item = I, IntoIter: ExactSizeIterator + Send>,
        work: impl Fn(I, Self) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let inputs = inputs.into_iter();
        let threads = self.threads(len);
        let spare = Threads(threads / threads.min(inputs.len()).max(1));
        let part = self.part(1.0 / inputs.len().max(1) as f64);
        let part = if threads < 2 { part } else { Self { threads: spare, ..part } };
        in_parallel(threads, inputs, |input| work(input, part))
    }

    /// [`Job::map`] for two inputs.
    pub(crate) fn both<I: Sync, R: Send>(
        self,
        len: usize,
        inputs: &[I; 2],
        work: impl Fn(&I, Self) -> Result<R> + Sync,
    ) -> Result<[R; 2]> {
        if self.threads(len) < 2 {
            // Short words come by the million, and this way allocates nothing.
            return Ok([work(&inputs[0], self.part(0.5))?, work(&inputs[1], self.part(0.5))?]);
        }
        let mut results = self.map(len, inputs, work)?.into_iter();
        Ok(std::array::from_fn(|_| results.next().expect("each input has a result")))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn work_is_dealt_to_as_many_threads_as_asked_and_comes_back_in_order() {
        for threads in [1, 2, 7] {
            let (monitor, all_there) = (Monitor::new(None), Barrier::new(threads));
            let work = |input, _| {
                all_there.wait();
                Ok((input, thread::current().id()))
            };
            let results = monitor.job(Threads(threads)).map(1 << 30, 0..28, work).unwrap();
            assert!(results.iter().map(|result| result.0).eq(0..28));
            assert_eq!(
                HashSet::<_>::from_iter(results.iter().map(|result| result.1)).len(),
                threads
            );
        }
    }
}
