//! One pass of the table over a word, block by block.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::column::{Column, REACH};
use super::kernel;
use crate::base::error::{Error, Result};
use crate::base::job::Job;
use crate::word::arches::OpenArch;
use crate::word::codes::{Code, Text};

/// The counts that a sweep keeps.
#[derive(Clone, Copy, Debug)]
pub(super) enum Band {
    UpTo(usize),
    /// Those on a solution whose priced total is within `slack` of the cheapest.
    Priced {
        price: i64,
        slack: i64,
    },
}

impl Band {
    /// The highest count that it can hold.
    fn last(self) -> usize {
        match self {
            Self::UpTo(most) => most,
            Self::Priced { .. } => usize::MAX,
        }
    }
}

/// How much the sweeps for one question may cost: as much as storing `widest` counts throughout.
pub(super) struct Allowance {
    widest: usize,
    /// Once one sweep has given up, the others need not go on.
    exceeded: AtomicBool,
}

impl Allowance {
    pub(super) fn new(widest: usize) -> Self {
        Self { widest, exceeded: AtomicBool::new(false) }
    }

    pub(super) fn is_exceeded(&self) -> bool {
        self.exceeded.load(Relaxed)
    }

    /// Whether a sweep may go on, when it has read the share `done` of its letters, with `mean`
    /// counts stored on average and `width` now. It will never store more than `limit`.
    fn permits(&self, done: f64, mean: f64, width: usize, limit: usize) -> bool {
        let allowed = self.widest as f64;
        // A column may yet fold or narrow, so it gets a part of its allowance whatever lies ahead.
        if mean * done > allowed / 32.0 {
            // A width that grows as the power p of the letters read is 1 + p times its mean. If it
            // goes on so, this is its integral over the rest.
            let power = (width as f64 / mean - 1.0).clamp(0.0, 1.0);
            let ahead = width as f64 * (done.powf(-power) - done) / (1.0 + power);
            if ahead.min(limit as f64 * (1.0 - done)) > allowed {
                self.exceeded.store(true, Relaxed);
            }
        }
        !self.is_exceeded()
    }
}

/// A stretch of the word, and the column before it.
pub(super) struct Checkpoint {
    pub(super) column: Column,
    pub(super) start: usize,
    pub(super) blocks: usize,
    /// The most counts that a solution usefully gains in the stretch.
    pub(super) reach: usize,
}

/// What a sweep leaves behind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keep {
    LastColumn,
    /// Also columns along the way, at up to three costs a letter. If there are several blocks
    /// there are several checkpoints, so that tracing them in turn comes to an end.
    Checkpoints,
}

pub(super) struct Sweep {
    /// The column after the last letter.
    pub(super) column: Column,
    pub(super) checkpoints: Vec<Checkpoint>,
}

impl Sweep {
    pub(super) fn run<C: Code>(
        text: Text<'_, C>,
        column: Column,
        band: Band,
        keep: Keep,
        job: Job<'_>,
    ) -> Result<Self> {
        Self::run_within(text, column, band, keep, &Allowance::new(usize::MAX), job)
    }

    /// The same, but it cancels itself rather than exceed the allowance.
    pub(super) fn run_within<C: Code>(
        text: Text<'_, C>,
        mut column: Column,
        band: Band,
        keep: Keep,
        allowance: &Allowance,
        job: Job<'_>,
    ) -> Result<Self> {
        let mut cells = 0.0;
        let mut checkpoints: Vec<Checkpoint> = Vec::new();
        let mut start = 0;
        for turn in 0.. {
            let (len, reach) = block(text.with(&text.codes[start..]));
            let letters = &text.codes[start..start + len];
            let is_last = start + len == text.len();
            let undivided = is_last && checkpoints.len() == 1;
            // A block joins the last checkpoint until enough letters have passed to pay for a column.
            match checkpoints.last_mut() {
                Some(last)
                    if 3 * (start - last.start) < column.width() * text.sigma && !undivided =>
                {
                    last.blocks += 1;
                    last.reach += reach;
                }
                _ if keep == Keep::Checkpoints => {
                    checkpoints.push(Checkpoint { column: column.clone(), start, blocks: 1, reach })
                }
                _ => {}
            }
            column.extend(reach.min(band.last() - column.last()));
            kernel::advance(job.level, column.costs_mut(), text.sigma, letters, None);
            column.refold(turn);
            if let Band::Priced { price, slack } = band {
                column.trim(price, slack);
            }
            job.advance(len, text.len())?;
            if is_last {
                break;
            }
            start += len;
            cells += (column.width() * len) as f64;
            let done = start as f64 / text.len() as f64;
            if !allowance.permits(done, cells / start as f64, column.width(), band.last()) {
                return Err(Error::Cancelled);
            }
        }
        Ok(Self { column, checkpoints })
    }
}

/// The length and the reach of the first block. A block of m arches has a solution with no
/// deletions that gains m + 1 counts, and one count more frees the choice of its first letter.
fn block<C: Code>(text: Text<'_, C>) -> (usize, usize) {
    // Long enough to repay loading σ vectors; short enough to trace, and for 16-bit lanes.
    let longest = text.len().min((16 * text.sigma).max(8192));
    let mut arch = OpenArch::new(text.sigma);
    let len = arch.read(&text.codes[..longest], REACH - 2);
    (len, arch.closed() + 2)
}
