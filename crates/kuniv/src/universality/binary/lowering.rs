//! Lowering: delete whole runs, no two of them neighbours, to leave few changes of letter. Then
//! put single letters back, each of which raises the index by at most 1.

use super::row::{self, Item, Row, Step};
use super::slopes::Slopes;
use crate::base::error::Result;
use crate::base::job::Job;
use crate::word::codes::Code;

/// The cheapest deletions of runs, for one choice of the letters that start and end the result.
struct Case {
    /// An empty run of letter 1 comes first, so that the result starts with letter 0.
    pad_start: bool,
    /// An empty run of letter 0 comes last, so that the result ends with letter 1.
    pad_end: bool,
    slopes: Slopes,
    /// The number of slopes above 2. Sparing a run adds two changes, and so does putting two
    /// letters back, so only these are worth sparing.
    steep: usize,
}

/// A way to reach an index.
struct Plan<'a> {
    case: &'a Case,
    /// How many slopes it pays for.
    taken: usize,
    /// How many of the deleted letters it puts back.
    restored: usize,
    cost: usize,
}

impl Case {
    fn plan(&self, k: usize) -> Option<Plan<'_>> {
        // With every slope taken, a change is left only if the two end letters differ.
        let room = k.checked_sub(usize::from(self.pad_start == self.pad_end))?;
        let spared = self.steep.min(room / 2);
        let taken = self.slopes.count() - spared;
        let restored = room - 2 * spared;
        let cost = self.slopes.cost(taken).saturating_sub(restored);
        Some(Plan { case: self, taken, restored, cost })
    }
}

/// The deletion distance of a word for every k.
pub(crate) struct Lowering<'a, C> {
    codes: &'a [C],
    cases: [Case; 4],
}

impl<'a, C: Code> Lowering<'a, C> {
    pub(crate) fn new(codes: &'a [C], job: Job<'_>) -> Result<Self> {
        let steps = |range: std::ops::Range<usize>| {
            codes[range].iter().map(|code| Step { side: code.get(), weighs: true })
        };
        let runs = Row::of(codes.len(), steps, job)?;
        let case = |(pad_start, pad_end)| {
            let slopes = runs.close(pad_start, pad_end);
            Case { pad_start, pad_end, steep: slopes.count() - slopes.up_to(2), slopes }
        };
        let cases = [(false, false), (false, true), (true, false), (true, true)].map(case);
        Ok(Self { codes, cases })
    }

    fn plan(&self, k: usize) -> Plan<'_> {
        let plans = self.cases.iter().filter_map(|case| case.plan(k));
        plans.min_by_key(|plan| plan.cost).expect("deleting all of a letter suits every k")
    }

    pub(crate) fn distance(&self, k: usize) -> usize {
        self.plan(k).cost
    }

    /// The positions, ascending, of the fewest deletions that leave index `k`.
    pub(crate) fn positions(&self, k: usize, job: Job<'_>) -> Result<Vec<u32>> {
        let Plan { case, taken, restored, .. } = self.plan(k);
        let len = self.codes.len();
        let runs = self.codes.chunk_by(|a, b| a == b).scan(0, |end, run| {
            let start = std::mem::replace(end, *end + run.len());
            Some(Item { weight: run.len() as u64, start })
        });
        // The row had an empty first run if the word starts with letter 1, and an empty last run
        // if it ends with letter 0. Two empty runs side by side are as good as none.
        let is_one = |code: Option<&C>| code.is_some_and(|code| code.get() == 1);
        let empty = |start| Item { weight: 0, start };
        let first = (case.pad_start != is_one(self.codes.first())).then_some(empty(0));
        let last = (case.pad_end == is_one(self.codes.last())).then_some(empty(len));
        let items = first.into_iter().chain(runs).chain(last);
        let chosen = row::choose(items, len, &case.slopes, taken);
        let doomed = chosen.zip(0..).filter_map(|(chosen, at)| chosen.then_some(at));
        let doomed = doomed.skip(restored).collect();
        job.advance(1, 1)?;
        Ok(doomed)
    }
}
