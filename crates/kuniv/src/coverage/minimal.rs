//! The missing orderings that no shorter one explains.

use std::sync::Arc;

use super::count::Occurrences;
use super::error::{CoverageError, Result};
use super::level::{Level, Listing};
use super::result::Coverage;

impl<T> Coverage<T> {
    /// The [`missing`](Self::missing) orderings whose shorter subsequences are all covered, in
    /// the same order. Each other one only repeats a shorter gap. Above k = 1 it needs
    /// [`Orderings::shorter`](crate::Orderings::shorter).
    ///
    /// ```
    /// let orderings = kuniv::Orderings::new(3).distinct(true).shorter(true);
    /// let coverage = orderings.coverage(["abc", "cab"].map(str::chars))?;
    /// assert_eq!(coverage.missing().count(), 4);
    /// assert!(coverage.minimal()?.map(String::from_iter).eq(["acb"]));
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn minimal(&self) -> Result<impl Iterator<Item = Vec<&T>>> {
        if self.levels.len() < self.k() {
            return Err(CoverageError::NotKept { what: "shorter orderings" });
        }
        let (own, order) = (self.level(), &self.order[..]);
        let minimal: Listing<'_> = match &self.levels[..] {
            [.., shorter, _] if !shorter.is_complete() && !own.is_complete() => match own.log {
                Some(_) => {
                    let shorter = Lookup::new(shorter);
                    Box::new(own.missing(order).filter(move |it| shorter.has_all_parts(it)))
                }
                None => Box::new(Search::new(&self.levels, order)),
            },
            _ => own.missing(order),
        };
        Ok(self.spelled(minimal))
    }
}

/// A level that is asked about many orderings.
struct Lookup<'a> {
    level: &'a Level,
    /// Saves reading one word alone again for each.
    lone_word: Option<Occurrences>,
}

impl<'a> Lookup<'a> {
    fn new(level: &'a Level) -> Self {
        let index = |(word, _)| Occurrences::new(level.ledger.sigma, word);
        Self { level, lone_word: level.ledger.lone_word().map(index) }
    }

    fn covers(&self, ordering: &[u32]) -> bool {
        let Some(word) = &self.lone_word else { return self.level.covers(ordering) };
        ordering.iter().try_fold(0, |from, &letter| word.after(from, letter)).is_some()
            && self.level.ledger.rules.allow(ordering)
    }

    /// Whether it covers all that an ordering holds which is one letter longer.
    fn has_all_parts(&self, ordering: &[u32]) -> bool {
        // Each step puts one letter back, and so leaves out the next.
        let mut part = ordering[1..].to_vec();
        (0..ordering.len()).all(|left_out| {
            if let Some(before) = left_out.checked_sub(1) {
                part[before] = ordering[before];
            }
            self.covers(&part)
        })
    }
}

/// A depth-first search through the starts that are covered. A letter that cannot follow a start
/// cannot come later either, so the choice narrows along the way.
struct Search<'a> {
    /// Those of the lengths from 1.
    levels: Vec<Lookup<'a>>,
    letters: Vec<u32>,
    /// For each letter chosen and for the next one: the choice, and how much of it was tried.
    choices: Vec<(Vec<u32>, usize)>,
}

impl<'a> Search<'a> {
    fn new(levels: &'a [Arc<Level>], order: &[u32]) -> Self {
        let levels = Vec::from_iter(levels.iter().map(|level| Lookup::new(level)));
        let first = order.iter().copied().filter(|&letter| levels[0].covers(&[letter]));
        Self { choices: vec![(first.collect(), 0)], levels, letters: Vec::new() }
    }

    fn is_promising(&self, start: &[u32]) -> bool {
        let lookup = &self.levels[start.len() - 1];
        match &self.levels[..] {
            [.., shorter, _] if start.len() == self.levels.len() => {
                !lookup.covers(start)
                    && shorter.has_all_parts(start)
                    && lookup.level.ledger.rules.allow(start)
            }
            _ => lookup.covers(start),
        }
    }
}

impl Iterator for Search<'_> {
    type Item = Vec<u32>;

    fn next(&mut self) -> Option<Vec<u32>> {
        loop {
            self.letters.truncate(self.choices.len().checked_sub(1)?);
            let (choice, tried) = self.choices.last_mut()?;
            let Some(&letter) = choice.get(*tried) else {
                self.choices.pop();
                continue;
            };
            *tried += 1;
            self.letters.push(letter);
            if self.letters.len() == self.levels.len() {
                return Some(self.letters.clone());
            }
            let (mut narrower, mut longer) = (choice.clone(), [&self.letters[..], &[0]].concat());
            narrower.retain(|&next| {
                longer[self.letters.len()] = next;
                self.is_promising(&longer)
            });
            self.choices.push((narrower, 0));
        }
    }
}
