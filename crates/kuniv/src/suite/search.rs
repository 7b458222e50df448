//! The front of the searches for a suite.

use std::fmt;
use std::hash::Hash;
use std::ops::ControlFlow;

use num_bigint::BigUint;

use super::budget::{Budget, SearchProgress};
use super::make::new_tests;
use super::omission::first_omission;
use super::random::Random;
use super::result::{Suite, Test};
use super::select::{Candidates, select};
use crate::base::job::{Hook, Job, Monitor, Threads};
use crate::coverage::alphabet::{Alphabet, places};
use crate::coverage::error::{CoverageError, Result};
use crate::coverage::ledger::{Counts, Ledger};
use crate::coverage::orderings::check;
use crate::{Natural, Numbering, Orderings};

/// Looks for few tests that cover some [`Orderings`]. [`Orderings::search`] makes it.
///
/// The same question, seed and effort give the same suite on any machine, and on any number
/// of threads.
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
    threads: Threads,
    hook: Option<Hook<'a, SearchProgress>>,
}

impl<T> Orderings<T> {
    /// A [`SuiteSearch`] for tests that cover these orderings.
    pub fn search(&self) -> SuiteSearch<'_, T> {
        SuiteSearch {
            orderings: self,
            length: None,
            seed: 0,
            effort: None,
            threads: Threads::ALL,
            hook: None,
        }
    }
}

impl<'a, T> SuiteSearch<'a, T> {
    /// The most letters that a new test may have. A test of distinct letters has all that this
    /// and the forbidden words leave room for. If a model needs more for some ordering, the search
    /// fails with [`TooShortForModel`](CoverageError::TooShortForModel), which tells how many.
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

    /// The most threads to use. The default, 0, is one for each core.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Threads(threads), ..self }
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

    fn budget(&self) -> Budget<'a> {
        Budget::new(self.hook, self.effort, self.threads)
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

    /// New tests that cover what the `existing` ones do not. Under a model each is a valid word,
    /// and of suites with as many tests the search prefers the one with fewer letters.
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
        if let Some(length) =
            self.length.filter(|&length| length < rules.k && rules.modelled().is_none())
        {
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

        let (mut random, mut budget) = (Random::new(self.seed), self.budget());
        let (order, length) = (&alphabet.order, self.length.unwrap_or(usize::MAX));
        let words = new_tests(&mut ledger, &counts, order, length, &mut random, &mut budget, job)?;
        let is_valid = |word: &Vec<u32>| word.len() <= length && ledger.rules.is_valid(word);
        assert!(words.iter().all(is_valid), "a new test breaks a rule");
        let omission = first_omission(&ledger.rules, order, length, &words);
        let (gains, covered) = add_tests(&mut ledger, &counts, &words)?;
        assert!(covered == counts.possible, "the suite is not complete");

        let places = places(order);
        let letter = |&code: &u32| alphabet.letters[places[code as usize]].clone();
        let test = |(word, gain): (&Vec<u32>, _)| Test {
            word: word.iter().map(letter).collect(),
            gain,
            source: None,
        };
        let tests = words.iter().zip(gains).map(test).collect();
        Ok(Suite { omission: omission.map(|found| found.map(letter)), ..suite(tests, &budget) })
    }

    /// A few of the words, in their order, that cover all that the words cover. They are taken
    /// as they are, whatever their length. Words that break a [model](Orderings::model) are left out.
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
        self.complete_from(None::<Vec<T>>, words)
    }

    /// [`select`](Self::select) for only those orderings that the `existing` tests lack.
    ///
    /// ```
    /// let log = ["ab", "abc", "ca"].map(str::chars);
    /// let suite = kuniv::Orderings::new(2).search().complete_from(["abc".chars()], log)?;
    /// assert!(suite.tests.iter().map(|test| test.source).eq([Some(2)]));
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn complete_from(
        &self,
        existing: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
        words: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> Result<Suite<T>> {
        let hook = self.early_hook();
        let (monitor, unwatched) = (Monitor::new(Some(&hook)), Monitor::default());
        let (job, last_job) = (monitor.serial_job(), unwatched.serial_job());
        let (mut alphabet, rules) = self.orderings.coded();
        let (mut different, mut codes) = (Numbering::default(), Vec::new());
        for word in existing {
            alphabet.encode(word, &mut codes);
            different.number_borrowed(&codes[..]);
        }
        let (existing, mut originals) = (different.letters().len(), Vec::new());
        for (source, word) in words.into_iter().enumerate() {
            let word = Vec::from_iter(word);
            alphabet.encode(word.iter().cloned(), &mut codes);
            job.report(0, 1)?;
            if codes.len() >= rules.k
                && different.find(&codes[..]).is_none()
                && !rules.is_broken_by(&codes)?
            {
                different.number(codes.clone());
                originals.push((source, word));
            }
        }
        let words: Vec<Vec<u32>> = different.into_letters();
        let mut ledger = Ledger::new(rules);
        ledger.grow(alphabet.sigma());
        if words.len() > 1 && ledger.rules.k > 0 {
            ledger.rules.check_limit(ledger.sigma)?;
        }
        words[..existing].iter().try_for_each(|word| ledger.add(word, job))?;
        let counts = settle(&alphabet, &mut ledger, job)?;

        let (mut random, mut budget) = (Random::new(self.seed), self.budget());
        let picks = if words.len() > 1 {
            let candidates =
                Candidates { rules: &ledger.rules, sigma: ledger.sigma, words: &words, existing };
            select(&candidates, &mut random, &mut budget, [job, last_job])?
        } else {
            // One word needs no set of orderings, so k may be large.
            Vec::from_iter(existing..words.len())
        };
        let picked = Vec::from_iter(picks.iter().map(|&pick| words[pick].clone()));
        let (gains, covered) = add_tests(&mut ledger, &counts, &picked)?;
        let others = (existing..words.len()).filter(|word| picks.binary_search(word).is_err());
        others.into_iter().try_for_each(|word| ledger.add(&words[word], last_job))?;
        assert!(ledger.settle(last_job)?.covered == covered, "the selection is not complete");

        let test = |(pick, gain): (usize, _)| {
            let (source, word) = std::mem::take(&mut originals[pick - existing]);
            Test { word, gain, source: Some(source) }
        };
        let tests =
            Vec::from_iter(picks.into_iter().zip(gains).filter(|(_, gain)| *gain != 0).map(test));
        if words.len() <= 1 {
            budget.progress.lower_bound = tests.len();
        }
        Ok(suite(tests, &budget))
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

/// Has the coverage engine count what each test adds to a settled ledger, and all that it then covers.
fn add_tests(
    ledger: &mut Ledger,
    before: &Counts,
    tests: &[Vec<u32>],
) -> Result<(Vec<Natural>, BigUint)> {
    let (monitor, first) = (Monitor::default(), ledger.words);
    tests.iter().try_for_each(|test| ledger.add(test, monitor.serial_job()))?;
    let covered = ledger.settle(monitor.serial_job())?.covered;
    let gains = match tests {
        [_] => vec![Natural(&covered - &before.covered)],
        _ => (0..tests.len()).map(|at| Natural(ledger.gain(first + at).into())).collect(),
    };
    Ok((gains, covered))
}

fn suite<T>(tests: Vec<Test<T>>, budget: &Budget<'_>) -> Suite<T> {
    let Budget { progress, steps, was_stopped, .. } = *budget;
    Suite { tests, lower_bound: progress.lower_bound, steps, was_stopped, omission: None }
}

impl<T> fmt::Debug for SuiteSearch<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SuiteSearch")
            .field("length", &self.length)
            .field("seed", &self.seed)
            .field("effort", &self.effort)
            .field("threads", &self.threads.0)
            .finish_non_exhaustive()
    }
}
