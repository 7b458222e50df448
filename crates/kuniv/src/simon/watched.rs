//! Progress and cancellation for the questions about one word's subsequences.

use std::fmt;
use std::hash::Hash;
use std::ops::ControlFlow;

use super::circular::{self, Circular};
use super::compare::{self, Difference};
use super::{absent, normal_form};
use crate::base::error::Result;
use crate::base::job::{Hook, Monitor};
use crate::{Natural, Word};

/// A word whose long questions report their progress. [`Word::progress`] makes it.
///
/// Each method answers as the word's own does, or fails with `Error::Cancelled`.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let word = kuniv::Word::from_chars("abc");
/// assert_eq!(word.progress(&|_done| ControlFlow::Continue(())).count_absent()?, 6);
/// # Ok::<(), kuniv::Error>(())
/// ```
pub struct Watched<'a, 'hook, T> {
    word: &'a Word<T>,
    hook: Hook<'hook>,
}

impl<T> Word<T> {
    /// Has the next question call `hook` often, with the share of the work that is done, from 0
    /// to 1. If the hook breaks, the question ends with `Error::Cancelled`. For questions about
    /// edits there is [`Solver::progress`](crate::Solver::progress).
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use kuniv::{Error, Word};
    ///
    /// let word = Word::from_chars(&"abcacb".repeat(10_000));
    /// let form = word.progress(&|_done| ControlFlow::Break(())).normal_form(5);
    /// assert_eq!(form, Err(Error::Cancelled));
    /// ```
    pub fn progress<'hook>(
        &self,
        hook: &'hook (dyn Fn(f64) -> ControlFlow<()> + Sync),
    ) -> Watched<'_, 'hook, T> {
        Watched { word: self, hook }
    }
}

impl<'a, T> Watched<'a, '_, T> {
    /// As [`Word::compare`].
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// let word = kuniv::Word::from_chars("abba");
    /// assert_eq!(word.progress(&|_| ControlFlow::Continue(())).compare(&word)?, None);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn compare(&self, other: &'a Word<T>) -> Result<Option<Difference<&'a T>>>
    where
        T: Eq + Hash,
    {
        compare::difference(self.word, other, self.monitor().serial_job())
    }

    /// As [`Word::normal_form`].
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// let word = kuniv::Word::from_chars("baa");
    /// assert_eq!(word.progress(&|_| ControlFlow::Continue(())).normal_form(1)?, [&'a', &'b']);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn normal_form(&self, k: usize) -> Result<Vec<&'a T>> {
        normal_form::spelled(self.word, k, self.monitor().serial_job())
    }

    /// As [`Word::count_absent`].
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// let word = kuniv::Word::from_chars("aba");
    /// assert_eq!(word.progress(&|_| ControlFlow::Continue(())).count_absent()?, 1);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn count_absent(&self) -> Result<Natural> {
        absent::count(self.word.coded(), self.monitor().serial_job())
    }

    /// As [`Word::circular_index`].
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// let word = kuniv::Word::from_chars("aabb");
    /// assert_eq!(word.progress(&|_| ControlFlow::Continue(())).circular_index()?.index, 2);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn circular_index(&self) -> Result<Circular> {
        circular::best(self.word.coded(), self.monitor().serial_job())
    }

    fn monitor(&self) -> Monitor<'_> {
        Monitor::new(Some(self.hook))
    }
}

impl<T> fmt::Debug for Watched<'_, '_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Watched").finish_non_exhaustive()
    }
}
