//! Greedy matching: a word holds a pattern as a subsequence just when the earliest match succeeds.

/// How much of `pattern` is matched after one more letter, if `done` letters of it were.
#[inline]
pub(crate) fn advance(pattern: &[u32], done: usize, letter: u32) -> usize {
    // Counting matches needs no branch on the letters, which would be hard to predict.
    done + usize::from(pattern.get(done) == Some(&letter))
}

/// How many of the first letters of `pattern` the word holds.
#[inline]
pub(crate) fn matched(pattern: &[u32], word: &[u32]) -> usize {
    word.iter().fold(0, |done, &letter| advance(pattern, done, letter))
}

#[inline]
pub(crate) fn holds(word: &[u32], pattern: &[u32]) -> bool {
    matched(pattern, word) == pattern.len()
}
