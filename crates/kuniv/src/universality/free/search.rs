//! The best subset of the alphabet.

use std::ops::RangeInclusive;

use super::projection::{Means, Plan, Projection};
use super::subsets::{LARGEST, Subset, Subsets, by_frequency, codes_of};
use crate::base::error::{Error, Result, make_room};
use crate::base::job::Job;
use crate::word::codes::{Code, Coded, with_text};
use crate::word::script::{Op, Script};
use crate::{Natural, Ops, Target};

/// The subsets that may be left to try, times the word's length: about a minute's work.
const MOST_LETTERS: usize = 1 << 31;

/// Whatever the length, this many subsets may be left: all of 12 letters, and never more than all of 20.
const SUBSETS_ALLOWED: RangeInclusive<usize> = 1 << 12..=1 << 20;

/// For each code, the set of all others; then one for the higher codes, which are blanks.
static ALL_BUT: [u128; LARGEST + 1] = {
    let (mut sets, mut code) = ([u128::MAX; LARGEST + 1], 0);
    while code < LARGEST {
        sets[code] ^= 1 << code;
        code += 1;
    }
    sets
};

/// The cheapest way to a target.
pub(super) struct Choice<'a> {
    word: Coded<'a>,
    pub(super) distance: Natural,
    /// The letters to keep and how, or `None` to keep none.
    way: Option<(Projection<'a>, Plan)>,
    /// The arches that the target has beyond the plan's.
    more_arches: Natural,
}

struct Search<'a> {
    word: Coded<'a>,
    counts: Vec<usize>,
    means: Means,
    indexes: RangeInclusive<usize>,
    least_cost: u64,
    best: Option<(Projection<'a>, Plan)>,
    /// The subsets whose index `grow` has tested, and those whose cost it has found.
    tested: usize,
    tried: usize,
}

impl<'a> Choice<'a> {
    pub(super) fn new(word: Coded<'a>, target: Target, means: Means, job: Job<'_>) -> Result<Self> {
        let len = word.codes.len();
        make_room(len, 8)?;
        if word.sigma > LARGEST {
            let cause =
                format!("a free alphabet has at most {LARGEST} letters, not {}", word.sigma);
            return Err(Error::TooHard { cause });
        }
        let mut counts = vec![0; word.sigma];
        with_text!(word, text => text.letters().for_each(|(_, code)| counts[code] += 1));
        let letters: usize = counts.iter().sum();
        let (lowest, highest) = target.bounds();
        // Past the word's length the best letters stay the same, and each arch inserts them all.
        let low = lowest.saturating_usize().min(len + 1);
        let high = highest.map_or(usize::MAX, |highest| highest.saturating_usize());
        let can_empty = low == 0 && (letters == 0 || means.ops.deletes());
        let least_cost = if can_empty { letters as u64 } else { u64::MAX };
        let indexes = low.max(1)..=high;
        let mut search =
            Search { word, counts, means, indexes, least_cost, best: None, tested: 0, tried: 0 };
        if high > 0 {
            search.run(job)?;
        }
        if search.least_cost == u64::MAX {
            return Err(Error::Unsatisfiable { reason: search.obstacle() });
        }
        let more_arches = Natural(lowest.0 - low);
        let kept = search.best.as_ref().map_or(0, |(projection, _)| projection.kept.len());
        let distance = Natural(&more_arches.0 * kept + search.least_cost);
        Ok(Self { word, distance, way: search.best, more_arches })
    }

    /// The codes of the letters that are kept, in the alphabet's order.
    pub(super) fn kept(&self) -> &[usize] {
        self.way.as_ref().map_or(&[], |(projection, _)| &projection.kept)
    }

    pub(super) fn script(self, job: Job<'_>) -> Result<Script> {
        make_room(self.word.codes.len(), 40)?;
        let Some((projection, mut plan)) = self.way else {
            let mut script = Script::new(Op::Delete);
            let delete = |(at, code)| script.push(Op::Delete, at, code);
            with_text!(self.word, text => text.letters().for_each(delete));
            return Ok(script);
        };
        let k = Natural(self.more_arches.0 + plan.k);
        make_room(Natural(&k.0 * projection.kept.len()), 48)?;
        plan.k = k.saturating_usize();
        projection.script(&plan, job)
    }
}

impl Search<'_> {
    fn run(&mut self, job: Job<'_>) -> Result<()> {
        let k = *self.indexes.start();
        if self.means.ops == Ops::Delete {
            let codes = by_frequency(&self.counts);
            let (frequent, rare) = codes.split_at(codes.partition_point(|&c| self.counts[c] >= k));
            return self.grow(0, frequent, self.occurrences(rare), job);
        }
        let subsets = Subsets::new(&self.counts, self.word.codes.len(), self.means.ops, k);
        self.try_each(&subsets.favourites(), job.part(0.4))?;
        if self.least_cost == u64::MAX {
            // Whatever is in reach at all is so with some number of the most frequent letters.
            return Ok(());
        }
        let others = subsets.others_below(self.least_cost, self.most_subsets());
        self.try_each(&others.ok_or_else(|| self.too_many_subsets())?, job.part(0.6))
    }

    fn try_each(&mut self, subsets: &[Subset], job: Job<'_>) -> Result<()> {
        for subset in subsets {
            if subset.bound >= self.least_cost {
                break;
            }
            job.advance(0, 1)?;
            self.try_one(subset.codes, job.part(1.0 / subsets.len() as f64))?;
        }
        Ok(())
    }

    fn try_one(&mut self, subset: u128, job: Job<'_>) -> Result<()> {
        let projection = Projection::new(self.word, &self.counts, codes_of(subset), self.means);
        if let Some(plan) = projection.plan(&self.indexes, self.least_cost, job)? {
            self.least_cost = plan.cost;
            self.best = Some((projection, plan));
        }
        Ok(())
    }

    /// Adds `candidates` to the letters `kept` in every way that may win, when the letters passed
    /// over so far occur `dropped` times. Deletions cannot raise the index, and a further letter
    /// never does, so a subset whose index is too low rules out all that hold it.
    fn grow(
        &mut self,
        kept: u128,
        candidates: &[usize],
        mut dropped: u64,
        job: Job<'_>,
    ) -> Result<()> {
        for (rank, &code) in candidates.iter().enumerate() {
            if dropped >= self.least_cost {
                break;
            }
            self.tested += 1;
            if self.tested > self.most_subsets() {
                return Err(self.too_many_subsets());
            }
            job.advance(0, 1)?;
            let (subset, later) = (kept | 1 << code, &candidates[rank + 1..]);
            if self.has_enough_arches(subset) {
                // Larger subsets go first: they drop less, and may save lowering this one.
                self.grow(subset, later, dropped, job)?;
                if dropped + self.occurrences(later) < self.least_cost {
                    self.try_one(subset, job.round(self.tried))?;
                    self.tried += 1;
                }
            }
            dropped += self.counts[code] as u64;
        }
        Ok(())
    }

    fn has_enough_arches(&self, subset: u128) -> bool {
        let (mut lacking, mut wanted) = (subset, *self.indexes.start());
        with_text!(self.word, text => text.codes.iter().any(|code| {
            lacking &= ALL_BUT[code.get().min(LARGEST)];
            if lacking == 0 {
                (lacking, wanted) = (subset, wanted - 1);
            }
            wanted == 0
        }))
    }

    fn occurrences(&self, codes: &[usize]) -> u64 {
        codes.iter().map(|&code| self.counts[code] as u64).sum()
    }

    fn most_subsets(&self) -> usize {
        let affordable = MOST_LETTERS / self.word.codes.len().max(1);
        affordable.clamp(*SUBSETS_ALLOWED.start(), *SUBSETS_ALLOWED.end())
    }

    fn too_many_subsets(&self) -> Error {
        let (most, sigma) = (self.most_subsets(), self.word.sigma);
        let cause = format!(
            "more than {most} subsets of the {sigma} letters might be the best to keep; \
             ask for a lower index"
        );
        Error::TooHard { cause }
    }

    /// Why no subset will do.
    fn obstacle(&self) -> String {
        let len = self.word.codes.len();
        let commonest = self.counts.iter().copied().max().unwrap_or(0);
        match self.means.ops {
            _ if self.word.sigma == 0 => "at most 0: the alphabet is empty".into(),
            _ if *self.indexes.end() == 0 => {
                "only a word without letters has index 0 over its own, and that takes deletions"
                    .into()
            }
            Ops::Delete => format!("at most {commonest} by deletion: no letter occurs more often"),
            Ops::Insert | Ops::Edit | Ops::Indel => {
                "not by insertion: the index is higher, and the alphabet has no new letter".into()
            }
            Ops::Substitute if *self.indexes.start() > len => {
                format!("at most {len} by substitution: the word has no more letters")
            }
            Ops::Substitute => {
                "not by substitution: one letter alone gives a higher index, and two have no room"
                    .into()
            }
        }
    }
}
