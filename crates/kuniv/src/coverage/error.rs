//! What can go wrong with coverage and suites.

use crate::base::error::{Cancelled, is_granted};

pub(crate) type Result<T> = std::result::Result<T, CoverageError>;

/// Why there is no [`Coverage`](crate::Coverage), or no suite.
///
/// ```
/// use kuniv::{CoverageError, Orderings};
///
/// let words = ["abc", "cba"].map(|word| word.chars().cycle().take(99));
/// let error = Orderings::new(40).coverage(words);
/// assert!(matches!(error, Err(CoverageError::TooManyOrderings { largest_k: 22, .. })));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CoverageError {
    /// Orderings of no letters were asked for.
    #[error("k must be 1 or more")]
    ZeroK,
    /// A suite was asked for, and no letters were given.
    #[error("the alphabet has no letters")]
    NoLetters,
    /// No k letters of the alphabet are distinct.
    #[error("k = {k} needs {k} distinct letters, and the alphabet has {alphabet_size}")]
    #[non_exhaustive]
    TooFewLetters {
        /// The length of an ordering.
        k: usize,
        /// The number of letters.
        alphabet_size: usize,
    },
    /// No valid word holds an ordering.
    #[error("the rules leave no ordering of length {k} possible")]
    #[non_exhaustive]
    NothingPossible {
        /// The length of an ordering.
        k: usize,
    },
    /// A forbidden word has a letter that the alphabet lacks.
    #[error("letter {} of forbidden word {} is not in the alphabet", .position + 1, .word + 1)]
    #[non_exhaustive]
    UnknownLetter {
        /// Which forbidden word it is, from 0.
        word: usize,
        /// The letter's place in that word, from 0.
        position: usize,
    },
    /// A model has a letter that the declared alphabet lacks.
    #[error("letter {} of the model is not in the alphabet", .letter + 1)]
    #[non_exhaustive]
    UndeclaredLetter {
        /// Its place among the model's [letters](crate::Model::letters), from 0. Those of words
        /// that are [forbidden](crate::Orderings::forbid) beside the model come after them.
        letter: usize,
    },
    /// A model's automaton, or that of its orderings, is past the limit.
    #[error(
        "the model is too large to tell what is possible: it needs more than 2^21 states or 256 MB; \
         give fewer rules, or try a smaller k"
    )]
    TooManyStates,
    /// Tests of this length are too short to hold an ordering.
    #[error("a test of length {length} cannot hold an ordering of length {k}")]
    #[non_exhaustive]
    TooShort {
        /// The length of an ordering.
        k: usize,
        /// The most letters that a test may have.
        length: usize,
    },
    /// The shortest valid word that holds some missing ordering is longer than a test may be.
    #[error(
        "valid tests of length {length} cannot hold every ordering; the least length that can is {least}"
    )]
    #[non_exhaustive]
    TooShortForModel {
        /// The most letters that a test may have.
        length: usize,
        /// The least that would do.
        least: usize,
    },
    /// There are more than 2³⁶ orderings, and not just one word.
    #[error(
        "k = {k} over an alphabet of {alphabet_size} is past the limit of 2^36 orderings; \
         k = {largest_k} would fit"
    )]
    #[non_exhaustive]
    TooManyOrderings {
        /// The length of an ordering.
        k: usize,
        /// The number of letters.
        alphabet_size: usize,
        /// The largest k within the limit.
        largest_k: usize,
    },
    /// The number of orderings has more than about ten million digits.
    #[error("the number of orderings has over ten million digits; k = {largest_k} would fit")]
    #[non_exhaustive]
    TooManyDigits {
        /// The largest k within the limit.
        largest_k: usize,
    },
    /// Distinct letters or forbidden words split the count into too many cases.
    #[error(
        "at k = {k}, distinct letters or forbidden words leave too many cases to count; \
         try a smaller k or fewer constraints"
    )]
    #[non_exhaustive]
    TooManyCases {
        /// The length of an ordering.
        k: usize,
    },
    /// Two results that answer different questions were joined.
    #[error("these results cannot be joined: they differ in {what}")]
    #[non_exhaustive]
    Unlike {
        /// What differs, in words.
        what: &'static str,
    },
    /// A result was asked for something that it was not told to keep.
    #[error("this result was measured without its {what}")]
    #[non_exhaustive]
    NotKept {
        /// What is lacking, in words.
        what: &'static str,
    },
    /// The bytes are not those of a result over this alphabet.
    #[error("this is not a saved coverage result: {why}")]
    #[non_exhaustive]
    Unreadable {
        /// What is wrong, in words.
        why: &'static str,
    },
    /// The second pass of an [`Audit`](crate::Audit) had a word that the first did not.
    #[error("the words changed between the two passes over them")]
    WordsChanged,
    /// The system would not grant the working memory.
    #[error("not enough memory: this needs about {} MB more", .bytes.div_ceil(1_000_000))]
    #[non_exhaustive]
    OutOfMemory {
        /// The memory that was asked for.
        bytes: usize,
    },
    /// The progress hook asked to stop.
    #[error("cancelled")]
    Cancelled,
}

impl From<Cancelled> for CoverageError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// Checks that `bytes` more could be had, to give an error where Rust would abort. It is for the
/// few tables that a short question can make huge.
pub(crate) fn make_room(bytes: usize) -> Result<()> {
    if is_granted(bytes) { Ok(()) } else { Err(CoverageError::OutOfMemory { bytes }) }
}
