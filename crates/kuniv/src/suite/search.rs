//! The front of the searches for a suite.

use std::fmt;
use std::hash::Hash;
use std::ops::ControlFlow;

use foldhash::HashSet;

use super::budget::{Budget, SearchProgress};
use super::make::new_tests;
use super::random::Random;
use super::result::{Suite, Test};
use super::select::select;
use crate::base::job::{Hook, Job, Monitor};
use crate::coverage::alphabet::{Alphabet, places};
use crate::coverage::error::{CoverageError, Result};
use crate::coverage::ledger::{Counts, Ledger};
use crate::coverage::orderings::check;
use crate::{Natural, Orderings};

/// Looks for few tests that cover some [`Orderings`]. [`Orderings::search`] makes it.
///
/// The same question, seed and effort give the same suite on any machine.
///
/// ```
/// use kuniv::Orderings;
///
/// let triples = Orderings::new(3).distinct(true).alphabet("abcde".chars());
/// let suite = triples.search().make()?;
/// assert_eq!((suite.tests.len(), suite.lower_bound), (7, 6));
/// assert_eq!(triples.coverage(suite.tests.into_iter().map(|test| test.word))?.share(), 1.0);
/// # Ok::<(), kuniv::CoverageError>(())
/// ```
pub struct SuiteSearch<'a, T> {
    orderings: &'a Orderings<T>,
    length: Option<usize>,
    seed: u64,
    effort: Option<u64>,
    hook: Option<Hook<'a, SearchProgress>>,
}

impl<T> Orderings<T> {
    /// A [`SuiteSearch`] for tests that cover these orderings.
    pub fn search(&self) -> SuiteSearch<'_, T> {
        SuiteSearch { orderings: self, length: None, seed: 0, effort: None, hook: None }
    }
}

impl<'a, T> SuiteSearch<'a, T> {
    /// The most letters that a new test may have. A test of distinct letters has all that this
    /// and the forbidden words leave room for.
    ///
    /// ```
    /// let pairs = kuniv::Orderings::new(2).distinct(true).alphabet(1..=4);
    /// assert!(pairs.search().length(3).make()?.tests.iter().all(|test| test.word.len() == 3));
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    #[must_use]
    pub fn length(self, length: usize) -> Self {
        Self { length: Some(length), ..self }
    }

    /// Fixes the random choices. The default is 0.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The most steps to take after a first complete suite. A step tries to cover one ordering.
    /// The default grows with the question, up to a few seconds' worth: see [`Suite::steps`].
    #[must_use]
    pub fn effort(self, steps: u64) -> Self {
        Self { effort: Some(steps), ..self }
    }

    /// Calls `hook` often. If it breaks once there is a [`best`](SearchProgress::best), the search
    /// ends with that suite, and before then with `CoverageError::Cancelled`.
    ///
    /// ```
    /// use std::ops::ControlFlow::{Break, Continue};
    ///
    /// let triples = kuniv::Orderings::new(3).distinct(true).alphabet(1..=20);
    /// let hook = |now: kuniv::SearchProgress| if now.best.is_some() { Break(()) } else { Continue(()) };
    /// assert!(triples.search().progress(&hook).make()?.was_stopped);
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    #[must_use]
    pub fn progress(self, hook: &'a (dyn Fn(SearchProgress) -> ControlFlow<()> + Sync)) -> Self {
        Self { hook: Some(hook), ..self }
    }

    /// The hook for work that comes before a first complete suite.
    fn early_hook(&self) -> impl Fn(f64) -> ControlFlow<()> + Sync + use<'a, T> {
        let hook = self.hook;
        move |_| hook.map_or(ControlFlow::Continue(()), |hook| hook(SearchProgress::default()))
    }
}

impl<T: Eq + Hash + Clone> SuiteSearch<'_, T> {
    /// Tests that cover all the orderings over the declared alphabet.
    pub fn make(&self) -> Result<Suite<T>> {
        self.complete(None::<Vec<T>>)
    }

    /// New tests that cover what the `existing` ones do not.
    ///
    /// ```
    /// let suite = kuniv::Orderings::new(2).distinct(true).search().complete(["abc".chars()])?;
    /// assert_eq!(suite.tests[0].word, ['c', 'b', 'a']);
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn complete(
        &self,
        existing: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> Result<Suite<T>> {
        let hook = self.early_hook();
        let monitor = Monitor::new(Some(&hook));
        let job = monitor.serial_job();
        let (mut alphabet, rules) = self.orderings.coded();
        if let Some(length) = self.length.filter(|&length| length < rules.k) {
            return Err(CoverageError::TooShort { k: rules.k, length });
        }
        let (mut ledger, mut codes) = (Ledger::new(rules), Vec::new());
        for word in existing {
            alphabet.encode(word, &mut codes);
            ledger.grow(alphabet.sigma());
            ledger.add(&codes, job)?;
        }
        let counts = settle(&alphabet, &mut ledger, job)?;
        if alphabet.sigma() == 0 {
            return Err(CoverageError::NoLetters);
        }

        let (mut random, mut budget) =
            (Random::new(self.seed), Budget::new(self.hook, self.effort));
        let (order, length) = (&alphabet.order, self.length);
        let words = new_tests(&mut ledger, &counts, order, length, &mut random, &mut budget, job)?;
        let is_allowed = |word: &Vec<u32>| {
            ledger.rules.allow(word) && length.is_none_or(|most| word.len() <= most)
        };
        assert!(words.iter().all(is_allowed), "a new test breaks a rule");
        let gains = verify(ledger, counts, &words)?;

        let places = places(order);
        let letter = |&code: &u32| alphabet.letters[places[code as usize]].clone();
        let test = |(word, gain): (&Vec<u32>, _)| Test {
            word: word.iter().map(letter).collect(),
            gain,
            source: None,
        };
        Ok(suite(words.iter().zip(gains).map(test).collect(), &budget))
    }

    /// A few of the words, in their order, that cover all that the words cover. They are taken
    /// as they are, whatever their length.
    ///
    /// ```
    /// let suite = kuniv::Orderings::new(2).search().select(["ab", "abc", "ca"].map(str::chars))?;
    /// assert!(suite.tests.iter().map(|test| test.source).eq([Some(1), Some(2)]));
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn select(
        &self,
        words: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> Result<Suite<T>> {
        let hook = self.early_hook();
        let (monitor, unwatched) = (Monitor::new(Some(&hook)), Monitor::default());
        let job = monitor.serial_job();
        let (mut alphabet, rules) = self.orderings.coded();
        let mut ledger = Ledger::new(rules.clone());
        ledger.counts_shared = true;
        let (mut seen, mut coded, mut originals) = (HashSet::default(), Vec::new(), Vec::new());
        for (source, word) in words.into_iter().enumerate() {
            let (word, mut codes) = (Vec::from_iter(word), Vec::new());
            alphabet.encode(word.iter().cloned(), &mut codes);
            if codes.len() >= rules.k && seen.insert(codes.clone()) {
                ledger.grow(alphabet.sigma());
                ledger.add(&codes, job)?;
                coded.push(codes);
                originals.push((source, word));
            }
        }
        let all = settle(&alphabet, &mut ledger, job)?.covered;

        let (mut random, mut budget) =
            (Random::new(self.seed), Budget::new(self.hook, self.effort));
        let picks = if ledger.set.is_some() {
            select(&ledger, &coded, &mut random, &mut budget, [job, unwatched.serial_job()])?
        } else {
            budget.progress.lower_bound = usize::from(all.bits() > 0);
            vec![0; budget.progress.lower_bound]
        };
        let words = Vec::from_iter(picks.iter().map(|&pick| coded[pick].clone()));
        let mut fresh = Ledger::new(rules);
        fresh.grow(alphabet.sigma());
        let gains = verify(fresh, Counts { possible: all, covered: 0u8.into() }, &words)?;

        let test = |(pick, gain): (usize, _)| {
            let (source, word) = std::mem::take(&mut originals[pick]);
            Test { word, gain, source: Some(source) }
        };
        Ok(suite(picks.into_iter().zip(gains).map(test).collect(), &budget))
    }
}

fn settle<T: Eq + Hash + Clone>(
    alphabet: &Alphabet<T>,
    ledger: &mut Ledger,
    job: Job<'_>,
) -> Result<Counts> {
    check(alphabet, &ledger.rules)?;
    ledger.grow(alphabet.sigma());
    ledger.settle(job)
}

/// Has the coverage engine confirm that the tests take the ledger from `goal.covered` orderings
/// to `goal.possible`, and returns the gain of each.
fn verify(mut ledger: Ledger, goal: Counts, tests: &[Vec<u32>]) -> Result<Vec<Natural>> {
    let (monitor, before) = (Monitor::default(), ledger.words);
    tests.iter().try_for_each(|test| ledger.add(test, monitor.serial_job()))?;
    let covered = ledger.settle(monitor.serial_job())?.covered;
    assert!(covered == goal.possible, "the suite is not complete");
    Ok(match tests {
        [_] => vec![Natural(covered - goal.covered)],
        _ => (0..tests.len()).map(|at| Natural(ledger.gain(before + at).into())).collect(),
    })
}

fn suite<T>(tests: Vec<Test<T>>, budget: &Budget<'_>) -> Suite<T> {
    let Budget { progress, steps, was_stopped, .. } = *budget;
    Suite { tests, lower_bound: progress.lower_bound, steps, was_stopped }
}

impl<T> fmt::Debug for SuiteSearch<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SuiteSearch")
            .field("length", &self.length)
            .field("seed", &self.seed)
            .field("effort", &self.effort)
            .finish_non_exhaustive()
    }
}
