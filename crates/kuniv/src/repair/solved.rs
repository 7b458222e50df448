//! The answers for recent words. Most traces of a log equal an earlier one.

use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;

use super::input::Input;
use crate::Ops;
use crate::base::error::Result;

/// Longer words seldom come twice.
const LONGEST: usize = 1 << 9;

/// All is forgotten once the words and their edits take about so many bytes.
const MOST_BYTES: usize = 1 << 22;
const EACH_WORD: usize = 128;

type Question = (Ops, Vec<u8>);

/// The answers, and the bytes that they take.
pub(super) struct Solved<Answer>(Mutex<(HashMap<Question, Answer>, usize)>);

impl<Answer> Default for Solved<Answer> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<Answer: Clone> Solved<Answer> {
    /// What `solve` gives for this input, now or earlier. `bytes` is the size of an answer.
    pub(super) fn answer(
        &self,
        input: &Input<'_>,
        ops: Ops,
        bytes: impl FnOnce(&Answer) -> usize,
        solve: impl FnOnce() -> Result<Answer>,
    ) -> Result<Answer> {
        let Some(key) = input.key(LONGEST).map(|key| (ops, key)) else { return solve() };
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(answer) = lock().0.get(&key) {
            return Ok(answer.clone());
        }
        let (answer, (answers, size)) = (solve()?, &mut *lock());
        if *size > MOST_BYTES {
            answers.clear();
            *size = 0;
        }
        *size += key.1.len() + bytes(&answer) + EACH_WORD;
        answers.insert(key, answer.clone());
        Ok(answer)
    }
}

#[test]
fn an_answer_is_reused_only_for_the_same_word_alphabet_and_edits() {
    let (model, solved) = (crate::Model::default().forbid("ab".chars()), Solved::default());
    let questions = [
        ("ab", "ab", Ops::Edit),
        ("ab", "ab", Ops::Indel),
        ("ab", "abc", Ops::Edit),
        ("ba", "ab", Ops::Edit),
        ("ac", "ac", Ops::Edit),
    ];
    for round in 0..2 {
        for (number, (word, alphabet, ops)) in questions.into_iter().enumerate() {
            let word = crate::Word::from_chars(word).with_alphabet(alphabet.chars());
            let answer =
                solved.answer(&Input::new(&word, &model), ops, |_| 0, || Ok((round, number)));
            assert_eq!(answer, Ok((0, number)));
        }
    }
}
