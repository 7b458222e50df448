//! Targets that are sets of subsequences, and the questions about them.

use std::fmt;
use std::hash::Hash;

use super::engine::Engine;
use super::input::Input;
use crate::base::error::{Error, Result};
use crate::base::job::Monitor;
use crate::model::spectrum::target::Spectrum;
use crate::{Nearest, Numbering, Solver, Word};

/// Conditions on a word's subsequences, as a target for [`Solver::distance_to`] and
/// [`Solver::nearest_to`].
///
/// New letters come from the word's alphabet and from the rules. Blanks count for nothing, unless
/// the rules name them. The rules keep what they learn, so use the same ones for many words.
///
/// ```
/// use kuniv::{Ops, Rules, Word};
///
/// let rules = Rules::new([["open", "close"]], [["close", "read"]]);
/// let trace = Word::new(["open", "close", "read"]);
/// assert_eq!(trace.by(Ops::Edit).distance_to(&rules)?, 1);
/// # Ok::<(), kuniv::Error>(())
/// ```
pub struct Rules<T> {
    letters: Numbering<T>,
    pub(super) engine: Engine,
}

impl<T: Eq + Hash + Clone> Rules<T> {
    fn of(letters: Numbering<T>, spectrum: Spectrum) -> Self {
        Self { engine: Engine::new(spectrum, letters.letters().len()), letters }
    }

    /// A word must hold every `required` word as a subsequence, and no `forbidden` one.
    ///
    /// ```
    /// # use kuniv::{Ops, Rules, Word};
    /// let rules = Rules::new(["2017".chars()], ["2016".chars()]);
    /// assert_eq!(Word::from_chars("20166766").by(Ops::Delete).distance_to(&rules)?, 4);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn new(
        required: impl IntoIterator<Item: IntoIterator<Item = T>>,
        forbidden: impl IntoIterator<Item: IntoIterator<Item = T>>,
    ) -> Self {
        let mut letters = Numbering::default();
        let required = Vec::from_iter(required.into_iter().map(|word| letters.number_all(word)));
        let forbidden = Vec::from_iter(forbidden.into_iter().map(|word| letters.number_all(word)));
        Self::of(letters, Spectrum::Lists { required, forbidden })
    }

    /// A word's subsequences of the common length of `words` must be just these.
    ///
    /// ```
    /// # use kuniv::{Ops, Rules, Word};
    /// let rules = Rules::exactly(["aa", "ab"].map(str::chars))?;
    /// let word = Word::from_chars("ababab");
    /// assert_eq!(String::from_iter(word.by(Ops::Delete).nearest_to(&rules)?.letters()), "aaab");
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `UnevenWords` if there is no word, or two differ in length.
    pub fn exactly(words: impl IntoIterator<Item: IntoIterator<Item = T>>) -> Result<Self> {
        let mut letters = Numbering::default();
        let mut words = Vec::from_iter(words.into_iter().map(|word| letters.number_all(word)));
        let len = words.first().ok_or(Error::UnevenWords)?.len();
        if words.iter().any(|word| word.len() != len) {
            return Err(Error::UnevenWords);
        }
        words.sort_unstable();
        Ok(Self::of(
            letters,
            if len == 0 { Spectrum::anything() } else { Spectrum::Exactly(words) },
        ))
    }

    /// A word must have the same subsequences up to length `k` as `model`: the two are congruent
    /// in Simon's sense.
    ///
    /// ```
    /// # use kuniv::{Ops, Rules, Word};
    /// let rules = Rules::like("aabb".chars(), 2);
    /// assert_eq!(Word::from_chars("aaababbb").by(Ops::Edit).distance_to(&rules)?, 1);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn like(model: impl IntoIterator<Item = T>, k: usize) -> Self {
        let mut letters = Numbering::default();
        let mut model = letters.number_all(model);
        if k == 0 {
            return Self::of(letters, Spectrum::anything());
        }
        // The normal form has the same class and gives fewer states, but the model will do too.
        if let Ok(form) = Word::new(model.iter().copied()).normal_form(k) {
            model = form.into_iter().copied().collect();
        }
        Self::of(letters, Spectrum::Like { k: k.min(model.len() + 1), model })
    }
}

impl<T> Rules<T> {
    /// The letters that the rules name, in order of first occurrence.
    ///
    /// ```
    /// assert_eq!(kuniv::Rules::like("banana".chars(), 2).letters(), ['b', 'a', 'n']);
    /// ```
    pub fn letters(&self) -> &[T] {
        self.letters.letters()
    }
}

impl<T: Eq + Hash> Rules<T> {
    pub(super) fn read<'a>(&self, word: &'a Word<T>) -> Input<'a> {
        let numbers = word.spelling.iter().map(|letter| self.letters.find(letter));
        Input::new(&word.codes, word.sigma, numbers, self.letters().len())
    }
}

impl<T: fmt::Debug> fmt::Debug for Rules<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rules").field("letters", &self.letters()).finish_non_exhaustive()
    }
}

impl<'a, T: Eq + Hash> Solver<'a, T> {
    /// The fewest edits that make the word obey the rules. The choice of
    /// [`algorithm`](Self::algorithm) plays no part.
    ///
    /// ```
    /// # use kuniv::{Ops, Rules, Word};
    /// let rules = Rules::like("abab".chars(), 2);
    /// assert_eq!(Word::from_chars("aabb").by(Ops::Insert).distance_to(&rules)?, 1);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Unsatisfiable` if no such edits exist. The problem is NP-hard, so also `TooHard` if the
    /// rules that matter need more than about two million states.
    pub fn distance_to(&self, rules: &Rules<T>) -> Result<usize> {
        let monitor = Monitor::new(self.hook);
        rules.engine.distance(&rules.read(self.word), self.planner.ops, monitor.job(self.threads))
    }

    /// A word that obeys the rules with the fewest edits, and those edits. It fails as
    /// [`distance_to`](Self::distance_to) does.
    ///
    /// ```
    /// # use kuniv::{Ops, Rules, Word};
    /// let rules = Rules::new(["cat".chars()], ["r".chars()]);
    /// let word = Word::from_chars("arm");
    /// assert_eq!(word.by(Ops::Edit).nearest_to(&rules)?.cigar(), "1I1=1X1=");
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn nearest_to(&self, rules: &'a Rules<T>) -> Result<Nearest<'a, T>> {
        let monitor = Monitor::new(self.hook);
        let job = monitor.job(self.threads);
        let script = rules.engine.script(&rules.read(self.word), self.planner.ops, job)?;
        Ok(Nearest::with_letters(self.word, rules.letters(), script))
    }
}
