//! The table as an engine: distances, scripts and budgets, each by its narrowest sweep.

use super::column::Column;
use super::halves::{Halves, LARGEST_UNPRICED};
use super::join::Joining;
use super::sweep::{Allowance, Band, Keep, Sweep};
use crate::base::curve::Curve;
use crate::base::error::{Error, Result};
use crate::base::job::{Job, WORTH_A_THREAD};
use crate::word::codes::{Code, Text};

/// One priced target takes as long as a sweep that stores this many counts.
const WIDTH_OF_A_TARGET: usize = 700;

/// Folds and the halving leave a sweep to k about this many times narrower than k.
const NARROWING: usize = 8;

/// The distances to `ks`, which ascend and are below the index, however long that takes.
pub(crate) fn distances<C: Code>(text: Text<'_, C>, ks: &[usize], job: Job<'_>) -> Result<Curve> {
    let most = ks[ks.len() - 1];
    if text.len() >= WORTH_A_THREAD || Table::UNLIMITED.prices(ks) {
        return Table::UNLIMITED.distances_by(&Halves::new(text), ks, job);
    }
    let column =
        Sweep::run(text, Column::start(text.sigma), Band::UpTo(most), Keep::LastColumn, job)?
            .column;
    Ok(ks.iter().map(|&k| (k, column.least(k))).collect())
}

/// The positions, ascending, of the fewest deletions that leave index `k`, however long that takes.
pub(crate) fn positions<C: Code>(text: Text<'_, C>, k: usize, job: Job<'_>) -> Result<Vec<u32>> {
    Halves::new(text).positions(k, job)
}

/// The table, on trial. Each question gives `None` as soon as finishing looks slower than a sweep
/// that stores `widest` counts throughout.
#[derive(Clone, Copy)]
pub(crate) struct Table {
    pub(crate) widest: usize,
}

impl Table {
    pub(crate) const UNLIMITED: Self = Self { widest: usize::MAX };

    /// As [`distances`].
    pub(crate) fn distances<C: Code>(
        self,
        text: Text<'_, C>,
        ks: &[usize],
        job: Job<'_>,
    ) -> Result<Option<Curve>> {
        self.attempt(text, |halves| self.distances_by(halves, ks, job))
    }

    /// As [`positions`].
    pub(crate) fn positions<C: Code>(
        self,
        text: Text<'_, C>,
        k: usize,
        job: Job<'_>,
    ) -> Result<Option<Vec<u32>>> {
        self.attempt(text, |halves| halves.positions(k, job))
    }

    /// The lowest index within `budget` deletions, for a word of this `index`.
    pub(crate) fn lowest<C: Code>(
        self,
        text: Text<'_, C>,
        index: usize,
        budget: usize,
        job: Job<'_>,
    ) -> Result<Option<usize>> {
        // A deletion lowers the index by at most 1.
        let floor = index.saturating_sub(budget);
        self.attempt(text, |halves| halves.lowest(budget.min(text.len()), floor, job))
    }

    fn attempt<C: Code, R>(
        self,
        text: Text<'_, C>,
        work: impl FnOnce(&Halves<'_, C>) -> Result<R>,
    ) -> Result<Option<R>> {
        let mut halves = Halves::new(text);
        halves.allowance = Allowance::new(self.widest);
        match work(&halves) {
            // If the caller has cancelled as well, the next report of progress says so again.
            Err(Error::Cancelled) if halves.allowance.is_exceeded() => Ok(None),
            result => result.map(Some),
        }
    }

    /// Whether a priced band for each of `ks` is quicker than finding all distances at once.
    fn prices(self, ks: &[usize]) -> bool {
        match *ks {
            [k] => k > LARGEST_UNPRICED,
            _ => ks.len() <= self.widest.min(ks[ks.len() - 1] / NARROWING) / WIDTH_OF_A_TARGET,
        }
    }

    fn distances_by<C: Code>(
        self,
        halves: &Halves<'_, C>,
        ks: &[usize],
        job: Job<'_>,
    ) -> Result<Curve> {
        if ks.len() == 1 || self.prices(ks) {
            let point =
                |&k: &usize, job: Job<'_>| Ok((k, halves.solve(k, Keep::LastColumn, job)?.0.cost));
            return Ok(job.map(halves.len(), ks, point)?.into_iter().collect());
        }
        let [front, back] =
            halves.sweep(Band::UpTo(ks[ks.len() - 1]), Keep::LastColumn, job.part(0.95))?;
        Joining::of_halves([&front.column, &back.column], halves.len(), ks, job.part(0.05))
    }
}
