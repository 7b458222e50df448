//! Coverage of words that come one at a time.

use std::fmt;
use std::hash::Hash;
use std::ops::ControlFlow;

use super::alphabet::Alphabet;
use super::error::Result;
use super::ledger::Ledger;
use super::orderings::{Orderings, check};
use super::result::Coverage;
use crate::base::job::{Hook, Monitor};

pub(super) type OwnedHook<'a> = Box<dyn Fn(f64) -> ControlFlow<()> + Send + Sync + 'a>;

pub(super) fn monitor<'a>(hook: &'a Option<OwnedHook<'_>>) -> Monitor<'a> {
    Monitor::new(hook.as_deref().map(|hook| hook as Hook<'_>))
}

/// Measures the coverage of a stream of words. Its memory follows the orderings, and not the
/// number of words. After an error it is of no further use.
///
/// ```
/// let mut tally = kuniv::Orderings::new(2).tally();
/// for line in "abc\ncab".lines() {
///     tally.add(line.chars())?;
/// }
/// assert_eq!(*tally.finish()?.covered(), 5);
/// # Ok::<(), kuniv::CoverageError>(())
/// ```
pub struct Tally<'a, T> {
    pub(super) alphabet: Alphabet<T>,
    pub(super) ledger: Ledger,
    pub(super) hook: Option<OwnedHook<'a>>,
    codes: Vec<u32>,
}

impl<T: Eq + Hash + Clone> Orderings<T> {
    /// Which of these orderings the words cover.
    ///
    /// ```
    /// let coverage = kuniv::Orderings::new(2).coverage(["abc", "cab"].map(str::chars))?;
    /// assert!(*coverage.covered() == 5 && *coverage.possible() == 9);
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn coverage(
        &self,
        words: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> Result<Coverage<T>> {
        let mut tally = self.tally();
        words.into_iter().try_for_each(|word| tally.add(word))?;
        tally.finish()
    }

    /// Starts a [`Tally`], which takes words one at a time.
    pub fn tally<'a>(&self) -> Tally<'a, T> {
        let (alphabet, rules) = self.coded();
        Tally { alphabet, ledger: Ledger::new(rules), hook: None, codes: Vec::new() }
    }
}

impl<'a, T: Eq + Hash + Clone> Tally<'a, T> {
    /// Calls `hook` often during long work, with the share of the present call that is done, from
    /// 0 to 1. Words are worked on in batches, so most calls of `add` do none. If the hook breaks,
    /// the call ends with `CoverageError::Cancelled`.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// let mut tally = kuniv::Orderings::new(2).tally().progress(|_done| ControlFlow::Break(()));
    /// tally.add("ab".chars())?;
    /// assert_eq!(tally.finish().unwrap_err(), kuniv::CoverageError::Cancelled);
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    #[must_use]
    pub fn progress(self, hook: impl Fn(f64) -> ControlFlow<()> + Send + Sync + 'a) -> Self {
        Self { hook: Some(Box::new(hook)), ..self }
    }

    /// Adds a word.
    pub fn add(&mut self, word: impl IntoIterator<Item = T>) -> Result<()> {
        self.alphabet.encode(word, &mut self.codes);
        self.ledger.grow(self.alphabet.sigma());
        // An alphabet that may still grow is checked at the end, when its size can be told.
        if self.alphabet.is_declared {
            check(&self.alphabet, &self.ledger.rules)?;
            if self.ledger.needs_set() {
                self.ledger.rules.check_limit(self.alphabet.sigma())?;
            }
        }
        self.ledger.add(&self.codes, monitor(&self.hook).serial_job())
    }

    /// The coverage of all the words.
    pub fn finish(self) -> Result<Coverage<T>> {
        Coverage::new(self.alphabet, self.ledger, monitor(&self.hook).serial_job())
    }
}

impl<T> fmt::Debug for Tally<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tally").field("words", &self.ledger.words).finish_non_exhaustive()
    }
}
