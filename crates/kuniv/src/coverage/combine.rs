//! One result from two.

use std::collections::BTreeSet;
use std::hash::Hash;
use std::sync::Arc;

use super::error::{CoverageError, Result};
use super::ledger::Ledger;
use super::level::Level;
use super::result::Coverage;
use super::set::Page;
use crate::Numbering;
use crate::base::job::{Job, Monitor};

impl<T: Eq + Hash + Clone> Coverage<T> {
    /// The coverage of the words of both, exactly as if they had been read together. It has
    /// counts, and the shorter orderings, if both have them.
    ///
    /// Both must have the same k and constraints. Alphabets that were not declared are united,
    /// with the new letters last. A declared one must have all the other's letters.
    ///
    /// ```
    /// let pairs = kuniv::Orderings::new(2);
    /// let both = pairs.coverage(["ab".chars()])?.join(&pairs.coverage(["cb".chars()])?)?;
    /// assert!(*both.covered() == 2 && *both.possible() == 9);
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn join(self, other: &Self) -> Result<Self> {
        let before = self.words();
        let mut both = self.combine(other, |mut ours, theirs, rename, job| {
            ours.unite(theirs, rename, job)?;
            Level::settle(ours, job)
        })?;
        match (&mut both.breaches, &other.breaches) {
            (Some(ours), Some(theirs)) => Arc::make_mut(ours).unite(theirs, before),
            (ours, _) => *ours = None,
        }
        Ok(both)
    }

    /// This coverage without the orderings that `other` covers. The words and counts stay this
    /// one's. The two must be alike, as for a [`join`](Self::join).
    ///
    /// ```
    /// let of = |word: &str| kuniv::Orderings::new(2).coverage([word.chars()]);
    /// let rest = of("abc")?.difference(&of("acb")?)?;
    /// assert!(rest.orderings()?.map(String::from_iter).eq(["bc"]));
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn difference(self, other: &Self) -> Result<Self> {
        self.narrowed(other, Page::without)
    }

    /// As [`difference`](Self::difference), but with just the orderings that `other` covers too.
    pub fn intersection(self, other: &Self) -> Result<Self> {
        self.narrowed(other, Page::and)
    }

    /// This coverage where only what `log` covers is possible: how much of what happens the
    /// tests try. The two must be alike, as for a [`join`](Self::join), and joins come first.
    ///
    /// If the log has counts, [`missing`](Self::missing) and [`minimal`](Self::minimal) start
    /// with its commonest orderings. Without counts of its own, the result's
    /// [`growth`](Self::growth) has only its ends.
    ///
    /// ```
    /// let pairs = kuniv::Orderings::new(2).counts(true);
    /// let log = pairs.coverage(["abc", "abc", "ba"].map(str::chars))?;
    /// let tested = pairs.coverage(["cab".chars()])?.against(&log)?;
    /// assert_eq!(tested.share(), 0.25);
    /// assert!(tested.missing().map(String::from_iter).eq(["ac", "bc", "ba"]));
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn against(self, log: &Self) -> Result<Self> {
        self.combine(log, |mut ours, theirs, rename, job| {
            let theirs = ours.translated(theirs, rename, job)?;
            ours.narrow(&theirs, Page::and, job)?;
            Ok(Level::settle(ours, job)?.against(Level::settle(theirs, job)?))
        })
    }

    /// The coverage of the log that this one was measured [`against`](Self::against).
    pub fn log(&self) -> Option<Self> {
        let levels = self.levels.iter().map(|level| level.log.clone()).collect::<Option<_>>()?;
        Some(Self { levels, breaches: None, ..self.clone() })
    }

    fn narrowed(mut self, other: &Self, keep: fn(&Page, &Page) -> Page) -> Result<Self> {
        // What is left of the shorter orderings would explain nothing of the longer ones.
        self.levels.drain(..self.levels.len() - 1);
        self.combine(other, |mut ours, theirs, rename, job| {
            let theirs = ours.translated(theirs, rename, job)?;
            ours.narrow(&theirs, keep, job)?;
            Level::settle(ours, job)
        })
    }

    /// Unites the alphabets, and does `work` for each length that both have. It gets our ledger,
    /// theirs, and our code for each of theirs.
    fn combine(
        mut self,
        other: &Self,
        work: impl Fn(Ledger, &Ledger, &[u32], Job<'_>) -> Result<Level>,
    ) -> Result<Self> {
        let rename = self.adopt_letters(other)?;
        let (monitor, mut levels) = (Monitor::default(), Vec::new());
        for (ours, theirs) in self.levels.into_iter().rev().zip(other.levels.iter().rev()) {
            let mut ours = Arc::unwrap_or_clone(ours).ledger;
            ours.grow(self.letters.len());
            levels.push(work(ours, &theirs.ledger, &rename, monitor.serial_job()));
        }
        Ok(Self { levels: Level::stack(levels.into_iter())?, ..self })
    }

    /// Checks that both answer one question. Returns our code for each of theirs.
    fn adopt_letters(&mut self, other: &Self) -> Result<Vec<u32>> {
        let own_sigma = self.letters.len();
        let mut places = Numbering::default();
        places.number_all(self.letters.drain(..));
        let has_equal_names = places.letters().len() < own_sigma;
        let mut rename = vec![0; other.order.len()];
        for (letter, &old) in other.letters.iter().zip(&other.order) {
            let place = places.number_borrowed(letter);
            self.order.extend((place as usize == self.order.len()).then_some(place));
            rename[old as usize] = self.order[place as usize];
        }
        self.letters = places.into_letters();

        let (ours, theirs) = (&self.level().ledger.rules, &other.level().ledger.rules);
        let renamed = |word: &Vec<u32>| word.iter().map(|&code| rename[code as usize]).collect();
        let their_forbidden: BTreeSet<Vec<u32>> = theirs.forbidden.iter().map(renamed).collect();
        let has_equal_names = has_equal_names || BTreeSet::from_iter(&rename).len() < rename.len();
        let own_rules = ours.ruling.as_ref().map(|ruling| ruling.rules(|code| code));
        let their_rules = theirs.ruling.as_ref().map(|ruling| ruling.rules(|c| rename[c as usize]));
        let has_log = self.level().log.is_some() || other.level().log.is_some();
        let differences = [
            (ours.k != theirs.k, "k"),
            (ours.distinct != theirs.distinct, "whether letters are distinct"),
            (has_equal_names, "which letters are equal"),
            (self.is_declared && self.letters.len() > own_sigma, "their alphabets"),
            (other.is_declared && self.letters.len() > rename.len(), "their alphabets"),
            (own_rules != their_rules, "their models"),
            (their_forbidden != ours.forbidden.iter().cloned().collect(), "their forbidden words"),
            (has_log, "what is possible, once a result is measured against a log"),
        ];
        if let Some((_, what)) = differences.into_iter().find(|(differs, _)| *differs) {
            return Err(CoverageError::Unlike { what });
        }
        self.is_declared |= other.is_declared;
        Ok(rename)
    }
}
