//! Rankers: words that name a position by where their greedy match ends. The length of a
//! shortest one is the position's x from the left, and its y from the right.

use crate::base::error::Result;
use crate::base::job::{Job, STRIDE};

/// Reads a word in either direction, and keeps a shortest ranker of the last position.
pub(super) struct Ranker {
    /// A 0, and then the positions, from 1, that the ranker matches. Entries past its `length`
    /// are left over from longer rankers; [`Suffix`] needs them to go back.
    matches: Vec<u32>,
    length: u32,
    last: Vec<u32>,
    read: u32,
}

impl Ranker {
    pub(super) fn new(sigma: usize) -> Self {
        Self { matches: vec![0], length: 0, last: vec![0; sigma], read: 0 }
    }

    /// The length of a shortest ranker for `code`, were it the next letter. It extends the
    /// shortest one that gets as far as the letter's last occurrence.
    #[inline]
    pub(super) fn peek(&self, code: u32) -> u32 {
        let matches = &self.matches[..=self.length as usize];
        let last = self.last[code as usize];
        // That occurrence is usually among the latest matches, and counting them takes no branch.
        if let [.., a, b, c, d] = *matches
            && a < last
        {
            return self.length + 2
                - u32::from(b >= last)
                - u32::from(c >= last)
                - u32::from(d >= last);
        }
        let mut span = 16;
        loop {
            let from = matches.len().saturating_sub(span);
            if from == 0 || matches[from] < last {
                return (from + matches[from..].partition_point(|&at| at < last) + 1) as u32;
            }
            span *= 4;
        }
    }

    /// Reads a letter whose ranker has this `length`.
    #[inline]
    pub(super) fn push(&mut self, code: u32, length: u32) {
        self.read += 1;
        self.last[code as usize] = self.read;
        self.length = length;
        match self.matches.get_mut(length as usize) {
            Some(end) => *end = self.read,
            None => self.matches.push(self.read),
        }
    }

    /// Reads a letter, and returns the length of its ranker.
    #[inline]
    pub(super) fn step(&mut self, code: u32) -> u32 {
        let length = self.peek(code);
        self.push(code, length);
        length
    }

    /// The letters, counted from 0 in the order of reading, that come before `code` in a shortest
    /// ranker for it.
    fn way_to(&self, code: u32) -> impl DoubleEndedIterator<Item = usize> {
        self.matches[1..self.peek(code) as usize].iter().map(|&position| position as usize - 1)
    }
}

/// The x of each position.
pub(super) fn lengths(word: &[u32], sigma: usize, job: Job<'_>) -> Result<Vec<u32>> {
    let mut ranker = Ranker::new(sigma);
    let mut lengths = Vec::with_capacity(word.len());
    for piece in word.chunks(STRIDE) {
        lengths.extend(piece.iter().map(|&code| ranker.step(code)));
        job.advance(piece.len(), word.len())?;
    }
    Ok(lengths)
}

/// A shortest subsequence of `prefix` that is none any more once `code` is put after it.
pub(super) fn head(prefix: &[u32], code: u32, sigma: usize, job: Job<'_>) -> Result<Vec<u32>> {
    let mut ranker = Ranker::new(sigma);
    for piece in prefix.chunks(STRIDE) {
        piece.iter().for_each(|&code| _ = ranker.step(code));
        job.advance(piece.len(), prefix.len())?;
    }
    Ok(ranker.way_to(code).map(|at| prefix[at]).collect())
}

/// A shortest subsequence of `suffix` that is none any more once `code` is put before it.
pub(super) fn tail(suffix: &[u32], code: u32, sigma: usize, job: Job<'_>) -> Result<Vec<u32>> {
    let mut ranker = Ranker::new(sigma);
    for piece in suffix.rchunks(STRIDE) {
        piece.iter().rev().for_each(|&code| _ = ranker.step(code));
        job.advance(piece.len(), suffix.len())?;
    }
    Ok(ranker.way_to(code).rev().map(|back| suffix[suffix.len() - 1 - back]).collect())
}

/// The end of a word, which gives up its letters from the left and knows the y of any letter
/// that is put before it. Rankers for y read from the right, so it reads the whole word once,
/// notes what each step overwrites, and then takes the steps back one by one.
pub(super) struct Suffix<'a> {
    pub(super) letters: &'a [u32],
    ranker: Ranker,
    overwritten: Vec<Overwritten>,
}

/// The fields of a [`Ranker`] before a step.
struct Overwritten {
    match_end: u32,
    length: u32,
    last: u32,
}

impl<'a> Suffix<'a> {
    pub(super) fn new(letters: &'a [u32], sigma: usize, job: Job<'_>) -> Result<Self> {
        let mut ranker = Ranker::new(sigma);
        let mut overwritten = Vec::with_capacity(letters.len());
        for piece in letters.rchunks(STRIDE) {
            for &code in piece.iter().rev() {
                let length = ranker.peek(code);
                overwritten.push(Overwritten {
                    match_end: ranker.matches.get(length as usize).copied().unwrap_or(0),
                    length: ranker.length,
                    last: ranker.last[code as usize],
                });
                ranker.push(code, length);
            }
            job.advance(piece.len(), letters.len())?;
        }
        Ok(Self { letters, ranker, overwritten })
    }

    pub(super) fn y(&self, code: u32) -> u32 {
        self.ranker.peek(code)
    }

    /// Drops the first letter if it is `code`.
    #[inline]
    pub(super) fn strip(&mut self, code: u32) {
        if self.letters.first() == Some(&code)
            && let Some(before) = self.overwritten.pop()
        {
            let ranker = &mut self.ranker;
            ranker.matches[ranker.length as usize] = before.match_end;
            ranker.length = before.length;
            ranker.last[code as usize] = before.last;
            ranker.read -= 1;
            self.letters = &self.letters[1..];
        }
    }
}
