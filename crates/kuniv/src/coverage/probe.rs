//! Which other words hold an ordering that is missing.

use std::borrow::Cow;
use std::fmt;
use std::hash::Hash;

use super::error::Result;
use super::ledger::Ledger;
use super::memo::Memo;
use super::result::Coverage;
use super::set::Set;
use super::walk::Walker;
use crate::Numbering;
use crate::base::job::Monitor;

/// Tells of one word after another whether it holds a missing ordering, such as the traces of a
/// log that do something untested. [`Coverage::probe`] makes it.
///
/// ```
/// let tests = kuniv::Orderings::new(2).coverage(["abc".chars()])?;
/// let mut probe = tests.probe()?;
/// assert!(probe.holds_missing(&['c', 'b'])? && !probe.holds_missing(&['a', 'c'])?);
/// # Ok::<(), kuniv::CoverageError>(())
/// ```
pub struct Probe<'a, T> {
    /// The number of a letter is its code.
    codes: Numbering<&'a T>,
    ledger: Cow<'a, Ledger>,
    log: Option<&'a Set>,
    /// There is none over the empty alphabet.
    walker: Option<Walker>,
    answers: Memo<bool>,
}

impl<T: Eq + Hash> Coverage<T> {
    /// Starts a [`Probe`]. Letters must have different names.
    pub fn probe(&self) -> Result<Probe<'_, T>> {
        let (ledger, mut codes) = (self.level().with_set()?, Numbering::default());
        codes.number_all(self.spell(&Vec::from_iter(0..ledger.sigma as u32), &self.places()));
        let log = self.level().log.as_ref().and_then(|log| log.ledger.set.as_ref());
        let walker = ledger.set.as_ref().map(|set| Walker::new(&ledger.rules, set.layout));
        Ok(Probe { codes, ledger, log, walker, answers: Memo::default() })
    }
}

impl<T: Eq + Hash> Probe<'_, T> {
    /// Whether the word holds a possible ordering that is not covered. Letters outside the
    /// alphabet are part of no ordering.
    pub fn holds_missing<'w>(&mut self, word: impl IntoIterator<Item = &'w T>) -> Result<bool>
    where
        T: 'w,
    {
        let (Some(walker), Some(set)) = (&mut self.walker, &self.ledger.set) else {
            return Ok(false);
        };
        let word = word.into_iter().filter_map(|letter| self.codes.find::<T>(letter));
        self.answers.of(word.collect(), |word| {
            let mut is_found = false;
            walker.walk(word, Monitor::default().serial_job(), |number, page| {
                if !is_found {
                    let wanted = self.log.map_or(*page, |log| page.and(log.page(number)));
                    let lacking = wanted.without(set.page(number));
                    is_found = !self.ledger.rules.sift(set.layout, number, lacking).is_empty();
                }
                Ok(())
            })?;
            Ok(is_found)
        })
    }
}

impl<T> fmt::Debug for Probe<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Probe").finish_non_exhaustive()
    }
}
