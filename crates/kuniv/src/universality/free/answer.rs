//! The questions about a free alphabet, and their answers.

use super::projection::Means;
use super::search::Choice;
use crate::base::error::Result;
use crate::base::job::{Job, Monitor};
use crate::{Natural, Nearest, Solver, Target};

/// The answer of [`Solver::free_distance`].
///
/// ```
/// # use kuniv::{Ops, Word};
/// let word = Word::from_chars("bananan");
/// let free = word.by(Ops::Edit).free_distance(3)?;
/// assert_eq!((free.distance, free.kept), (1.into(), vec![&'a', &'n']));
/// # Ok::<(), kuniv::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FreeDistance<'a, T> {
    /// The fewest edits.
    pub distance: Natural,
    /// The letters of a nearest word, in the alphabet's order.
    pub kept: Vec<&'a T>,
}

/// The answer of [`Solver::free_nearest`].
///
/// ```
/// # use kuniv::{Ops, Word};
/// let word = Word::from_chars("bananan");
/// let free = word.by(Ops::Edit).free_nearest(3)?;
/// assert_eq!(String::from_iter(free.nearest.letters()), "ananan");
/// # Ok::<(), kuniv::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FreeNearest<'a, T> {
    /// A nearest word and its edits.
    pub nearest: Nearest<'a, T>,
    /// Its letters, in the alphabet's order.
    pub kept: Vec<&'a T>,
}

impl<'a, T> Solver<'a, T> {
    /// The fewest edits after which the word reaches the target over its own letters, whichever
    /// of the alphabet's those are. Blanks count for nothing and may stay.
    ///
    /// A word that has letters has an index of at least 1 over them, so index 0 deletes them all.
    ///
    /// ```
    /// # use kuniv::{Ops, Word};
    /// let word = Word::from_chars("bananan");
    /// assert_eq!(word.by(Ops::Edit).distance(3)?, 2);
    /// assert_eq!(word.by(Ops::Edit).free_distance(3)?.distance, 1);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Unsatisfiable` if no such edits exist. `TooHard` for more than 128 letters, or if a bound
    /// leaves too many of their subsets to try; that never happens up to 12 letters, nor up to 20
    /// in a word of 2,048.
    pub fn free_distance(&self, target: impl Into<Target>) -> Result<FreeDistance<'a, T>> {
        let monitor = Monitor::new(self.hook);
        let choice = self.choose(target.into(), monitor.job(self.threads))?;
        Ok(FreeDistance { kept: self.kept(&choice), distance: choice.distance })
    }

    /// A word that reaches the target over its own letters with the fewest edits, and those
    /// edits. It fails as [`free_distance`](Self::free_distance) does.
    ///
    /// ```
    /// # use kuniv::{Ops, Word};
    /// let word = Word::from_chars("aabca");
    /// assert_eq!(word.by(Ops::Substitute).free_nearest(5)?.nearest.cigar(), "2=2X1=");
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn free_nearest(&self, target: impl Into<Target>) -> Result<FreeNearest<'a, T>> {
        let monitor = Monitor::new(self.hook);
        let job = monitor.job(self.threads);
        let choice = self.choose(target.into(), job.part(0.6))?;
        let kept = self.kept(&choice);
        Ok(FreeNearest { nearest: Nearest::new(self.word, choice.script(job.part(0.4))?), kept })
    }

    fn choose(&self, target: Target, job: Job<'_>) -> Result<Choice<'a>> {
        let means =
            Means { ops: self.planner.ops, algorithm: self.algorithm, threads: self.threads };
        Choice::new(self.word.coded(), target, means, job)
    }

    fn kept(&self, choice: &Choice<'_>) -> Vec<&'a T> {
        choice.kept().iter().map(|&code| &self.word.spelling[code]).collect()
    }
}
