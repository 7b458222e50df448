//! The covered orderings, and the words that hold them.

use super::census::{Census, Holder};
use super::error::Result;
use super::level::ranked;
use super::result::Coverage;

/// A covered ordering, and the words that hold it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Held<'a, T> {
    /// Its letters.
    pub ordering: Vec<&'a T>,
    /// How many words hold it, with every repeat.
    pub words: usize,
    /// Up to five of them. The first is the earliest of all.
    pub holders: Vec<Holder>,
}

impl<T> Coverage<T> {
    /// The covered orderings, in the alphabet's order. They are listed from a set, so one word
    /// alone has the same [limit](crate::Orderings#limit) here as many.
    ///
    /// ```
    /// let coverage = kuniv::Orderings::new(2).coverage(["aba".chars()])?;
    /// assert!(coverage.orderings()?.map(String::from_iter).eq(["aa", "ab", "ba"]));
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn orderings(&self) -> Result<impl Iterator<Item = Vec<&T>>> {
        let ledger = self.level().with_set()?;
        Ok(self.spelled(ranked(ledger.layout(), ledger.keys().map(|key| ((), key)), &self.order)))
    }

    /// The covered orderings with their counts, in the alphabet's order. It needs
    /// [`Orderings::counts`](crate::Orderings::counts).
    pub fn counts(&self) -> Result<impl Iterator<Item = Held<'_, T>>> {
        self.held_by_rank(|_| ())
    }

    /// As [`counts`](Self::counts), but from those that the fewest words hold.
    ///
    /// ```
    /// let words = ["abc", "abc", "acb"].map(str::chars);
    /// let coverage = kuniv::Orderings::new(2).counts(true).coverage(words)?;
    /// let rarest = coverage.rarest()?.next().unwrap();
    /// assert_eq!(String::from_iter(rarest.ordering), "cb");
    /// assert_eq!((rarest.words, rarest.holders[0].number), (1, 2));
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn rarest(&self) -> Result<impl Iterator<Item = Held<'_, T>>> {
        self.held_by_rank(|words| words)
    }

    fn held_by_rank<R: Ord + Send + Sync + 'static>(
        &self,
        rank: fn(usize) -> R,
    ) -> Result<impl Iterator<Item = Held<'_, T>>> {
        let (ledger, census) = (&self.level().ledger, self.level().census()?);
        let keys = ledger.keys().map(|key| (rank(census.count(key)), key));
        let places = self.places();
        let held = move |codes: Vec<u32>| self.held(census, &codes, self.spell(&codes, &places));
        Ok(ranked(ledger.layout(), keys, &self.order).map(held))
    }

    fn held<'a>(&self, census: &Census, codes: &[u32], ordering: Vec<&'a T>) -> Held<'a, T> {
        let key = self.level().ledger.layout().key(codes);
        Held { ordering, words: census.count(key), holders: census.holders(key) }
    }
}

impl<T: PartialEq> Coverage<T> {
    /// Whether these letters are one of the covered orderings.
    ///
    /// ```
    /// let coverage = kuniv::Orderings::new(2).coverage(["abc".chars()])?;
    /// assert!(coverage.contains(&['a', 'c']) && !coverage.contains(&['c', 'a']));
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn contains<'a>(&self, ordering: impl IntoIterator<Item = &'a T>) -> bool
    where
        T: 'a,
    {
        self.codes_if_covered(ordering).is_some()
    }

    /// The words that hold an ordering, if it is covered. It needs
    /// [`Orderings::counts`](crate::Orderings::counts).
    ///
    /// ```
    /// let coverage = kuniv::Orderings::new(2).counts(true).coverage(["ab", "acb"].map(str::chars))?;
    /// assert_eq!(coverage.count(&['a', 'b'])?.map(|held| held.words), Some(2));
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn count<'a>(
        &self,
        ordering: impl IntoIterator<Item = &'a T>,
    ) -> Result<Option<Held<'a, T>>> {
        let (census, ordering) = (self.level().census()?, Vec::from_iter(ordering));
        let codes = self.codes_if_covered(ordering.iter().copied());
        Ok(codes.map(|codes| self.held(census, &codes, ordering)))
    }

    fn codes_if_covered<'a>(&self, ordering: impl IntoIterator<Item = &'a T>) -> Option<Vec<u32>>
    where
        T: 'a,
    {
        let code = |letter| Some(self.order[self.alphabet().iter().position(|it| it == letter)?]);
        let codes: Vec<u32> = ordering.into_iter().map(code).collect::<Option<_>>()?;
        (codes.len() == self.k() && self.level().covers(&codes)).then_some(codes)
    }
}
