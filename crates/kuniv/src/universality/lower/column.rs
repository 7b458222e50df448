//! A column of the table, with its periodic stretches folded away.
//!
//! The recurrence treats all counts alike, and over a block of letters a count depends only on
//! the `REACH` counts below it. So a stretch that repeats, a little cheaper each time, still
//! repeats after the block, but for its first `REACH` counts: only those need computing.

use std::ops::{Range, RangeInclusive};

use super::price;
use crate::word::codes::{Code, Text};

/// The most counts that a solution usefully gains in one block. With the count it starts from,
/// that is a whole number of vectors.
pub(super) const REACH: usize = 63;

/// Costs for the counts from `first` on. Lower counts are out of reach; past the last, every
/// letter costs the last minimum. Costs never rise with the count: D[t][a] ≤ F[t − 1].
#[derive(Clone, Debug)]
pub(super) struct Column {
    sigma: usize,
    first: usize,
    /// σ costs a cell. Those after a fold are stored as if its repeats were not there.
    costs: Vec<u32>,
    folds: Vec<Fold>,
}

/// The `period` stored cells before `at` repeat `times` more, each time cheaper by `drop`.
#[derive(Clone, Copy, Debug)]
struct Fold {
    at: usize,
    period: usize,
    drop: u32,
    times: usize,
}

impl Fold {
    fn counts(&self) -> usize {
        self.period * self.times
    }

    fn saving(&self) -> u32 {
        self.drop * self.times as u32
    }

    /// The stored cells that must be periodic: a block's reach and a period before the fold, to
    /// compute it, and a period after, to show its far end.
    fn zone(&self) -> Range<usize> {
        self.at - self.period - REACH..self.at + self.period
    }
}

impl Column {
    /// The column of the empty prefix.
    pub(super) fn start(sigma: usize) -> Self {
        Self { sigma, first: 0, costs: vec![0; sigma], folds: Vec::new() }
    }

    /// The column before `text`, for absent words that start in `letter`. At count 0 the other
    /// letters are out of reach; a cost above all that `letter` can come to there says as much, and
    /// keeps the lanes narrow.
    pub(super) fn start_in<C: Code>(text: Text<'_, C>, letter: usize) -> Self {
        let occurrences: u32 = text.codes.iter().map(|code| u32::from(code.get() == letter)).sum();
        let mut costs = vec![occurrences + 1; text.sigma];
        costs[letter] = 0;
        Self { costs, ..Self::start(text.sigma) }
    }

    pub(super) fn first(&self) -> usize {
        self.first
    }

    pub(super) fn last(&self) -> usize {
        self.first + self.width() - 1 + self.folds.iter().map(Fold::counts).sum::<usize>()
    }

    /// The number of stored cells.
    pub(super) fn width(&self) -> usize {
        self.costs.len() / self.sigma
    }

    pub(super) fn costs_mut(&mut self) -> &mut [u32] {
        &mut self.costs
    }

    fn stored(&self, at: usize) -> &[u32] {
        &self.costs[at * self.sigma..][..self.sigma]
    }

    /// The cost for each letter at `count`, which is at least the first.
    pub(super) fn cell(&self, count: usize) -> impl Iterator<Item = u32> {
        // Each repeat that lies before the count moves it one period back among the stored cells.
        let mut at = count - self.first;
        let mut saving = 0;
        for fold in &self.folds {
            let Some(into) = at.checked_sub(fold.at) else { break };
            let times = fold.times.min(into / fold.period + 1);
            at -= times * fold.period;
            saving += fold.drop * times as u32;
        }
        let cell = self.stored(at.min(self.width() - 1));
        let cap = if at < self.width() { None } else { cell.iter().copied().min() };
        cell.iter().map(move |&cost| cap.unwrap_or(cost) - saving)
    }

    /// The fewest deletions for an index of at most `count`.
    pub(super) fn least(&self, count: usize) -> usize {
        self.cell(count).min().unwrap_or(0) as usize
    }

    /// Those of `counts` that are in reach, unfolded.
    pub(super) fn window(&self, counts: RangeInclusive<usize>) -> Self {
        let first = self.first.max(*counts.start());
        let mut costs = Vec::with_capacity((counts.end() + 1 - first) * self.sigma);
        (first..=*counts.end()).for_each(|count| costs.extend(self.cell(count)));
        Self { sigma: self.sigma, first, costs, folds: Vec::new() }
    }

    /// Each letter's costs, unfolded, from the first count to one past the last.
    pub(super) fn by_letter(&self) -> Vec<Vec<u32>> {
        let of_letter = |letter: usize| {
            let mut costs = Vec::with_capacity(self.last() - self.first + 2);
            let mut stored = self.costs.chunks_exact(self.sigma).map(|cell| cell[letter]);
            let mut passed = 0;
            let mut saving = 0;
            for fold in &self.folds {
                costs.extend(stored.by_ref().take(fold.at - passed).map(|cost| cost - saving));
                for _ in 0..fold.counts() {
                    costs.push(costs[costs.len() - fold.period] - fold.drop);
                }
                passed = fold.at;
                saving += fold.saving();
            }
            costs.extend(stored.map(|cost| cost - saving));
            costs.push(self.least(self.last()) as u32);
            costs
        };
        (0..self.sigma).map(of_letter).collect()
    }

    /// Stores `counts` more counts.
    pub(super) fn extend(&mut self, counts: usize) {
        let least = self.stored(self.width() - 1).iter().copied().min().unwrap_or(0);
        self.costs.resize(self.costs.len() + counts * self.sigma, least);
    }

    /// Each stored cell, with what turns its costs into priced totals.
    fn priced(&self, price: i64) -> impl Iterator<Item = (&[u32], i64)> {
        let mut folds = self.folds.iter().peekable();
        let mut skipped = self.first;
        let mut saving = 0;
        self.costs.chunks_exact(self.sigma).enumerate().map(move |(at, cell)| {
            if let Some(fold) = folds.next_if(|fold| fold.at == at) {
                skipped += fold.counts();
                saving += i64::from(fold.saving());
            }
            (cell, price::total(-saving, at + skipped, price))
        })
    }

    /// Each letter's least priced total over all counts. Along a fold the totals change
    /// steadily, so its stored ends speak for it.
    pub(super) fn cheapest(&self, price: i64) -> Vec<i64> {
        let mut cheapest = vec![i64::MAX; self.sigma];
        for (cell, offset) in self.priced(price) {
            for (cheapest, &cost) in cheapest.iter_mut().zip(cell) {
                *cheapest = (*cheapest).min(offset + price::total(cost.into(), 0, price));
            }
        }
        cheapest
    }

    /// Drops counts at both ends where every letter's total is over `slack` above its cheapest.
    pub(super) fn trim(&mut self, price: i64, slack: i64) {
        let cheapest = self.cheapest(price);
        let mut alive = self.priced(price).enumerate().filter(|(_, (cell, offset))| {
            let excess = |(&cost, least): (&u32, &i64)| price::total(cost.into(), 0, price) - least;
            cell.iter().zip(&cheapest).map(excess).any(|excess| offset + excess <= slack)
        });
        let start = alive.next().map_or(0, |(at, _)| at);
        let mut keep = start..alive.last().map_or(start, |(at, _)| at) + 1;
        // Folds wholly outside the kept cells go; one that is partly inside keeps its whole zone.
        self.folds.retain(|fold| fold.zone().start < keep.end);
        let passed = self.folds.partition_point(|fold| fold.zone().end <= keep.start);
        let mut saving = 0;
        for fold in self.folds.drain(..passed) {
            self.first += fold.counts();
            saving += fold.saving();
        }
        if let (Some(first), Some(last)) = (self.folds.first(), self.folds.last()) {
            keep = keep.start.min(first.zone().start)..keep.end.max(last.zone().end);
        }
        self.costs.truncate(keep.end * self.sigma);
        self.costs.drain(..keep.start * self.sigma);
        self.costs.iter_mut().for_each(|cost| *cost -= saving);
        self.folds.iter_mut().for_each(|fold| fold.at -= keep.start);
        self.first += keep.start;
    }

    /// Readies the folds for another block, and looks for a new one between each two. `turn`
    /// moves the place where it looks.
    pub(super) fn refold(&mut self, turn: usize) {
        let mut next = 0;
        loop {
            // A fold that is not yet refitted is known to repeat only the period before it.
            let start = self.folds[..next].last().map_or(0, |fold| fold.zone().end);
            let end = self.folds.get(next).map_or(self.width(), |fold| fold.at - fold.period);
            if let Some(fold) = self.find_fold(start..end, turn) {
                self.folds.insert(next, fold);
            }
            if next == self.folds.len() {
                return;
            }
            next += usize::from(self.refit(next, start));
        }
    }

    /// Whether the stored cell `at` is the one a `period` before, less `drop`.
    fn repeats(&self, at: usize, period: usize, drop: u32) -> bool {
        self.stored(at).iter().zip(self.stored(at - period)).all(|(now, then)| now + drop == *then)
    }

    fn find_fold(&self, cells: Range<usize>, turn: usize) -> Option<Fold> {
        // Shorter stretches would come and go, and save little.
        const SHORTEST: usize = REACH + 24;
        let spare = cells.len().checked_sub(SHORTEST + 3).filter(|&spare| spare > 0)?;
        // Multiplying by 2³² over the golden ratio scatters the places tried in successive turns.
        let at = cells.end - turn.wrapping_mul(0x9E37_79B9) % spare;
        (1..=(at - cells.start - SHORTEST) / 3).find_map(|period| {
            let drop = self.stored(at - 1 - period)[0] - self.stored(at - 1)[0];
            let repeats = |at| self.repeats(at, period, drop);
            let from = at - SHORTEST - 2 * period;
            (repeats(at - 1) && (from..at).all(repeats)).then_some(Fold {
                at,
                period,
                drop,
                times: 0,
            })
        })
    }

    /// Stores just a zone of the periodic stretch around a fold, from no earlier than `floor`.
    /// If the stretch is too short for that, unfolds it and returns false.
    fn refit(&mut self, which: usize, floor: usize) -> bool {
        let fold @ Fold { period, drop, .. } = self.folds[which];
        let ceiling = self.folds.get(which + 1).map_or(self.width(), |next| next.at - next.period);
        let repeats = |at: &usize| self.repeats(*at, period, drop);
        let start = fold.at - period - (floor + period..fold.at).rev().take_while(repeats).count();
        let end = fold.at + (fold.at..ceiling).take_while(repeats).count();
        let length = end - start + fold.counts();
        let times = length.saturating_sub(REACH + 2 * period) / period;
        let new_end = start + length - times * period;

        // Cut the stored stretch short, or lengthen it by copying from one period before.
        let sigma = self.sigma;
        let step = period * sigma;
        if new_end < end {
            self.costs.drain(new_end * sigma..end * sigma);
        } else {
            self.costs
                .splice(end * sigma..end * sigma, std::iter::repeat_n(0, (new_end - end) * sigma));
            (end * sigma..new_end * sigma)
                .for_each(|at| self.costs[at] = self.costs[at - step] - drop);
        }
        let refitted = Fold { at: new_end - period, times, ..fold };
        // Later cells are stored without the fold's saving, which has just grown or shrunk.
        // Wrapping arithmetic serves both signs.
        let shift = refitted.saving().wrapping_sub(fold.saving());
        self.costs[new_end * sigma..].iter_mut().for_each(|cost| *cost = cost.wrapping_add(shift));
        self.folds[which + 1..].iter_mut().for_each(|later| later.at = later.at + new_end - end);
        if times == 0 {
            self.folds.remove(which);
        } else {
            self.folds[which] = refitted;
        }
        times > 0
    }
}
