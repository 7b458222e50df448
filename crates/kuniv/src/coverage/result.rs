//! The coverage of a set of words.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt;
use std::hash::Hash;

use num_bigint::BigUint;

use super::alphabet::{Alphabet, places};
use super::error::{CoverageError, Result};
use super::ledger::{Counts, Ledger};
use super::missing::{SetCursor, WordCursor};
use super::orderings::check;
use super::pairs::{Followers, Pair};
use crate::base::job::{Job, Monitor};
use crate::{Natural, Numbering};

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
    letters: Vec<T>,
    /// The code of each of `letters`.
    pub(super) order: Vec<u32>,
    is_declared: bool,
    pub(super) ledger: Ledger,
    possible: Natural,
    covered: Natural,
}

impl<T> Coverage<T> {
    pub(super) fn settle(
        letters: Vec<T>,
        order: Vec<u32>,
        is_declared: bool,
        mut ledger: Ledger,
        job: Job<'_>,
    ) -> Result<Self> {
        let Counts { possible, covered } = ledger.settle(job)?;
        let (possible, covered) = (Natural(possible), Natural(covered));
        Ok(Self { letters, order, is_declared, ledger, possible, covered })
    }

    /// The length of an ordering.
    pub fn k(&self) -> usize {
        self.ledger.rules.k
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
        self.ledger.words
    }

    /// The number of orderings that obey the constraints. It is 0 only over the empty alphabet.
    pub fn possible(&self) -> &Natural {
        &self.possible
    }

    /// The number of possible orderings that some word holds.
    pub fn covered(&self) -> &Natural {
        &self.covered
    }

    /// `covered` over `possible`. It is 1 only if nothing is missing, and 0 if nothing is possible.
    pub fn share(&self) -> f64 {
        // Either count may be too large for a float, so each is cut to its leading bits.
        let split = |count: &BigUint| {
            let cut = count.bits().saturating_sub(64);
            (u64::try_from(count >> cut).unwrap_or(u64::MAX) as f64, cut as i32)
        };
        let (covered, covered_cut) = split(&self.covered.0);
        let (possible, possible_cut) = split(&self.possible.0);
        let share = covered / possible.max(1.0) * 0.5f64.powi(possible_cut - covered_cut);
        if self.covered == self.possible { share } else { share.min(1f64.next_down()) }
    }

    /// The possible orderings that no word holds, lazily, in the alphabet's order.
    ///
    /// ```
    /// let coverage = kuniv::Orderings::new(2).coverage(["ab".chars()])?;
    /// assert!(coverage.missing().map(String::from_iter).eq(["aa", "ba", "bb"]));
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn missing(&self) -> impl Iterator<Item = Vec<&T>> {
        let (ledger, places) = (&self.ledger, places(&self.order));
        let lone_word = ledger.lone_word().map_or(&[][..], |(word, _)| word);
        let mut in_set = SetCursor::new(self.order.clone());
        let mut in_word = WordCursor::new(&ledger.rules, self.order.clone(), lone_word);
        let all = std::iter::from_fn(move || {
            let codes = match &ledger.set {
                Some(set) => in_set.next(&ledger.rules, set),
                None => in_word.next(&ledger.rules),
            };
            Some(self.spell(codes?, &places))
        });
        // Knowing their number saves the search for one more.
        all.take(Natural(&self.possible.0 - &self.covered.0).saturating_usize())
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
        let corners = self.ledger.growth.iter();
        let mut growth = Vec::from_iter(corners.map(|&(at, count)| (at, Natural(count.into()))));
        if let Some((_, arrival)) = self.ledger.lone_word() {
            growth.push((arrival.after, Natural::default()));
            growth.push((arrival.after + 1, self.covered.clone()));
        }
        growth.push((self.words(), self.covered.clone()));
        growth.dedup();
        growth
    }

    /// The state of each pair of letters, whatever k is: a row for each first letter, in the
    /// alphabet's order. There is none for more than 512 letters.
    pub fn pairs(&self) -> Option<Vec<Vec<Pair>>> {
        let Ledger { rules, followers, sigma, .. } = &self.ledger;
        let pair = |first: u32, second: u32| match followers.0[first as usize].has(second as usize)
        {
            _ if !rules.allow(&[first, second]) => Pair::Impossible,
            true => Pair::Covered,
            false => Pair::Missing,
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
        let Self { letters, order, is_declared, ledger, possible, covered } = self;
        let letters = letters.into_iter().map(rename).collect();
        Coverage { letters, order, is_declared, ledger, possible, covered }
    }

    fn spell(&self, codes: &[u32], places: &[usize]) -> Vec<&T> {
        codes.iter().map(|&code| &self.letters[places[code as usize]]).collect()
    }
}

impl<T: Eq + Hash + Clone> Coverage<T> {
    pub(super) fn new(alphabet: Alphabet<T>, mut ledger: Ledger, job: Job<'_>) -> Result<Self> {
        check(&alphabet, &ledger.rules)?;
        ledger.grow(alphabet.sigma());
        Self::settle(alphabet.letters, alphabet.order, alphabet.is_declared, ledger, job)
    }

    /// The coverage of the words of both, exactly as if they had been read together.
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
        let Self { letters, mut order, is_declared, mut ledger, .. } = self;
        let own_sigma = letters.len();
        let mut places = Numbering::default();
        places.number_all(letters);
        let has_equal_names = places.letters().len() < own_sigma;
        let mut rename = vec![0; other.order.len()];
        for (letter, &old) in other.letters.iter().zip(&other.order) {
            let place = places.number_borrowed(letter);
            order.extend((place as usize == order.len()).then_some(place));
            rename[old as usize] = order[place as usize];
        }
        let letters = places.into_letters();

        let (ours, theirs) = (&ledger.rules, &other.ledger.rules);
        let renamed = |word: &Vec<u32>| word.iter().map(|&code| rename[code as usize]).collect();
        let their_forbidden: BTreeSet<Vec<u32>> = theirs.forbidden.iter().map(renamed).collect();
        let has_equal_names = has_equal_names || BTreeSet::from_iter(&rename).len() < rename.len();
        let differences = [
            (ours.k != theirs.k, "k"),
            (ours.distinct != theirs.distinct, "whether letters are distinct"),
            (has_equal_names, "which letters are equal"),
            (is_declared && letters.len() > own_sigma, "their alphabets"),
            (other.is_declared && letters.len() > rename.len(), "their alphabets"),
            (their_forbidden != ours.forbidden.iter().cloned().collect(), "their forbidden words"),
        ];
        if let Some((_, what)) = differences.into_iter().find(|(differs, _)| *differs) {
            return Err(CoverageError::Unlike { what });
        }

        let monitor = Monitor::default();
        ledger.grow(letters.len());
        ledger.unite(&other.ledger, &rename, monitor.serial_job())?;
        Self::settle(letters, order, is_declared || other.is_declared, ledger, monitor.serial_job())
    }
}

impl<T> fmt::Debug for Coverage<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Coverage")
            .field("k", &self.k())
            .field("words", &self.words())
            .field("possible", &self.possible)
            .field("covered", &self.covered)
            .finish_non_exhaustive()
    }
}
