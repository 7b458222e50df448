//! The question that coverage and suites start from.

use std::hash::Hash;

use super::alphabet::Alphabet;
use super::constraints::Constraints;
use super::error::{CoverageError, Result};
use crate::Model;

/// The orderings that matter: the words of length k over an alphabet, perhaps with constraints.
///
/// A set of words *covers* an ordering if it is a subsequence of at least one of them.
///
/// ```
/// use kuniv::Orderings;
///
/// let log = [["open", "read", "close"], ["open", "close", "read"]];
/// let coverage = Orderings::new(2).distinct(true).coverage(log)?;
/// assert_eq!(coverage.share(), 4.0 / 6.0);
/// assert_eq!(coverage.missing().next().unwrap(), [&"read", &"open"]);
/// # Ok::<(), kuniv::CoverageError>(())
/// ```
///
/// # Limit
///
/// Two words or more may have up to 2³⁶ orderings, before the forbidden ones are taken out.
/// Memory follows the orderings that are covered. One word alone has no such limit.
#[derive(Clone, Debug)]
pub struct Orderings<T> {
    k: usize,
    distinct: bool,
    forbidden: Vec<Vec<T>>,
    model: Option<Model<T>>,
    alphabet: Option<Vec<T>>,
    has_rule_letters: bool,
    pub(super) has_counts: bool,
    pub(super) has_shorter: bool,
}

impl<T> Orderings<T> {
    /// All words of length `k` over the letters of the input.
    ///
    /// ```
    /// assert_eq!(*kuniv::Orderings::new(3).coverage(["ab".chars()])?.possible(), 8);
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn new(k: usize) -> Self {
        Self {
            k,
            distinct: false,
            forbidden: Vec::new(),
            model: None,
            alphabet: None,
            has_rule_letters: false,
            has_counts: false,
            has_shorter: false,
        }
    }

    /// Whether orderings, and new tests, repeat no letter, as in a sequence covering array.
    ///
    /// ```
    /// let orderings = kuniv::Orderings::new(2).distinct(true);
    /// assert_eq!(*orderings.coverage(["abc".chars()])?.possible(), 6);
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    #[must_use]
    pub fn distinct(self, distinct: bool) -> Self {
        Self { distinct, ..self }
    }

    /// Leaves out the orderings that hold `word` as a subsequence. No new test holds it either.
    ///
    /// ```
    /// let orderings = kuniv::Orderings::new(3).forbid("ba".chars());
    /// assert_eq!(*orderings.coverage(["ab".chars()])?.possible(), 4);
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    #[must_use]
    pub fn forbid(mut self, word: impl IntoIterator<Item = T>) -> Self {
        self.forbidden.push(word.into_iter().collect());
        self
    }

    /// Declares the alphabet, in the order given. Other letters of the input are then blanks,
    /// which are part of no ordering.
    ///
    /// ```
    /// let orderings = kuniv::Orderings::new(1).alphabet("ACGT".chars());
    /// assert_eq!(orderings.coverage(["GNA".chars()])?.share(), 0.5);
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    #[must_use]
    pub fn alphabet(self, letters: impl IntoIterator<Item = T>) -> Self {
        Self { alphabet: Some(letters.into_iter().collect()), ..self }
    }

    /// Puts the letters of forbidden words in an alphabet that is not declared, as a model's are.
    #[doc(hidden)]
    #[must_use]
    pub fn with_rule_letters(self) -> Self {
        Self { has_rule_letters: true, ..self }
    }

    /// Whether a coverage also [counts](crate::Coverage::counts) the words that hold each
    /// ordering, and remembers a few. That takes some tens of bytes for each covered ordering, and
    /// one word alone then has the same limit as many.
    #[must_use]
    pub fn counts(self, has_counts: bool) -> Self {
        Self { has_counts, ..self }
    }

    /// Whether a coverage also has the orderings of [each smaller k](crate::Coverage::at), which
    /// tell the missing ones that are [minimal](crate::Coverage::minimal). It does without them
    /// if they are past the limit, as they are for any k above 36.
    #[must_use]
    pub fn shorter(self, has_shorter: bool) -> Self {
        Self { has_shorter, ..self }
    }
}

impl<T: Eq + Hash + Clone> Orderings<T> {
    /// Leaves only the orderings that a valid word of `model` holds; with
    /// [`distinct`](Self::distinct), one that repeats no letter. Every new test is valid. Words
    /// that are [invalid](crate::Coverage::invalid) still cover what they hold. Several models add up.
    ///
    /// The model's letters come first in an alphabet that is not declared. One that is must have them.
    ///
    /// ```
    /// use kuniv::{Model, Orderings};
    ///
    /// let edges = [(0, Some('o'), 1), (1, Some('r'), 1), (1, Some('c'), 2)];
    /// let file = Model::machine(0, edges, |&state| state == 2)?;
    /// let coverage = Orderings::new(2).model(file).coverage(["orc".chars()])?;
    /// assert!(coverage.missing().map(String::from_iter).eq(["rr"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn model(self, model: Model<T>) -> Self {
        Self { model: Some(self.model.unwrap_or_default() & model), ..self }
    }

    pub(crate) fn coded(&self) -> (Alphabet<T>, Constraints) {
        let mut alphabet = Alphabet::new(self.alphabet.as_deref());
        let model = self.model.as_ref().map(|model| {
            alphabet.encode(model.letters().iter().cloned(), &mut Vec::new());
            model.map(|letter| alphabet.reserve(letter))
        });
        let code = |word: &Vec<T>| word.iter().map(|letter| alphabet.reserve(letter)).collect();
        let forbidden: Vec<Vec<u32>> = self.forbidden.iter().map(code).collect();
        if model.is_some() || self.has_rule_letters {
            alphabet.encode(self.forbidden.concat(), &mut Vec::new());
        }
        let Some(model) = model else {
            return (alphabet, Constraints::new(self.k, self.distinct, forbidden));
        };
        (
            alphabet,
            Constraints::under(
                self.k,
                self.distinct,
                forbidden.into_iter().fold(model, Model::forbid),
            ),
        )
    }
}

/// Checks a question once its alphabet is final.
pub(crate) fn check<T: Eq + Hash + Clone>(
    alphabet: &Alphabet<T>,
    rules: &Constraints,
) -> Result<()> {
    if rules.k == 0 {
        return Err(CoverageError::ZeroK);
    }
    let mut own_letters = rules.ruling.iter().flat_map(|ruling| ruling.model.letters());
    if let Some(letter) = own_letters.position(|&code| !alphabet.has(code)) {
        return Err(CoverageError::UndeclaredLetter { letter });
    }
    for (word, letters) in rules.forbidden.iter().enumerate() {
        if let Some(position) = letters.iter().position(|&code| !alphabet.has(code)) {
            return Err(CoverageError::UnknownLetter { word, position });
        }
    }
    Ok(())
}
