//! The coverage of a set of words.

use std::cmp::Ordering;
use std::fmt;
use std::hash::Hash;
use std::sync::Arc;

use num_bigint::BigUint;

use super::alphabet::{Alphabet, places};
use super::breaches::{Breach, Breaches, Inspector};
use super::error::Result;
use super::ledger::Ledger;
use super::level::{Level, Listing};
use super::orderings::check;
use super::pairs::{Followers, Pair};
use crate::Natural;
use crate::base::job::Job;

/// Which orderings a set of words covers. [`Orderings`](crate::Orderings) makes it.
///
/// ```
/// let coverage = kuniv::Orderings::new(2).coverage(["aab", "ba"].map(str::chars))?;
/// assert_eq!((coverage.k(), coverage.words(), coverage.alphabet()), (2, 2, &['a', 'b'][..]));
/// assert!(*coverage.covered() == 3 && *coverage.possible() == 4);
/// assert_eq!(coverage.share(), 0.75);
/// # Ok::<(), kuniv::CoverageError>(())
/// ```
#[derive(Clone)]
pub struct Coverage<T> {
    pub(super) letters: Vec<T>,
    /// The code of each of `letters`.
    pub(super) order: Vec<u32>,
    pub(super) is_declared: bool,
    /// That of k alone, or those of all lengths from 1 to k.
    pub(super) levels: Vec<Arc<Level>>,
    pub(super) breaches: Option<Arc<Breaches>>,
}

impl<T> Coverage<T> {
    pub(super) fn level(&self) -> &Level {
        self.levels.last().expect("a result has its own level")
    }

    /// The length of an ordering.
    pub fn k(&self) -> usize {
        self.level().ledger.rules.k
    }

    /// The alphabet: as declared, or else in order of first occurrence until it is
    /// [`sorted`](Self::sorted).
    pub fn alphabet(&self) -> &[T] {
        &self.letters
    }

    /// Whether the alphabet was declared.
    pub fn is_declared(&self) -> bool {
        self.is_declared
    }

    /// The number of words, with every repeat.
    pub fn words(&self) -> usize {
        self.level().ledger.words
    }

    /// The number of words that break a rule, if there is a [model](crate::Orderings::model).
    pub fn invalid(&self) -> Option<usize> {
        self.breaches.as_ref().map(|breaches| breaches.invalid)
    }

    /// The words that break each rule of the model, in its order.
    pub fn breaches(&self) -> &[Breach] {
        self.breaches.as_ref().map_or(&[], |breaches| &breaches.rules)
    }

    /// The number of orderings that obey the constraints. It is 0 only over the empty alphabet,
    /// or [`against`](Self::against) a log that covers nothing.
    pub fn possible(&self) -> &Natural {
        &self.level().possible
    }

    /// The number of possible orderings that some word holds.
    pub fn covered(&self) -> &Natural {
        &self.level().covered
    }

    /// `covered` over `possible`. It is 1 only if nothing is missing, and 0 if nothing is possible.
    pub fn share(&self) -> f64 {
        // Either count may be too large for a float, so each is cut to its leading bits.
        let split = |count: &BigUint| {
            let cut = count.bits().saturating_sub(64);
            (u64::try_from(count >> cut).unwrap_or(u64::MAX) as f64, cut as i32)
        };
        let (covered, covered_cut) = split(&self.level().covered.0);
        let (possible, possible_cut) = split(&self.level().possible.0);
        let share = covered / possible.max(1.0) * 0.5f64.powi(possible_cut - covered_cut);
        if self.level().is_complete() { share } else { share.min(1f64.next_down()) }
    }

    /// The possible orderings that no word holds, lazily, in the alphabet's order.
    ///
    /// ```
    /// let coverage = kuniv::Orderings::new(2).coverage(["ab".chars()])?;
    /// assert!(coverage.missing().map(String::from_iter).eq(["aa", "ba", "bb"]));
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn missing(&self) -> impl Iterator<Item = Vec<&T>> {
        self.spelled(self.level().missing(&self.order))
    }

    /// How coverage grew: pairs of a number of words and the orderings that so many cover, at
    /// the corners of the curve. Of the words that a [`join`](Self::join) added, it may have only
    /// the point after the last.
    ///
    /// ```
    /// let coverage = kuniv::Orderings::new(2).coverage(["ab", "ab", "ab", "ba"].map(str::chars))?;
    /// assert_eq!(coverage.growth(), [(0, 0), (1, 1), (3, 1), (4, 2)].map(|(x, y)| (x, y.into())));
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn growth(&self) -> Vec<(usize, Natural)> {
        let corners = self.level().ledger.growth.iter();
        let mut growth = Vec::from_iter(corners.map(|&(at, count)| (at, Natural(count.into()))));
        if let Some((_, arrival)) = self.level().ledger.lone_word() {
            growth.push((arrival.after, Natural::default()));
            growth.push((arrival.after + 1, self.covered().clone()));
        }
        growth.push((self.words(), self.covered().clone()));
        growth.dedup();
        growth
    }

    /// The state of each pair of letters, whatever k is: a row for each first letter, in the
    /// alphabet's order. There is none for more than 512 letters.
    pub fn pairs(&self) -> Option<Vec<Vec<Pair>>> {
        let Level { ledger: Ledger { rules, followers, sigma, .. }, log, .. } = self.level();
        let pair = |first: u32, second: u32| {
            let is_in = |followers: &Followers| followers.0[first as usize].has(second as usize);
            let is_beside_log = log.as_ref().is_some_and(|log| !is_in(&log.ledger.followers));
            match is_in(followers) {
                _ if is_beside_log || !rules.allow(&[first, second]) => Pair::Impossible,
                true => Pair::Covered,
                false => Pair::Missing,
            }
        };
        let row = |&first: &u32| self.order.iter().map(|&second| pair(first, second)).collect();
        (*sigma <= Followers::MOST_LETTERS).then(|| self.order.iter().map(row).collect())
    }

    /// Puts the alphabet in its natural order, which `missing` and `pairs` follow.
    ///
    /// ```
    /// assert_eq!(kuniv::Orderings::new(1).coverage([[2, 1]])?.sorted().alphabet(), [1, 2]);
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    #[must_use]
    pub fn sorted(self) -> Self
    where
        T: Ord,
    {
        self.sorted_by(T::cmp)
    }

    /// Puts the alphabet in the order of `compare`.
    #[must_use]
    pub fn sorted_by(self, mut compare: impl FnMut(&T, &T) -> Ordering) -> Self {
        let mut coded = Vec::from_iter(self.letters.into_iter().zip(self.order));
        coded.sort_by(|(first, _), (second, _)| compare(first, second));
        let (letters, order) = coded.into_iter().unzip();
        Self { letters, order, ..self }
    }

    /// Renames each letter once. Letters stay apart even if they get equal names, but such a
    /// result cannot be joined.
    ///
    /// ```
    /// let coverage = kuniv::Orderings::new(1).coverage([*b"ab"])?.map(char::from);
    /// assert_eq!(coverage.alphabet(), ['a', 'b']);
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn map<U>(self, rename: impl FnMut(T) -> U) -> Coverage<U> {
        let Self { letters, order, is_declared, levels, breaches } = self;
        Coverage {
            letters: letters.into_iter().map(rename).collect(),
            order,
            is_declared,
            levels,
            breaches,
        }
    }

    /// The coverage of the same words at a smaller or equal `k`, if this one has
    /// [the shorter orderings](crate::Orderings::shorter).
    ///
    /// ```
    /// let triples = kuniv::Orderings::new(3).shorter(true).coverage(["abc".chars()])?;
    /// assert_eq!(*triples.at(2).unwrap().covered(), 3);
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn at(&self, k: usize) -> Option<Self>
    where
        T: Clone,
    {
        let last = self.levels.iter().position(|level| level.ledger.rules.k == k)?;
        Some(Self { levels: self.levels[..=last].to_vec(), ..self.clone() })
    }

    /// For kuniv's own programs, which measure each k apart. `longer` is of the same words and
    /// question, with k one higher, and gets this result for its shorter orderings.
    #[doc(hidden)]
    #[must_use]
    pub fn below(mut self, mut longer: Self) -> Self {
        assert!(self.levels.len() + 1 == longer.k() && self.order == longer.order);
        self.levels.extend(longer.levels.pop());
        self
    }

    pub(super) fn places(&self) -> Vec<usize> {
        places(&self.order)
    }

    pub(super) fn spell(&self, codes: &[u32], places: &[usize]) -> Vec<&T> {
        codes.iter().map(|&code| &self.letters[places[code as usize]]).collect()
    }

    pub(super) fn spelled<'a>(&'a self, list: Listing<'a>) -> impl Iterator<Item = Vec<&'a T>> {
        let places = self.places();
        list.map(move |codes| self.spell(&codes, &places))
    }
}

impl<T: Eq + Hash + Clone> Coverage<T> {
    /// `ledgers` are for the lengths from k down.
    pub(super) fn new(
        alphabet: Alphabet<T>,
        ledgers: Vec<Ledger>,
        inspector: Option<Inspector>,
        job: Job<'_>,
    ) -> Result<Self> {
        check(&alphabet, &ledgers[0].rules)?;
        let job = job.part(1.0 / ledgers.len() as f64);
        let levels = Level::stack(ledgers.into_iter().map(|mut ledger| {
            ledger.grow(alphabet.sigma());
            Level::settle(ledger, job)
        }))?;
        let Alphabet { letters, order, is_declared, .. } = alphabet;
        let breaches = inspector.map(|inspector| Arc::new(inspector.breaches));
        Ok(Self { letters, order, is_declared, levels, breaches })
    }
}

impl<T> fmt::Debug for Coverage<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Coverage")
            .field("k", &self.k())
            .field("words", &self.words())
            .field("possible", self.possible())
            .field("covered", self.covered())
            .finish_non_exhaustive()
    }
}
