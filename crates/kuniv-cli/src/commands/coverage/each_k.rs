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

    /// Reads all the words into the work for each k.
    pub fn feed(
        &mut self,
        words: &mut WordSet,
        add: impl Fn(&mut W, &[u32]) -> Result<(), CoverageError>,
    ) -> Result<()> {
        let mut word = Vec::new();
        while words.next(&mut word)?.is_some() {
            let failure =
                self.work.iter_mut().find_map(|(k, work)| Some((*k, add(work, &word).err()?)));
            if let Some((failed, error)) = failure {
                self.excuse(failed, error, words)?;
                self.work.retain(|(k, _)| *k < failed);
            }
        }
        Ok(())
    }

    /// The results by ascending k. There is one at least.
    pub fn finish<R>(
        mut self,
        words: &WordSet,
        finish: impl Fn(W) -> Result<R, CoverageError>,
    ) -> Result<Vec<R>> {
        let mut results = Vec::new();
        for (k, work) in std::mem::take(&mut self.work) {
            match finish(work) {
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
