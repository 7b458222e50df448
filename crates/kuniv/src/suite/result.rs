//! A suite of tests.

use super::omission::Omission;
use crate::Natural;

/// Tests that the coverage engine has found complete. Their number comes from a search, so a
/// smaller suite may exist unless [`is_least`](Self::is_least) says otherwise.
///
/// ```
/// let suite = kuniv::Orderings::new(2).distinct(true).alphabet(1..=5).search().make()?;
/// assert_eq!((suite.tests.len(), suite.lower_bound), (2, 2));
/// assert!(suite.is_least() && suite.tests[0].gain == 10);
/// # Ok::<(), kuniv::CoverageError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suite<T> {
    /// The new tests, or the selected ones.
    pub tests: Vec<Test<T>>,
    /// No suite has fewer tests than this.
    pub lower_bound: usize,
    /// The steps that the search took. That effort and the same seed give this suite again.
    pub steps: u64,
    /// Whether the progress hook ended the search early.
    pub was_stopped: bool,
    /// A letter that forbidden words kept out of a new test of distinct letters, if there is one.
    pub omission: Option<Omission<T>>,
}

impl<T> Suite<T> {
    /// Whether the number of tests meets the lower bound.
    pub fn is_least(&self) -> bool {
        self.tests.len() == self.lower_bound
    }
}

/// One test of a [`Suite`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Test<T> {
    /// Its letters. A selected test keeps its blanks.
    pub word: Vec<T>,
    /// The possible orderings that it holds and no test before it does, new or existing.
    pub gain: Natural,
    /// For a selected test, its place among the given words, from 0.
    pub source: Option<usize>,
}
