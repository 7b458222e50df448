//! Answers for the latest words, since a log repeats its words.

use foldhash::HashMap;

use super::error::Result;

/// The most letters in the words that are remembered. Each counts for `OVERHEAD` more than it has.
const MOST_LETTERS: usize = 1 << 20;
const OVERHEAD: usize = 16;

#[derive(Default)]
pub(super) struct Memo<A> {
    answers: HashMap<Vec<u32>, A>,
    letters: usize,
}

impl<A: Clone> Memo<A> {
    pub(super) fn of(
        &mut self,
        word: Vec<u32>,
        work_out: impl FnOnce(&[u32]) -> Result<A>,
    ) -> Result<A> {
        if let Some(answer) = self.answers.get(&word) {
            return Ok(answer.clone());
        }
        let answer = work_out(&word)?;
        if self.letters >= MOST_LETTERS {
            self.answers.clear();
            self.letters = 0;
        }
        self.letters += word.len() + OVERHEAD;
        self.answers.insert(word, answer.clone());
        Ok(answer)
    }
}
