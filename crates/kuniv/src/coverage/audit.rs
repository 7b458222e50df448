//! What each word adds to the coverage of all.

use std::fmt;
use std::hash::Hash;
use std::ops::ControlFlow;

use super::alphabet::Alphabet;
use super::error::{CoverageError, Result};
use super::ledger::Ledger;
use super::memo::Memo;
use super::orderings::Orderings;
use super::result::Coverage;
use super::tally::{OwnedHook, Tally, monitor};
use super::walk::Walker;
use crate::Natural;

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
        tally.ledgers[0].counts_shared = true;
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

    /// As [`Tally::add_with_id`].
    pub fn add_with_id(&mut self, id: &str, word: impl IntoIterator<Item = T>) -> Result<()> {
        self.0.add_with_id(id, word)
    }

    /// Ends the first pass.
    pub fn finish(self) -> Result<Contributions<'a, T>> {
        let Tally { alphabet, ledgers, hook, inspector, .. } = self.0;
        let coverage =
            Coverage::new(alphabet.clone(), ledgers, inspector, monitor(&hook).serial_job())?;
        Ok(Contributions::new(alphabet, coverage, hook))
    }
}

/// For kuniv's own programs.
#[doc(hidden)]
impl<'a> Audit<'a, u32> {
    pub fn as_tally(&mut self) -> &mut Tally<'a, u32> {
        &mut self.0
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
    remembered: Memo<(u64, u64)>,
    words: usize,
}

impl<'a, T: Eq + Hash + Clone> Contributions<'a, T> {
    fn new(alphabet: Alphabet<T>, coverage: Coverage<T>, hook: Option<OwnedHook<'a>>) -> Self {
        let Ledger { rules, set, .. } = &coverage.level().ledger;
        let walker = set.as_ref().map(|set| Walker::new(rules, set.layout));
        Self { alphabet, coverage, hook, walker, remembered: Memo::default(), words: 0 }
    }

    /// Starts the second pass anew, and counts only what `log` covers, as
    /// [`Coverage::against`] does. The audit needs [counts](Orderings::counts).
    pub fn against(self, log: &Coverage<T>) -> Result<Self> {
        self.coverage.level().census()?;
        Ok(Self::new(self.alphabet, self.coverage.against(log)?, self.hook))
    }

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
        let ledger = &self.coverage.level().ledger;
        if self.alphabet.sigma() > ledger.sigma || self.words > ledger.words {
            return Err(CoverageError::WordsChanged);
        }
        if codes.len() < ledger.rules.k {
            return Ok(Contribution::default());
        }
        if let Some((_, arrival)) = ledger.lone_word() {
            let all_if =
                |holds| if holds { self.coverage.covered().clone() } else { Natural::default() };
            let (gain, only) =
                (all_if(arrival.after + 1 == self.words), all_if(arrival.copies == 1));
            return Ok(Contribution { covered: all_if(true), gain, only });
        }
        let (covered, only) = self.count(codes)?;
        let gain = self.coverage.level().ledger.gain(self.words - 1);
        let [covered, gain, only] = [covered, gain, only].map(|count| Natural(count.into()));
        Ok(Contribution { covered, gain, only })
    }

    fn count(&mut self, word: Vec<u32>) -> Result<(u64, u64)> {
        let ledger = &self.coverage.level().ledger;
        let (Some(walker), Some(set), Some(shared)) =
            (&mut self.walker, &ledger.set, &ledger.shared)
        else {
            return Err(CoverageError::WordsChanged);
        };
        let has_log = self.coverage.level().log.is_some();
        self.remembered.of(word, |word| {
            let (mut covered, mut only) = (0, 0);
            let monitor = monitor(&self.hook);
            walker.walk(word, monitor.serial_job(), |number, page| {
                let page = if has_log { page.and(set.page(number)) } else { *page };
                let possible = ledger.rules.sift(shared.layout, number, page);
                covered += possible.count();
                only += possible.without(shared.page(number)).count();
                Ok(())
            })?;
            monitor.serial_job().report(self.words, ledger.words)?;
            Ok((covered, only))
        })
    }
}

impl<T> fmt::Debug for Contributions<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Contributions").field("words", &self.words).finish_non_exhaustive()
    }
}
