//! When a search stops, and what it tells its caller meanwhile.

use std::ops::ControlFlow;

use crate::base::job::{Hook, Threads};
use crate::coverage::error::{CoverageError, Result};

/// How a search for a suite is going.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SearchProgress {
    /// The share of the effort that is spent, from 0 to 1.
    pub done: f64,
    /// The size of the best complete suite so far, once there is one.
    pub best: Option<usize>,
    /// No suite is smaller than this.
    pub lower_bound: usize,
}

/// Effort is counted in steps if the caller gives it, and otherwise in *work*: the numbers read
/// and written. Neither depends on the machine.
pub(super) struct Budget<'a> {
    hook: Option<Hook<'a, SearchProgress>>,
    most_steps: Option<u64>,
    pub(super) threads: Threads,
    pub(super) progress: SearchProgress,
    pub(super) steps: u64,
    pub(super) was_stopped: bool,
}

impl<'a> Budget<'a> {
    pub(super) fn new(
        hook: Option<Hook<'a, SearchProgress>>,
        most_steps: Option<u64>,
        threads: Threads,
    ) -> Self {
        let progress = SearchProgress::default();
        Self { hook, most_steps, threads, progress, steps: 0, was_stopped: false }
    }

    /// Reports on the work that comes before a first complete suite.
    pub(super) fn prepare(&self) -> Result<()> {
        if self.report().is_break() { Err(CoverageError::Cancelled) } else { Ok(()) }
    }

    fn report(&self) -> ControlFlow<()> {
        self.hook.map_or(ControlFlow::Continue(()), |hook| hook(self.progress))
    }

    /// Whether the caller wants the search to end now.
    pub(super) fn is_stopped(&mut self) -> bool {
        self.was_stopped = self.was_stopped || self.report().is_break();
        self.was_stopped
    }

    /// How many of the `wanted` steps there is effort for, after `work` of the default `most_work`.
    pub(super) fn grant(&mut self, wanted: u64, work: u64, most_work: u64) -> u64 {
        let (spent, most) = self.most_steps.map_or((work, most_work), |most| (self.steps, most));
        if wanted == 0 || spent >= most {
            return 0;
        }
        self.progress.done = spent as f64 / most as f64;
        if self.is_stopped() {
            return 0;
        }
        let granted = self.most_steps.map_or(wanted, |most| wanted.min(most - self.steps));
        self.steps += granted;
        granted
    }
}
