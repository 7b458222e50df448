//! Coverage of words that come one at a time.

use std::fmt;
use std::hash::Hash;
use std::ops::ControlFlow;

use super::alphabet::Alphabet;
use super::breaches::Inspector;
use super::error::Result;
use super::ledger::Ledger;
use super::orderings::{Orderings, check};
use super::result::Coverage;
use crate::base::job::{Hook, Monitor};

/// Even two letters are past the limit at a larger k.
const MOST_LEVELS: usize = 36;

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
    /// Those for the lengths from k down.
    pub(super) ledgers: Vec<Ledger>,
    pub(super) hook: Option<OwnedHook<'a>>,
    pub(super) inspector: Option<Inspector>,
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
        let shortest = if self.has_shorter && rules.k <= MOST_LEVELS { 1 } else { rules.k };
        let lengths = (shortest.min(rules.k)..=rules.k).rev();
        let mut ledgers = Vec::from_iter(lengths.map(|k| Ledger::new(rules.with_k(k))));
        if self.has_counts {
            ledgers.iter_mut().for_each(Ledger::take_census);
        }
        Tally {
            alphabet,
            ledgers,
            hook: None,
            inspector: rules.ruling.map(Inspector::new),
            codes: Vec::new(),
        }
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
        self.add_codes(None)
    }

    /// Adds a word with an id, by which [counts](Coverage::counts) name it.
    pub fn add_with_id(&mut self, id: &str, word: impl IntoIterator<Item = T>) -> Result<()> {
        self.alphabet.encode(word, &mut self.codes);
        self.add_codes(Some(id))
    }

    fn add_codes(&mut self, id: Option<&str>) -> Result<()> {
        // An alphabet that may still grow is checked at the end, when its size can be told.
        if self.alphabet.is_declared {
            let own = &self.ledgers[0];
            check(&self.alphabet, &own.rules)?;
            if own.needs_set() {
                own.rules.check_limit(self.alphabet.sigma())?;
            }
        }
        if let Some(inspector) = &mut self.inspector {
            inspector.add(&self.codes, self.ledgers[0].words, id)?;
        }
        let monitor = monitor(&self.hook);
        let job = monitor.serial_job().part(1.0 / self.ledgers.len() as f64);
        self.ledgers.iter_mut().try_for_each(|ledger| {
            ledger.grow(self.alphabet.sigma());
            ledger.add_with_id(&self.codes, id, job)
        })
    }

    /// The coverage of all the words.
    pub fn finish(self) -> Result<Coverage<T>> {
        Coverage::new(self.alphabet, self.ledgers, self.inspector, monitor(&self.hook).serial_job())
    }
}

/// For kuniv's own programs, whose letters are numbered from 0 as they are read.
#[doc(hidden)]
impl Tally<'_, u32> {
    pub fn add_numbered(&mut self, id: Option<&str>, word: &[u32]) -> Result<()> {
        self.alphabet.encode_numbers(word, &mut self.codes);
        self.add_codes(id)
    }

    /// Puts letters in an alphabet that is not declared, though no word may have them.
    pub fn add_letters(&mut self, letters: &[u32]) {
        self.alphabet.encode_numbers(letters, &mut self.codes);
    }
}

impl<T> fmt::Debug for Tally<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tally").field("words", &self.ledgers[0].words).finish_non_exhaustive()
    }
}
