//! What each word adds to the coverage of all.

use std::fmt;
use std::hash::Hash;
use std::ops::ControlFlow;

use foldhash::HashMap;

use super::alphabet::Alphabet;
use super::error::{CoverageError, Result};
use super::ledger::Ledger;
use super::orderings::Orderings;
use super::result::Coverage;
use super::tally::{OwnedHook, Tally, monitor};
use super::walk::Walker;
use crate::Natural;

/// The most letters in the words whose counts are remembered.
const MOST_REMEMBERED: usize = 1 << 20;

/// The possible orderings of one word among others.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Contribution {
    /// Those that it holds.
    pub covered: Natural,
    /// Those that no word before it holds.
    pub gain: Natural,
    /// Those that no other word holds.
    pub only: Natural,
}

/// The first of two passes that find each word's [`Contribution`]. Neither keeps the words.
///
/// ```
/// let words = ["abc", "cab"];
/// let mut audit = kuniv::Orderings::new(2).audit();
/// words.iter().try_for_each(|word| audit.add(word.chars()))?;
///
/// let each: Vec<_> = audit.finish()?.of(words.map(str::chars)).collect::<Result<_, _>>()?;
/// assert!(each[0].covered == 3 && each[0].gain == 3 && each[0].only == 2);
/// assert!(each[1].gain == 2);
/// # Ok::<(), kuniv::CoverageError>(())
/// ```
#[derive(Debug)]
pub struct Audit<'a, T>(Tally<'a, T>);

impl<T: Eq + Hash + Clone> Orderings<T> {
    /// Starts an [`Audit`], which tells what each word adds.
    pub fn audit<'a>(&self) -> Audit<'a, T> {
        let mut tally = self.tally();
        tally.ledger.counts_shared = true;
        Audit(tally)
    }
}

impl<'a, T: Eq + Hash + Clone> Audit<'a, T> {
    /// As [`Tally::progress`], for both passes.
    #[must_use]
    pub fn progress(self, hook: impl Fn(f64) -> ControlFlow<()> + Send + Sync + 'a) -> Self {
        Self(self.0.progress(hook))
    }

    /// Adds a word.
    pub fn add(&mut self, word: impl IntoIterator<Item = T>) -> Result<()> {
        self.0.add(word)
    }

    /// Ends the first pass.
    pub fn finish(self) -> Result<Contributions<'a, T>> {
        let Tally { alphabet, ledger, hook, .. } = self.0;
        let coverage = Coverage::new(alphabet.clone(), ledger, monitor(&hook).serial_job())?;
        let Ledger { rules, set, .. } = &coverage.ledger;
        let walker = set.as_ref().map(|set| Walker::new(rules, set.layout));
        let remembered = HashMap::default();
        Ok(Contributions { alphabet, coverage, hook, walker, remembered, size: 0, words: 0 })
    }
}

/// The second pass of an [`Audit`], which takes the same words in the same order.
pub struct Contributions<'a, T> {
    alphabet: Alphabet<T>,
    coverage: Coverage<T>,
    hook: Option<OwnedHook<'a>>,
    /// There is none for one word alone.
    walker: Option<Walker>,
    /// How many orderings some words hold, and how many they alone do.
    remembered: HashMap<Vec<u32>, (u64, u64)>,
    size: usize,
    words: usize,
}

impl<T: Eq + Hash + Clone> Contributions<'_, T> {
    /// The coverage of all the words.
    pub fn coverage(&self) -> &Coverage<T> {
        &self.coverage
    }

    /// The contributions of the words, one by one.
    pub fn of(
        &mut self,
        words: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> impl Iterator<Item = Result<Contribution>> {
        words.into_iter().map(|word| self.next(word))
    }

    /// The contribution of the next word.
    pub fn next(&mut self, word: impl IntoIterator<Item = T>) -> Result<Contribution> {
        let mut codes = Vec::new();
        self.alphabet.encode(word, &mut codes);
        self.words += 1;
        if self.alphabet.sigma() > self.coverage.ledger.sigma
            || self.words > self.coverage.ledger.words
        {
            return Err(CoverageError::WordsChanged);
        }
        if codes.len() < self.coverage.ledger.rules.k {
            return Ok(Contribution::default());
        }
        if let Some((_, arrival)) = self.coverage.ledger.lone_word() {
            let all_if =
                |holds| if holds { self.coverage.covered().clone() } else { Natural::default() };
            let (gain, only) =
                (all_if(arrival.after + 1 == self.words), all_if(!arrival.is_repeated));
            return Ok(Contribution { covered: all_if(true), gain, only });
        }
        let (covered, only) = self.count(codes)?;
        let gain = self.coverage.ledger.gain(self.words - 1);
        let [covered, gain, only] = [covered, gain, only].map(|count| Natural(count.into()));
        Ok(Contribution { covered, gain, only })
    }

    fn count(&mut self, word: Vec<u32>) -> Result<(u64, u64)> {
        if let Some(&counts) = self.remembered.get(&word) {
            return Ok(counts);
        }
        let (Some(walker), Some(shared)) = (&mut self.walker, &self.coverage.ledger.shared) else {
            return Err(CoverageError::WordsChanged);
        };
        let (mut covered, mut only) = (0, 0);
        let monitor = monitor(&self.hook);
        walker.walk(&word, monitor.serial_job(), |number, page| {
            let possible = self.coverage.ledger.rules.sift(shared.layout, number, *page);
            covered += possible.count();
            only += possible.without(shared.page(number)).count();
            Ok(())
        })?;
        monitor.serial_job().report(self.words, self.coverage.ledger.words)?;
        if self.size >= MOST_REMEMBERED {
            self.remembered.clear();
            self.size = 0;
        }
        self.size += word.len() + 16;
        self.remembered.insert(word, (covered, only));
        Ok((covered, only))
    }
}

impl<T> fmt::Debug for Contributions<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Contributions").field("words", &self.words).finish_non_exhaustive()
    }
}
