//! What can go wrong.

use std::fmt;

use crate::{Natural, Ops};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Keeps positions in 32 bits, and a price times a count in 63.
pub(crate) const MAX_LEN: usize = 2_000_000_000;

/// Why a question has no answer.
///
/// ```
/// use kuniv::{Error, Ops, Word};
///
/// let error = Word::from_chars("abab").by(Ops::Delete).distance(3).unwrap_err();
/// assert!(matches!(error, Error::Unreachable(_)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No number of the allowed edits reaches the index.
    #[error(transparent)]
    Unreachable(Unreachable),
    /// The word, or the nearest word, is longer than [`Word::MAX_LEN`](crate::Word::MAX_LEN).
    #[error("this needs a word of {length} letters in memory, and the limit is {MAX_LEN}")]
    #[non_exhaustive]
    TooLong {
        /// The length that was needed.
        length: Natural,
    },
    /// The system would not grant the working memory.
    #[error("not enough memory: this needs about {} MB more", .bytes.div_ceil(1_000_000))]
    #[non_exhaustive]
    OutOfMemory {
        /// The memory that was asked for.
        bytes: usize,
    },
    /// The [progress hook](crate::Solver::progress) asked to stop.
    #[error("cancelled")]
    Cancelled,
    /// No number of the allowed edits makes the word valid in the [`Model`](crate::Model), or reaches the index
    /// over any choice of letters.
    #[error("{reason}")]
    #[non_exhaustive]
    Unsatisfiable {
        /// What stands in the way.
        reason: String,
    },
    /// An exact answer would take more work than a question may. The problem behind it can take
    /// exponential time, and no bound is given in the answer's place.
    #[error("too hard to answer exactly: {cause}")]
    #[non_exhaustive]
    TooHard {
        /// The limit that was passed.
        cause: String,
    },
    /// [`Model::exactly`](crate::Model::exactly) got no word, or words of different lengths.
    #[error("an exact spectrum needs one or more words, all of the same length")]
    UnevenWords,
}

/// A progress hook asked to stop.
pub(crate) struct Cancelled;

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// The indexes that were in reach, when the target was not.
///
/// ```
/// use kuniv::{Error, Ops, Word};
///
/// let word = Word::from_chars("bananaban");
/// let Err(Error::Unreachable(why)) = word.by(Ops::Substitute).distance(4) else { panic!() };
/// assert_eq!((why.lowest, why.highest), (0, Some(3)));
/// assert_eq!(why.to_string(), "at most 3 by substitution: 9 letters, alphabet of 3");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unreachable {
    /// The lowest index in reach.
    pub lowest: usize,
    /// The highest index in reach, if there is a highest.
    pub highest: Option<usize>,
    pub(crate) too_high: bool,
    pub(crate) ops: Ops,
    pub(crate) len: usize,
    pub(crate) sigma: usize,
}

impl fmt::Display for Unreachable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { lowest, len, sigma, .. } = self;
        let highest = self.highest.unwrap_or_default();
        let letters = if *len == 1 { "letter" } else { "letters" };
        match (self.ops, self.too_high) {
            _ if *sigma == 0 => write!(f, "at most 0: the alphabet is empty"),
            (Ops::Substitute, true) => {
                write!(f, "at most {highest} by substitution: {len} {letters}, alphabet of {sigma}")
            }
            (Ops::Substitute, false) => {
                write!(f, "at least {lowest} by substitution: the alphabet has no other letter")
            }
            (_, true) => {
                write!(f, "at most {highest} by deletion: deleting never raises the index")
            }
            (_, false) => {
                write!(f, "at least {lowest} by insertion: inserting never lowers the index")
            }
        }
    }
}

impl std::error::Error for Unreachable {}

/// Refuses work on `length` letters, at `bytes_each`, that could not finish. Asking the
/// allocator first turns an abort half-way into an error at once.
pub(crate) fn make_room(length: impl Into<Natural>, bytes_each: usize) -> Result<()> {
    let length = length.into();
    let Some(len) = length.to_usize().filter(|&len| len <= MAX_LEN) else {
        return Err(Error::TooLong { length });
    };
    let bytes = len.saturating_mul(bytes_each);
    if is_granted(bytes) { Ok(()) } else { Err(Error::OutOfMemory { bytes }) }
}

/// kuniv's own programs let only requests for whole pages fail, and handle all others themselves.
#[repr(align(4096))]
struct Page {
    _bytes: [u8; 4096],
}

/// Whether `bytes` more could be had. Memory that is never touched costs no time.
pub(crate) fn is_granted(bytes: usize) -> bool {
    let (mut trial, pages) = (Vec::<Page>::new(), bytes.div_ceil(size_of::<Page>()));
    let is_granted = bytes < 1 << 20 || trial.try_reserve_exact(pages).is_ok();
    std::hint::black_box(trial);
    is_granted
}
