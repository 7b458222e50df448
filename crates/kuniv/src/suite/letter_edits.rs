//! Small edits to a test of distinct letters, which recount only the orderings that they change.

use std::ops::Range;

use super::table::Table;

/// It keeps its lists from one edit to the next, to save allocating them.
#[derive(Clone, Default)]
pub(super) struct Editor {
    before: Subsequences,
    after: Subsequences,
}

impl Editor {
    pub(super) fn insert(
        &mut self,
        table: &mut Table,
        test: usize,
        word: &mut Vec<u32>,
        gap: usize,
        letter: u32,
    ) {
        word.insert(gap, letter);
        self.around(table, word, gap..gap + 1, |table, key| table.cover(test, key.with(letter)));
    }

    pub(super) fn remove(
        &mut self,
        table: &mut Table,
        test: usize,
        word: &mut Vec<u32>,
        at: usize,
    ) {
        self.around(table, word, at..at + 1, |table, key| table.uncover(test, key.with(word[at])));
        word.remove(at);
    }

    /// Swaps the letter at `at` with the next one.
    pub(super) fn swap(&mut self, table: &mut Table, test: usize, word: &mut [u32], at: usize) {
        let sigma = table.sigma as u32;
        let old = word[at] * sigma + word[at + 1];
        let new = word[at + 1] * sigma + word[at];
        self.around(table, word, at..at + 2, |table, key| {
            table.uncover(test, key.with(old));
            table.cover(test, key.with(new));
        });
        word.swap(at, at + 1);
    }

    /// Visits the orderings of the word that use all the positions of `middle`.
    #[inline]
    fn around(
        &mut self,
        table: &mut Table,
        word: &[u32],
        middle: Range<usize>,
        mut visit: impl FnMut(&mut Table, KeyWithHole),
    ) {
        let Some(others) = table.k.checked_sub(middle.len()) else { return };
        let sigma = table.sigma as u32;
        self.before.list(&word[..middle.start], others, sigma);
        self.after.list(&word[middle.end..], others, sigma);
        for (later, ends) in self.after.0.iter().enumerate() {
            let starts = &self.before.0[others - later];
            let scale = sigma.pow(later as u32);
            let start_scale = scale * sigma.pow(middle.len() as u32);
            for start in starts {
                for end in ends {
                    visit(table, KeyWithHole { rest: start * start_scale + end, scale });
                }
            }
            table.work += 8 + table.work_a_cell() * (starts.len() * ends.len()) as u64;
        }
    }
}

/// A key but for some letters in its middle.
#[derive(Clone, Copy)]
struct KeyWithHole {
    rest: u32,
    scale: u32,
}

impl KeyWithHole {
    #[inline]
    fn with(self, middle: u32) -> u32 {
        self.rest + middle * self.scale
    }
}

/// The keys of the subsequences of some distinct letters, by length.
#[derive(Clone, Default)]
struct Subsequences(Vec<Vec<u32>>);

impl Subsequences {
    fn list(&mut self, letters: &[u32], longest: usize, sigma: u32) {
        self.0.resize(longest + 1, Vec::new());
        self.0.iter_mut().for_each(Vec::clear);
        self.0[0].push(0);
        for &letter in letters {
            for length in (1..=longest).rev() {
                let (shorter, rest) = self.0.split_at_mut(length);
                rest[0].extend(shorter[length - 1].iter().map(|key| key * sigma + letter));
            }
        }
    }
}
