//! Which letters come before which, whatever k is: the map in a picture of coverage.

use super::set::{PAGE_BITS, Page};

/// What is known of one letter before another, not necessarily next to it.
///
/// ```
/// use kuniv::{Orderings, Pair};
///
/// let coverage = Orderings::new(2).distinct(true).coverage(["ab".chars()])?;
/// assert_eq!(coverage.pairs().unwrap()[1], [Pair::Missing, Pair::Impossible]);
/// # Ok::<(), kuniv::CoverageError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pair {
    /// Some word holds the pair.
    Covered,
    /// No word holds it.
    Missing,
    /// The constraints rule it out, or the log lacks it that the words are measured against.
    Impossible,
}

/// For each letter, those that come after it in some word.
#[derive(Clone, Debug, Default)]
pub(crate) struct Followers(pub(crate) Vec<Page>);

impl Followers {
    /// No picture has room for more letters, and a row of this many is one page.
    pub(crate) const MOST_LETTERS: usize = PAGE_BITS;

    /// Makes room for `sigma` letters, or gives up for good if they are too many.
    pub(crate) fn grow(&mut self, sigma: usize) {
        self.0.resize(if sigma <= Self::MOST_LETTERS { sigma } else { 0 }, Page::EMPTY);
    }

    pub(crate) fn add(&mut self, word: &[u32]) {
        let mut later = Page::EMPTY;
        if !self.0.is_empty() {
            for &letter in word.iter().rev() {
                self.0[letter as usize].add(&later);
                later.set(letter as usize);
            }
        }
    }

    pub(crate) fn unite(&mut self, other: &Self, rename: &[u32]) {
        for (first, later) in other.0.iter().enumerate() {
            later.places().for_each(|second| self.add(&[rename[first], rename[second]]));
        }
    }
}
