//! Which orderings are possible.

use super::error::{CoverageError, Result};
use super::set::{Layout, PAGE_BITS, Page, key_at};
use crate::word::subsequence::{advance, holds, matched};

/// The most orderings that a set is kept for. All of them would fill 8 GiB. With at most this
/// many, a key has at most 60 bits.
const MOST_ORDERINGS: u64 = 1 << 36;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Constraints {
    pub(crate) k: usize,
    pub(crate) distinct: bool,
    pub(crate) forbidden: Vec<Vec<u32>>,
}

impl Constraints {
    pub(crate) fn allow_all(&self) -> bool {
        !self.distinct && self.forbidden.iter().all(|word| word.len() > self.k)
    }

    /// Whether a word, of any length, obeys the rules.
    pub(crate) fn allow(&self, word: &[u32]) -> bool {
        let repeats = || (1..word.len()).any(|at| word[..at].contains(&word[at]));
        !(self.distinct && repeats()) && self.forbidden.iter().all(|pattern| !holds(word, pattern))
    }

    /// The possible orderings among those of one page.
    #[inline]
    pub(crate) fn sift(&self, layout: Layout, number: u64, page: Page) -> Page {
        if page.is_empty() || self.allow_all() {
            page
        } else {
            self.sift_rows(layout, number, page)
        }
    }

    /// The orderings of a row differ only in their last letter, so one look serves them all.
    fn sift_rows(&self, layout: Layout, number: u64, mut page: Page) -> Page {
        let width = PAGE_BITS.min(1 << layout.bits);
        let mut first = Vec::with_capacity(self.k);
        for start in (0..PAGE_BITS).step_by(width) {
            if page.count_row(start, width) == 0 {
                continue;
            }
            layout.spell(key_at(number, start), &mut first);
            let (shared, lowest) = (&first[..self.k - 1], first[self.k - 1]);
            if !self.allow(shared) {
                page.clear_row(start, width);
                continue;
            }
            for letter in self.barred_after(shared) {
                let offset = letter.wrapping_sub(lowest) as usize;
                if offset < width {
                    page.clear(start + offset);
                }
            }
        }
        page
    }

    /// The letters that may not follow an allowed word.
    fn barred_after<'a>(&'a self, word: &'a [u32]) -> impl Iterator<Item = u32> {
        let repeats = word.iter().filter(|_| self.distinct);
        let nearly_held =
            self.forbidden.iter().filter(|pattern| matched(pattern, word) + 1 == pattern.len());
        repeats.chain(nearly_held.filter_map(|pattern| pattern.last())).copied()
    }

    /// Refuses a set of orderings over `sigma` letters if it is past the limit.
    pub(crate) fn check_limit(&self, sigma: usize) -> Result<()> {
        // One letter takes as many bits of a key as two do.
        let choices = |at: usize| if self.distinct { sigma - at } else { sigma.max(2) };
        let mut orderings = 1u64;
        for at in 0..if self.distinct { self.k.min(sigma) } else { self.k } {
            orderings = orderings.saturating_mul(choices(at) as u64);
            if orderings > MOST_ORDERINGS {
                let (k, alphabet_size) = (self.k, sigma);
                return Err(CoverageError::TooManyOrderings { k, alphabet_size, largest_k: at });
            }
        }
        Ok(())
    }
}

/// All that the rules need to know of an ordering's first letters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct State {
    /// How much of each forbidden word is matched, or `HARMLESS`.
    matched: Vec<u32>,
    /// The letters that may not come again, ascending.
    pub(crate) used: Vec<u32>,
}

/// Marks a forbidden word that too few letters are left to complete. Forgetting how far it came
/// makes more states equal.
const HARMLESS: u32 = u32::MAX;

impl State {
    pub(crate) fn start(rules: &Constraints) -> Self {
        Self { matched: vec![0; rules.forbidden.len()], used: Vec::new() }
    }

    /// The state after one more letter, with `left` to come, unless that breaks a rule.
    pub(crate) fn then(&self, rules: &Constraints, letter: u32, left: usize) -> Option<Self> {
        let place = self.used.binary_search(&letter).err()?;
        let mut next = self.clone();
        for (done, pattern) in next.matched.iter_mut().zip(&rules.forbidden) {
            if *done != HARMLESS {
                *done = advance(pattern, *done as usize, letter) as u32;
                match pattern.len() - *done as usize {
                    0 => return None,
                    lacking if lacking > left => *done = HARMLESS,
                    _ => {}
                }
            }
        }
        if left == 0 {
            next.used.clear();
        } else if rules.distinct {
            next.used.insert(place, letter);
        }
        Some(next)
    }

    /// How many letters may not come next.
    pub(crate) fn count_barred(&self, rules: &Constraints) -> usize {
        let mut barred = self.used.clone();
        for (&done, pattern) in self.matched.iter().zip(&rules.forbidden) {
            if let Some(&[last]) = pattern.get(done as usize..) {
                barred.push(last);
            }
        }
        barred.sort_unstable();
        barred.dedup();
        barred.len()
    }

    /// About how much memory it takes in a map.
    pub(crate) fn bytes(&self) -> usize {
        160 + 4 * (self.matched.len() + self.used.len())
    }
}
