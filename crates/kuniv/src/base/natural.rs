//! Whole numbers of any size.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;

/// A whole number of any size: an insertion target or distance, or a count of subsequences.
///
/// ```
/// use kuniv::{Natural, Ops, Word};
///
/// let k: Natural = "1000000000000000000000000000000".parse()?;
/// let distance = Word::from_chars("ab").by(Ops::Insert).distance(k)?;
/// assert_eq!(distance.to_string(), "1999999999999999999999999999998");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// It compares and calculates with its own kind, and with a `usize` on the right. As for `usize`,
/// a difference below 0 or a division by 0 panics.
///
/// ```
/// let coverage = kuniv::Orderings::new(2).coverage(["abc".chars()])?;
/// assert!(coverage.covered() > 2 && coverage.covered() - 1 == 2);
/// assert_eq!(coverage.possible() - coverage.covered(), 6);
/// # Ok::<(), kuniv::CoverageError>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Natural(pub(crate) BigUint);

impl Natural {
    /// The number as a `usize`, if it fits.
    ///
    /// ```
    /// assert_eq!(kuniv::Natural::from(7).to_usize(), Some(7));
    /// ```
    pub fn to_usize(&self) -> Option<usize> {
        usize::try_from(&self.0).ok()
    }

    /// The number with these bytes, least significant first.
    ///
    /// ```
    /// assert_eq!(kuniv::Natural::from_le_bytes(&[1, 2]), 513);
    /// ```
    pub fn from_le_bytes(bytes: &[u8]) -> Self {
        Self(BigUint::from_bytes_le(bytes))
    }

    /// The number's bytes, least significant first, for other big-integer types.
    ///
    /// ```
    /// assert_eq!(kuniv::Natural::from(513).to_le_bytes(), [1, 2]);
    /// ```
    pub fn to_le_bytes(&self) -> Vec<u8> {
        self.0.to_bytes_le()
    }

    pub(crate) fn saturating_usize(&self) -> usize {
        self.to_usize().unwrap_or(usize::MAX)
    }
}

// The only integer conversion, so that a literal needs no type.
impl From<usize> for Natural {
    fn from(number: usize) -> Self {
        Self(number.into())
    }
}

impl fmt::Display for Natural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_usize() {
            Some(small) => small.fmt(f),
            None => self.0.fmt(f),
        }
    }
}

impl fmt::Debug for Natural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Text that is not a whole number in decimal digits.
///
/// ```
/// assert!("-1".parse::<kuniv::Natural>().is_err());
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected a whole number, 0 or more, in decimal digits")]
#[non_exhaustive]
pub struct ParseNaturalError;

impl FromStr for Natural {
    type Err = ParseNaturalError;

    fn from_str(digits: &str) -> Result<Self, Self::Err> {
        digits.parse().map(Self).map_err(|_| ParseNaturalError)
    }
}
