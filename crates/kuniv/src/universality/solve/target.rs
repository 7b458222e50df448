//! The index to reach.

use crate::Natural;

/// The indexes to reach. A plain number means exactly that index.
///
/// ```
/// use kuniv::{Ops, Target, Word};
///
/// let word = Word::from_chars("abab");
/// assert_eq!(word.by(Ops::Edit).distance(1)?, 1);
/// assert_eq!(word.by(Ops::Edit).distance(Target::at_least(1))?, 0);
/// # Ok::<(), kuniv::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    k: Natural,
    higher_will_do: bool,
    lower_will_do: bool,
}

impl Target {
    /// Index `k` or more: a k-universal word.
    ///
    /// ```
    /// # use kuniv::{Ops, Target, Word};
    /// assert_eq!(Word::from_chars("abab").by(Ops::Insert).distance(Target::at_least(3))?, 2);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn at_least(k: impl Into<Natural>) -> Self {
        Self { k: k.into(), higher_will_do: true, lower_will_do: false }
    }

    /// Index `k` or less.
    ///
    /// ```
    /// # use kuniv::{Ops, Target, Word};
    /// assert_eq!(Word::from_chars("abab").by(Ops::Delete).distance(Target::at_most(3))?, 0);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn at_most(k: impl Into<Natural>) -> Self {
        Self { k: k.into(), higher_will_do: false, lower_will_do: true }
    }

    /// The lowest acceptable index, and the highest if there is one.
    pub(crate) fn bounds(self) -> (Natural, Option<Natural>) {
        let lowest = if self.lower_will_do { Natural::default() } else { self.k.clone() };
        (lowest, (!self.higher_will_do).then_some(self.k))
    }

    /// The acceptable index nearest to `index`. One edit moves the index by at most 1, so a
    /// cheapest script stops there.
    pub(crate) fn nearest_to(self, index: usize) -> Natural {
        let index = Natural::from(index);
        let will_do = if index > self.k { self.higher_will_do } else { self.lower_will_do };
        if will_do { index } else { self.k }
    }
}

impl From<Natural> for Target {
    fn from(k: Natural) -> Self {
        Self { k, higher_will_do: false, lower_will_do: false }
    }
}

impl From<usize> for Target {
    fn from(k: usize) -> Self {
        Natural::from(k).into()
    }
}
