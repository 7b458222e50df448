//! One target, from sweeps that start at both ends of the word and meet in the middle.

use super::column::Column;
use super::price;
use super::sweep::{Allowance, Band, Keep, Sweep};
use super::trace;
use crate::base::error::Result;
use crate::base::job::Job;
use crate::word::codes::{Code, Text};

/// Up to here, the table for all counts to k is narrower than a priced band and its search.
pub(crate) const LARGEST_UNPRICED: usize = 320;

/// The share of a target's time that goes to finding its price.
const SEARCH: f64 = 0.35;

/// A word's front half, and its back half reversed. The word lacks u exactly when, for some
/// letter of u, the front lacks u up to that letter and the back lacks u from it.
pub(super) struct Halves<'a, C> {
    front: Text<'a, C>,
    back: Vec<C>,
    pub(super) allowance: Allowance,
}

/// The cell of the front's last column that the cheapest solution passes through.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Meeting {
    pub(super) cost: usize,
    pub(super) count: usize,
    pub(super) letter: usize,
}

/// What a band holds, which is the answer unless a solution outside it has at most this total.
struct Claim<T> {
    answer: T,
    refuting_total: i64,
}

impl<'a, C: Code> Halves<'a, C> {
    pub(super) fn new(text: Text<'a, C>) -> Self {
        let (front, back) = text.codes.split_at(text.len() / 2);
        let allowance = Allowance::new(usize::MAX);
        Self { front: text.with(front), back: back.iter().rev().copied().collect(), allowance }
    }

    pub(super) fn len(&self) -> usize {
        self.front.len() + self.back.len()
    }

    pub(super) fn texts(&self) -> [Text<'_, C>; 2] {
        [self.front, self.front.with(&self.back)]
    }

    /// With `keep`, the sweeps can be traced.
    pub(super) fn solve(
        &self,
        k: usize,
        keep: Keep,
        job: Job<'_>,
    ) -> Result<(Meeting, [Sweep; 2])> {
        if k > LARGEST_UNPRICED {
            let price = price::search(self.texts(), k, job.part(SEARCH))?;
            return self.solve_priced(k, price, keep, job.part(1.0 - SEARCH));
        }
        let sweeps = self.sweep(Band::UpTo(k), keep, job)?;
        Ok((meet(&sweeps, k).expect("both columns start at count 0"), sweeps))
    }

    pub(super) fn solve_priced(
        &self,
        k: usize,
        price: i64,
        keep: Keep,
        job: Job<'_>,
    ) -> Result<(Meeting, [Sweep; 2])> {
        self.prove(price, keep, job, |sweeps| {
            let answer = meet(sweeps, k)?;
            Some(Claim { answer, refuting_total: price::total(answer.cost as i64 - 1, k, price) })
        })
    }

    /// The positions in the word, ascending, of the fewest deletions that leave index `k`.
    pub(super) fn positions(&self, k: usize, job: Job<'_>) -> Result<Vec<u32>> {
        let (meeting, sweeps) = self.solve(k, Keep::Checkpoints, job.part(0.7))?;
        let counts = [meeting.count, k - meeting.count];
        let [mut front, back] = job.part(0.3).both(self.len(), &[0, 1], |&side, job| {
            trace::deletions(self.texts()[side], &sweeps[side], counts[side], meeting.letter, job)
        })?;
        front.reverse();
        front.extend(back.iter().map(|at| self.len() as u32 - 1 - at));
        Ok(front)
    }

    /// The lowest index within `budget` deletions, which is known to be at least `floor`.
    pub(super) fn lowest(&self, budget: usize, floor: usize, job: Job<'_>) -> Result<usize> {
        let (price, floor) =
            price::search_within(self.texts(), floor, Some(budget), job.part(SEARCH))?;
        let (lowest, _) =
            self.prove(price, Keep::LastColumn, job.part(1.0 - SEARCH), |sweeps| {
                let [front, back] = sweeps.each_ref().map(|sweep| &sweep.column);
                let mut ks =
                    floor.max(front.first() + back.first())..=front.last() + back.last() + 2;
                let k =
                    ks.find(|&k| meet(sweeps, k).is_some_and(|meeting| meeting.cost <= budget))?;
                // Only a solution within the budget that has one count less would refute it.
                Some(Claim {
                    answer: k,
                    refuting_total: price::total(budget as i64, k, price) - price,
                })
            })?;
        Ok(lowest)
    }

    /// Widens a band until it is proved to hold every solution that could refute its claim.
    /// Any price gives the exact answer; a good one gives it from a narrow band.
    fn prove<T>(
        &self,
        price: i64,
        keep: Keep,
        mut job: Job<'_>,
        claim: impl Fn(&[Sweep; 2]) -> Option<Claim<T>>,
    ) -> Result<(T, [Sweep; 2])> {
        let mut slack = price;
        loop {
            let sweeps = self.sweep(Band::Priced { price, slack }, keep, job.part(0.9))?;
            let [front, back] = [0, 1].map(|side| sweeps[side].column.cheapest(price));
            let cheapest = front.iter().zip(back).map(|(a, b)| a + b).min().unwrap_or(0);
            let mut needed = i64::MAX;
            if let Some(Claim { answer, refuting_total }) = claim(&sweeps) {
                needed = refuting_total - cheapest;
                if needed <= slack {
                    job.part(0.1).advance(1, 1)?;
                    return Ok((answer, sweeps));
                }
            }
            slack = needed.min(slack * 8);
            job = job.part(0.1);
        }
    }

    pub(super) fn sweep(&self, band: Band, keep: Keep, job: Job<'_>) -> Result<[Sweep; 2]> {
        job.both(self.len(), &self.texts(), |&half, job| {
            Sweep::run_within(half, Column::start(half.sigma), band, keep, &self.allowance, job)
        })
    }
}

fn meet([front, back]: &[Sweep; 2], k: usize) -> Option<Meeting> {
    let (front, back) = (&front.column, &back.column);
    let counts = front.first()..=k.checked_sub(back.first())?;
    // More counts than the front holds gain nothing past the next, and likewise for the back.
    let from =
        k.saturating_sub(back.last() + 1).clamp(front.first(), *counts.end().max(counts.start()));
    let to = (front.last() + 1).max(from).min(*counts.end());
    (from..=to)
        .flat_map(|count| {
            let costs = front.cell(count).zip(back.cell(k - count));
            costs.enumerate().map(move |(letter, (a, b))| Meeting {
                cost: (a + b) as usize,
                count,
                letter,
            })
        })
        .min()
}
