//! The subsets of the alphabet, by a lower bound on what keeping just those letters costs.

use crate::Ops;

/// The largest alphabet, one letter for each bit of a subset.
pub(super) const LARGEST: usize = u128::BITS as usize;

/// The lower bound of a subset that cannot work.
const NEVER: u64 = u64::MAX;

/// Ordered by the bound, and then with more letters first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Subset {
    pub(super) bound: u64,
    left_out: usize,
    pub(super) codes: u128,
}

pub(super) fn codes_of(subset: u128) -> Vec<usize> {
    (0..LARGEST).filter(|code| subset >> code & 1 == 1).collect()
}

/// The codes, with the most frequent first.
pub(super) fn by_frequency(counts: &[usize]) -> Vec<usize> {
    let mut codes = Vec::from_iter(0..counts.len());
    codes.sort_by_key(|&code| std::cmp::Reverse(counts[code]));
    codes
}

/// The letters of a subset occur `kept` times in all, and `lacking` times too few for the index.
#[derive(Clone, Copy, Default)]
struct SubsetCounts {
    codes: u128,
    kept: u64,
    lacking: u64,
}

pub(super) struct Subsets {
    ops: Ops,
    /// The most letters that a subset can have.
    largest: usize,
    /// The counts for the i most frequent letters, for each i.
    most_frequent: Vec<SubsetCounts>,
}

impl Subsets {
    /// For a word of `len` letters with these `counts`, which must reach at least index `k` > 0.
    pub(super) fn new(counts: &[usize], len: usize, ops: Ops, k: usize) -> Self {
        let mut most_frequent = vec![SubsetCounts::default()];
        for (rank, code) in by_frequency(counts).into_iter().enumerate() {
            let so_far = most_frequent[rank];
            most_frequent.push(SubsetCounts {
                codes: so_far.codes | 1 << code,
                kept: so_far.kept + counts[code] as u64,
                lacking: so_far.lacking + k.saturating_sub(counts[code]) as u64,
            });
        }
        let room = if ops == Ops::Substitute { len / k } else { usize::MAX };
        Self { ops, largest: counts.len().min(room), most_frequent }
    }

    /// For each size, the most frequent letters. One of them is usually the best or close to it.
    pub(super) fn favourites(&self) -> Vec<Subset> {
        let mut found: Vec<_> = self.most_frequent[1..=self.largest]
            .iter()
            .map(|&counts| self.subset(counts))
            .collect();
        found.sort_unstable();
        found
    }

    /// All other subsets whose bound is below `cost`, or `None` if there are more than `most`.
    pub(super) fn others_below(&self, cost: u64, most: usize) -> Option<Vec<Subset>> {
        let mut found = Vec::new();
        for size in 1..=self.largest {
            let mut keep = |subset: Subset| {
                found.extend((subset.codes != self.most_frequent[size].codes).then_some(subset));
                (found.len() <= most).then_some(())
            };
            self.extend(SubsetCounts::default(), 0, size, cost, &mut keep)?;
        }
        found.sort_unstable();
        Some(found)
    }

    /// Adds `more` letters from rank `from` on to `chosen`, in every way that stays below `cost`.
    fn extend(
        &self,
        chosen: SubsetCounts,
        from: usize,
        more: usize,
        cost: u64,
        keep: &mut impl FnMut(Subset) -> Option<()>,
    ) -> Option<()> {
        if more == 0 {
            return keep(self.subset(chosen));
        }
        for rank in from..self.most_frequent.len() - more {
            // Rarer letters only raise the bound, so the next ones in rank are the best hope.
            if self.subset(self.add(chosen, rank, more)).bound >= cost {
                break;
            }
            let with_it = self.add(chosen, rank, 1);
            self.extend(with_it, rank + 1, more - 1, cost, keep)?;
            if with_it.kept == chosen.kept {
                // Letters that do not occur are all alike.
                break;
            }
        }
        Some(())
    }

    fn add(&self, chosen: SubsetCounts, rank: usize, count: usize) -> SubsetCounts {
        let (before, after) = (self.most_frequent[rank], self.most_frequent[rank + count]);
        SubsetCounts {
            codes: chosen.codes | (after.codes ^ before.codes),
            kept: chosen.kept + after.kept - before.kept,
            lacking: chosen.lacking + after.lacking - before.lacking,
        }
    }

    /// An edit removes at most one letter that is not kept, and supplies at most one that lacks.
    /// Only a substitution does both.
    fn subset(&self, counts: SubsetCounts) -> Subset {
        let sigma = self.most_frequent.len() - 1;
        let dropped = self.most_frequent[sigma].kept - counts.kept;
        let bound = match self.ops {
            Ops::Insert if dropped > 0 => NEVER,
            Ops::Indel => dropped + counts.lacking,
            _ => dropped.max(counts.lacking),
        };
        Subset { bound, left_out: sigma - counts.codes.count_ones() as usize, codes: counts.codes }
    }
}
