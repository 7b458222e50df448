//! The same work for several k, in one pass over the words.

use std::num::NonZero;

use anyhow::Result;
use kuniv::{CoverageError, Orderings};
use kuniv_io::Topic;

use crate::run::whole_set::WordSet;

const DEFAULT_KS: [usize; 3] = [1, 2, 3];

pub struct EachK<W> {
    /// The k that the user named, if any.
    asked: Option<NonZero<usize>>,
    work: Vec<(usize, W)>,
}

impl<W> EachK<W> {
    pub fn new(
        asked: Option<NonZero<usize>>,
        words: &WordSet,
        start: impl Fn(usize, Orderings<u32>) -> W,
    ) -> Self {
        let ks = asked.map_or(DEFAULT_KS.to_vec(), |k| vec![k.get()]);
        Self {
            asked,
            work: ks.into_iter().map(|k| (k, start(k, words.scope.orderings(k)))).collect(),
        }
    }

    pub fn work(&mut self) -> impl Iterator<Item = &mut W> {
        self.work.iter_mut().map(|(_, work)| work)
    }

    /// Gives up the work above this k.
    pub fn stop_at(&mut self, longest: usize) {
        self.work.retain(|(k, _)| *k <= longest);
    }

    /// Adds a word to the work for each k.
    pub fn add(
        &mut self,
        words: &WordSet,
        add: impl Fn(&mut W) -> Result<(), CoverageError>,
    ) -> Result<()> {
        let failure = self.work.iter_mut().find_map(|(k, work)| Some((*k, add(work).err()?)));
        if let Some((failed, error)) = failure {
            self.excuse(failed, error, words)?;
            self.stop_at(failed - 1);
        }
        Ok(())
    }

    /// The results by ascending k. There is one at least.
    pub fn finish<R>(
        mut self,
        words: &WordSet,
        finish: impl Fn(usize, W) -> Result<R, CoverageError>,
    ) -> Result<Vec<R>> {
        let mut results = Vec::new();
        for (k, work) in std::mem::take(&mut self.work) {
            match finish(k, work) {
                Ok(result) => results.push(result),
                Err(error) => return self.excuse(k, error, words).map(|()| results),
            }
        }
        Ok(results)
    }

    /// A k that nobody asked for may turn out to have no answer. That costs only a note.
    fn excuse(&self, k: usize, error: CoverageError, words: &WordSet) -> Result<()> {
        use CoverageError::{NothingPossible, TooFewLetters, TooManyOrderings};
        let has_no_answer = matches!(
            error,
            TooFewLetters { .. } | NothingPossible { .. } | TooManyOrderings { .. }
        );
        let error = words.explain(error);
        if !has_no_answer || self.asked.is_some() || k == 1 {
            return Err(error);
        }
        words.notes.give(Topic::Work, &format!("the report stops at k = {}: {error}", k - 1));
        Ok(())
    }
}
