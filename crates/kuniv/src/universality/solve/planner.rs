//! From what a caller asks to what an engine must compute.

use std::cmp::Ordering;
use std::ops::Range;

use crate::base::curve::Curve;
use crate::base::error::{Error, Result, Unreachable};
use crate::{Natural, Ops, Target};

/// The three problems that the engines solve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    /// Raise the index by insertions.
    Insert,
    /// Raise the index by substitutions.
    Overwrite,
    /// Lower the index, which costs the same by deletions as by substitutions.
    Lower,
}

/// A source of distances, with the contract of `Algorithm::distances`.
pub(crate) trait Distances: FnMut(Change, &[usize]) -> Result<Curve> {}
impl<F: FnMut(Change, &[usize]) -> Result<Curve>> Distances for F {}

/// The indexes within a budget of edits: all from `lowest` to `highest`.
///
/// ```
/// let reach = kuniv::Word::from_chars("bananaban").by(kuniv::Ops::Edit).reach(1)?;
/// assert_eq!((reach.lowest, reach.highest.to_usize()), (1, Some(3)));
/// # Ok::<(), kuniv::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reach {
    /// The lowest index within the budget.
    pub lowest: usize,
    /// The highest index within the budget.
    pub highest: Natural,
}

/// Tells which problem a target poses, from the little that must be known of a word for that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Planner {
    pub(crate) ops: Ops,
    pub(crate) len: usize,
    pub(crate) sigma: usize,
    pub(crate) index: usize,
}

impl Planner {
    pub(crate) fn lowest(self) -> usize {
        match self.ops {
            Ops::Insert => self.index,
            Ops::Substitute if self.sigma < 2 => self.index,
            _ => 0,
        }
    }

    pub(crate) fn highest(self) -> Option<usize> {
        match self.ops {
            _ if self.sigma == 0 => Some(0),
            Ops::Delete => Some(self.index),
            Ops::Substitute => Some(self.len / self.sigma),
            Ops::Edit | Ops::Insert | Ops::Indel => None,
        }
    }

    pub(crate) fn raising(self) -> Change {
        if self.ops == Ops::Substitute { Change::Overwrite } else { Change::Insert }
    }

    /// The problem to solve and its k, or nothing if the word will do as it is.
    pub(crate) fn pose(self, target: Target) -> Result<Option<(Change, Natural)>> {
        let k = target.nearest_to(self.index);
        let (lowest, highest) = (self.lowest(), self.highest());
        let too_high = highest.is_some_and(|highest| k.saturating_usize() > highest);
        if too_high || k.saturating_usize() < lowest {
            let Self { ops, len, sigma, .. } = self;
            let why = Unreachable { lowest, highest, too_high, ops, len, sigma };
            return Err(Error::Unreachable(why));
        }
        Ok(match k.saturating_usize().cmp(&self.index) {
            Ordering::Less => Some((Change::Lower, k)),
            Ordering::Equal => None,
            Ordering::Greater => Some((self.raising(), k)),
        })
    }

    pub(crate) fn distance(self, target: Target, mut distances: impl Distances) -> Result<Natural> {
        let Some((change, k)) = self.pose(target)? else { return Ok(0.into()) };
        let curve = distances(change, &[k.saturating_usize().min(self.len)])?;
        Ok(self.read(&curve, k))
    }

    /// The distance to `k`. Past the word's length each step inserts a whole alphabet.
    pub(crate) fn read(self, curve: &Curve, k: Natural) -> Natural {
        match k.to_usize() {
            Some(k) if k <= self.len => curve.at(k).into(),
            _ => Natural((k.0 - self.len) * self.sigma + curve.at(self.len)),
        }
    }

    /// `furthest` may know the last index that a change reaches within a number of edits. Where it
    /// does not, the distances to all the candidates are searched.
    pub(crate) fn reach(
        self,
        budget: Natural,
        mut distances: impl Distances,
        mut furthest: impl FnMut(Change, usize) -> Result<Option<usize>>,
    ) -> Result<Reach> {
        let Self { index, len, sigma, .. } = self;
        let edits = budget.saturating_usize();
        // An edit moves the index by at most 1.
        let floor = self.lowest().max(index.saturating_sub(edits));
        let ceiling = self.highest().unwrap_or(len).min(index.saturating_add(edits));

        let mut lowest = index;
        if floor < index {
            lowest = match furthest(Change::Lower, edits)? {
                Some(lowest) => lowest,
                None => {
                    let curve = distances(Change::Lower, &Vec::from_iter(floor..index))?;
                    first_of(floor..index, |k| curve.at(k) <= edits)
                }
            };
        }

        let mut highest = index;
        let mut spent = 0;
        if ceiling > index {
            let change = self.raising();
            highest = match furthest(change, edits)? {
                Some(highest) => highest,
                None => {
                    // An insertion curve holds for every k up to the one that is asked for.
                    let from = if change == Change::Insert { ceiling } else { index + 1 };
                    let curve = distances(change, &Vec::from_iter(from..=ceiling))?;
                    let highest = first_of(index + 1..ceiling + 1, |k| curve.at(k) > edits) - 1;
                    spent = curve.at(highest);
                    highest
                }
            };
        }
        let highest = match self.highest() {
            None if highest == len => Natural((budget.0 - spent) / sigma + highest),
            _ => highest.into(),
        };
        Ok(Reach { lowest, highest })
    }
}

/// The first of `ks` for which `holds`, which then holds for the rest too; or else their end.
fn first_of(mut ks: Range<usize>, holds: impl Fn(usize) -> bool) -> usize {
    while !ks.is_empty() {
        let middle = ks.start.midpoint(ks.end);
        ks = if holds(middle) { ks.start..middle } else { middle + 1..ks.end };
    }
    ks.start
}
