//! What a result knows of the orderings of one length, in codes.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::alphabet::places;
use super::census::Census;
use super::error::{CoverageError, Result};
use super::ledger::{Counts, Ledger};
use super::missing::{SetCursor, WordCursor};
use super::set::Layout;
use crate::Natural;
use crate::base::job::{Job, Monitor};
use crate::word::subsequence::holds;

/// A lazy list of orderings.
pub(super) type Listing<'a> = Box<dyn Iterator<Item = Vec<u32>> + Send + Sync + 'a>;

#[derive(Clone, Debug)]
pub(super) struct Level {
    pub(super) ledger: Ledger,
    pub(super) possible: Natural,
    pub(super) covered: Natural,
    /// If there is a log, only what it covers is possible, and the ledger's set has no more. Both
    /// then have a set, unless the alphabet is empty.
    pub(super) log: Option<Arc<Self>>,
}

impl Level {
    pub(super) fn settle(mut ledger: Ledger, job: Job<'_>) -> Result<Self> {
        let Counts { possible, covered } = ledger.settle(job)?;
        Ok(Self { ledger, possible: Natural(possible), covered: Natural(covered), log: None })
    }

    /// The levels of a result, from those of the lengths from k down. Shorter orderings are a
    /// help, and are done without if they are past a limit that the longest are within.
    pub(super) fn stack(mut levels: impl Iterator<Item = Result<Self>>) -> Result<Vec<Arc<Self>>> {
        use CoverageError::{TooManyCases, TooManyOrderings};
        let own = levels.next().expect("a result has its own level")?;
        let shorter = match levels.collect() {
            Err(TooManyOrderings { .. } | TooManyCases { .. }) => Vec::new(),
            shorter => shorter?,
        };
        Ok(shorter.into_iter().rev().chain([own]).map(Arc::new).collect())
    }

    /// For a ledger whose set lies within that of `log`.
    pub(super) fn against(self, log: Self) -> Self {
        Self { possible: log.covered.clone(), log: Some(Arc::new(log)), ..self }
    }

    pub(super) fn is_complete(&self) -> bool {
        self.covered == self.possible
    }

    /// Whether an ordering of this length is possible, and some word holds it.
    pub(super) fn covers(&self, ordering: &[u32]) -> bool {
        let is_held = match &self.ledger.set {
            Some(set) => set.has(set.layout.key(ordering)),
            None => self.ledger.lone_word().is_some_and(|(word, _)| holds(word, ordering)),
        };
        is_held && self.ledger.rules.allow(ordering)
    }

    pub(super) fn census(&self) -> Result<&Census> {
        self.ledger.census.as_ref().ok_or(CoverageError::NotKept { what: "counts" })
    }

    /// The ledger with a set, even for one word alone.
    pub(super) fn with_set(&self) -> Result<Cow<'_, Ledger>> {
        let mut ledger = Cow::Borrowed(&self.ledger);
        if ledger.set.is_none() {
            ledger.to_mut().lay_out(Monitor::default().serial_job())?;
        }
        Ok(ledger)
    }

    /// The possible orderings that are not covered, in `order`, or as a log's counts rank them.
    pub(super) fn missing<'a>(&'a self, order: &'a [u32]) -> Listing<'a> {
        let Ledger { rules, set, .. } = &self.ledger;
        let all: Listing<'_> = match (&self.log, set) {
            (Some(log), _) => {
                let count = |key| log.ledger.census.as_ref().map_or(0, |census| census.count(key));
                let is_missing = |&key: &u64| !set.as_ref().is_some_and(|set| set.has(key));
                let keys = log.ledger.keys().filter(is_missing);
                ranked(self.ledger.layout(), keys.map(|key| (Reverse(count(key)), key)), order)
            }
            (None, Some(set)) => {
                let mut cursor = SetCursor::new(order.to_vec());
                Box::new(std::iter::from_fn(move || cursor.next(rules, set).map(Vec::from)))
            }
            (None, None) => {
                let word = self.ledger.lone_word().map_or(&[][..], |(word, _)| word);
                let mut cursor = WordCursor::new(rules, order.to_vec(), word);
                Box::new(std::iter::from_fn(move || cursor.next(rules).map(Vec::from)))
            }
        };
        // Knowing their number saves the search for one more.
        Box::new(all.take((&self.possible - &self.covered).saturating_usize()))
    }
}

/// The orderings of some keys by their ranks, and in `order` where those are equal.
pub(super) fn ranked<'a, R: Ord + Send + Sync + 'a>(
    layout: Layout,
    keys: impl Iterator<Item = (R, u64)>,
    order: &'a [u32],
) -> Listing<'a> {
    let (places, mut letters) = (places(order), Vec::new());
    let by_places = |(rank, key)| {
        layout.spell(key, &mut letters);
        letters.iter_mut().for_each(|letter| *letter = places[*letter as usize] as u32);
        Reverse((rank, layout.key(&letters)))
    };
    // Most callers want only the first few.
    let mut heap = BinaryHeap::from_iter(keys.map(by_places));
    Box::new(std::iter::from_fn(move || {
        let Reverse((_, key)) = heap.pop()?;
        layout.spell(key, &mut letters);
        Some(letters.iter().map(|&place| order[place as usize]).collect())
    }))
}
