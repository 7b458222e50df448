//! The front of the engines.

use std::fmt;
use std::ops::ControlFlow;

use super::planner::{Change, Planner};
use crate::base::curve::Curve;
use crate::base::error::{Result, make_room};
use crate::base::job::{Hook, Job, Monitor, Threads};
use crate::word::script::{Op, Script};
use crate::{Algorithm, Natural, Nearest, Ops, Profile, Reach, Span, Target, Word};

/// Answers questions about editing one word. [`Word::by`] makes it.
///
/// ```
/// use kuniv::{Ops, Word};
///
/// let word = Word::from_chars("bananaban");
/// let solver = word.by(Ops::Edit);
/// assert_eq!(solver.distance(0)?, 2);
/// assert_eq!(solver.distance(4)?, 3);
/// # Ok::<(), kuniv::Error>(())
/// ```
///
/// # Errors
///
/// Every question can fail with `TooLong`, `OutOfMemory` or `Cancelled`, and one that names a
/// target with `Unreachable`: see [`Error`](crate::Error).
pub struct Solver<'a, T> {
    pub(crate) word: &'a Word<T>,
    pub(crate) planner: Planner,
    pub(crate) algorithm: Algorithm,
    pub(crate) threads: Threads,
    pub(crate) hook: Option<Hook<'a>>,
}

impl<T> Word<T> {
    /// A [`Solver`] for this word that edits it by `ops`.
    ///
    /// ```
    /// use kuniv::{Ops, Word};
    ///
    /// assert_eq!(Word::from_chars("aabb").by(Ops::Substitute).distance(2)?, 2);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn by(&self, ops: Ops) -> Solver<'_, T> {
        Solver::new(self, ops)
    }
}

impl<'a, T> Solver<'a, T> {
    fn new(word: &'a Word<T>, ops: Ops) -> Self {
        let planner = Planner { ops, len: word.len(), sigma: word.sigma, index: word.index() };
        Self { word, planner, algorithm: Algorithm::Auto, threads: Threads::ALL, hook: None }
    }

    /// Chooses the algorithms.
    ///
    /// ```
    /// # use kuniv::{Algorithm, Ops, Word};
    /// let word = Word::from_chars("abab");
    /// assert_eq!(word.by(Ops::Delete).algorithm(Algorithm::Paper).distance(1)?, 1);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    #[must_use]
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Whether a long word may use a thread for each core, as it does by default, or only the
    /// caller's. Answers do not depend on this.
    ///
    /// ```
    /// # use kuniv::{Ops, Word};
    /// assert_eq!(Word::from_chars("abab").by(Ops::Edit).parallel(false).distance(1)?, 1);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    #[must_use]
    pub fn parallel(self, parallel: bool) -> Self {
        Self { threads: if parallel { Threads::ALL } else { Threads::ONE }, ..self }
    }

    /// The most threads that a long word may use, the caller's among them; 0 means one for each
    /// core. Answers do not depend on this.
    ///
    /// ```
    /// # use kuniv::{Ops, Word};
    /// assert_eq!(Word::from_chars("abab").by(Ops::Edit).threads(8).distance(1)?, 1);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Threads(threads), ..self }
    }

    /// Calls `hook` often, from any thread, with an estimate of the share of the work that is
    /// done, from 0 to 1. If it breaks, the question ends with `Error::Cancelled`.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use kuniv::{Error, Ops, Word};
    ///
    /// let word = Word::from_chars(&"abcacb".repeat(10_000));
    /// let solver = word.by(Ops::Delete).progress(&|_done| ControlFlow::Break(()));
    /// assert_eq!(solver.distance(5), Err(Error::Cancelled));
    /// ```
    #[must_use]
    pub fn progress(self, hook: &'a (dyn Fn(f64) -> ControlFlow<()> + Sync)) -> Self {
        Self { hook: Some(hook), ..self }
    }

    /// The fewest edits that reach the target.
    ///
    /// ```
    /// # use kuniv::{Ops, Word};
    /// assert_eq!(Word::from_chars("ababaa").by(Ops::Insert).distance(3)?, 1);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn distance(&self, target: impl Into<Target>) -> Result<Natural> {
        let monitor = Monitor::new(self.hook);
        let job = monitor.job(self.threads);
        self.planner.distance(target.into(), |change, ks: &[usize]| self.curve(change, ks, job))
    }

    /// A word that reaches the target with the fewest edits, and those edits.
    ///
    /// ```
    /// # use kuniv::{Ops, Word};
    /// let word = Word::from_chars("bananaban");
    /// let nearest = word.by(Ops::Delete).nearest(0)?;
    /// assert_eq!(nearest.letters().collect::<String>(), "ananaan");
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn nearest(&self, target: impl Into<Target>) -> Result<Nearest<'a, T>> {
        let Some((change, k)) = self.planner.pose(target.into())? else {
            return Ok(Nearest::new(self.word, Script::new(Op::Insert)));
        };
        let op = match change {
            _ if self.planner.ops == Ops::Substitute => Op::Substitute,
            Change::Lower => Op::Delete,
            _ => Op::Insert,
        };
        if op == Op::Insert {
            // The result has at least kσ letters, and a vector of edits may double as it grows.
            make_room(Natural(&k.0 * self.word.sigma), 16)?;
        }
        let monitor = Monitor::new(self.hook);
        let k = k.saturating_usize();
        let job = monitor.job(self.threads);
        let script = self.algorithm.script(self.word.coded(), change, op, k, job);
        Ok(Nearest::new(self.word, script?))
    }

    /// The distance to each index of a span, far faster than one by one.
    ///
    /// ```
    /// # use kuniv::{Ops, Span, Word};
    /// let word = Word::from_chars("bananaban");
    /// let profile = word.by(Ops::Insert).profile(Span::all().to(6))?;
    /// assert!(profile.iter().map(|(_, distance)| distance.unwrap()).eq([0, 1, 3, 6, 9]));
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn profile(&self, span: Span) -> Result<Profile> {
        let monitor = Monitor::new(self.hook);
        let job = monitor.job(self.threads);
        let (first, last) = span.ends(self.planner);
        let share = self.shares(first, last);
        Profile::new(self.planner, span, |change, ks: &[usize]| {
            self.curve(change, ks, job.part(share(change)))
        })
    }

    /// The lowest and highest index that at most `budget` edits reach.
    ///
    /// ```
    /// # use kuniv::{Ops, Word};
    /// assert_eq!(Word::from_chars("bananaban").by(Ops::Insert).reach(5)?.highest, 4);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn reach(&self, budget: impl Into<Natural>) -> Result<Reach> {
        let monitor = Monitor::new(self.hook);
        let job = monitor.job(self.threads);
        let budget = budget.into();
        let index = self.planner.index;
        let share = self.shares(0, index.saturating_add(budget.saturating_usize()));
        let distances = |change, ks: &[usize]| self.curve(change, ks, job.part(share(change)));
        let furthest = |change, edits| {
            let job = job.part(share(change));
            self.algorithm.furthest(self.word.coded(), change, index, edits, job)
        };
        self.planner.reach(budget, distances, furthest)
    }

    /// The share of the work that each change takes, for the indexes from `first` to `last`.
    fn shares(&self, first: usize, last: usize) -> impl Fn(Change) -> f64 + use<T> {
        let Planner { ops, index, len, .. } = self.planner;
        let last = last.min(self.planner.highest().unwrap_or(len));
        let lowering = match (self.algorithm, ops) {
            _ if first.max(self.planner.lowest()) >= index => 0.0,
            _ if last <= index => 1.0,
            // The paper's time is in proportion to k.
            (Algorithm::Paper, _) => index as f64 / (index + last) as f64,
            (_, Ops::Substitute) => 0.6,
            _ => 0.95,
        };
        move |change| if change == Change::Lower { lowering } else { 1.0 - lowering }
    }

    fn curve(&self, change: Change, ks: &[usize], job: Job<'_>) -> Result<Curve> {
        self.algorithm.distances(self.word.coded(), change, ks, job)
    }
}

impl<T> fmt::Debug for Solver<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver")
            .field("ops", &self.planner.ops)
            .field("algorithm", &self.algorithm)
            .finish_non_exhaustive()
    }
}
