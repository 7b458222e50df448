//! What a stretch of a test should hold, as bits that are all matched at once.
//!
//! A *need* is the part of an ordering that the rest of the test leaves to the stretch. A bit stands
//! for one place in one need. A word's *matches* have the bit of each need's next letter to match.

use std::ops::Range;

use foldhash::HashMap;

use crate::suite::table::Table;
use crate::word::subsequence::matched;

/// It keeps its lists from one use to the next, to save allocating them.
#[derive(Clone, Default)]
pub(super) struct Needs {
    /// The numbers that a set of bits takes for one place of all needs, and for all k places.
    plane: usize,
    pub(super) size: usize,
    /// For each bit, the letter there, and the weight of its need.
    bits: Vec<(u32, u32)>,
    /// For each letter, the bits where it stands.
    masks: Vec<u64>,
    /// For each suffix of the stretch, the bits from which it holds the rest of the need.
    held: Vec<u64>,
    /// For each suffix, the bits from which it would after one more letter.
    nearly_held: Vec<u64>,
    /// The weight of the needs that the stretch holds as it is.
    pub(super) weight_held: i64,
    pub(super) work: u64,
}

impl Needs {
    /// Takes the orderings with these keys.
    pub(super) fn list(
        &mut self,
        table: &Table,
        keys: &[u32],
        test: &[u32],
        stretch: Range<usize>,
    ) {
        let (k, needs) = (table.k, parts(table, keys, test, stretch.clone()));
        self.plane = needs.len().div_ceil(64).max(1);
        let (plane, size) = (self.plane, k * self.plane);
        self.size = size;
        self.bits.resize(64 * size, (0, 0));
        self.masks.clear();
        self.masks.resize(table.sigma * size, 0);
        self.held.clear();
        self.held.resize((stretch.len() + 1) * size, 0);
        self.nearly_held.resize(self.held.len(), 0);

        let mut letters = vec![0; k];
        for (number, &(Part { key, len }, weight)) in needs.iter().enumerate() {
            table.spell(key, &mut letters[..len]);
            for (place, &letter) in letters.iter().enumerate() {
                let (at, bit) = (place * plane + number / 64, 1 << (number % 64));
                self.bits[64 * place * plane + number] = (letter, weight);
                match place < len {
                    true => self.masks[letter as usize * size + at] |= bit,
                    false => self.held[stretch.len() * size + at] |= bit,
                }
            }
        }
        for suffix in (0..=stretch.len()).rev() {
            let (longer, held) = self.held.split_at_mut(suffix * size);
            let nearly_held = &mut self.nearly_held[suffix * size..][..size];
            for at in 0..size {
                let rest_is_held = if at + plane < size { held[at + plane] } else { u64::MAX };
                nearly_held[at] = rest_is_held & !held[at];
            }
            if suffix > 0 {
                let mask = &self.masks[test[stretch.start + suffix - 1] as usize * size..][..size];
                for (at, longer) in longer[(suffix - 1) * size..].iter_mut().enumerate() {
                    *longer = held[at] | nearly_held[at] & mask[at];
                }
            }
        }
        let weights = set_bits(self.held[..plane].iter().copied()).map(|bit| self.bits[bit].1);
        self.weight_held = weights.map(i64::from).sum();
        let trimming = if stretch.len() < test.len() { test.len() / 4 } else { 0 };
        self.work += (keys.len() * (4 * k + trimming) + self.masks.len() + self.held.len()) as u64;
    }

    /// The matches of the empty word.
    pub(super) fn start(&self) -> impl Iterator<Item = u64> {
        (0..self.size).map(|at| if at < self.plane { u64::MAX } else { 0 })
    }

    /// Lets the matches take in one more letter.
    #[inline]
    pub(super) fn advance(&self, matches: &mut [u64], letter: u32) {
        let mask = &self.masks[letter as usize * self.size..][..self.size];
        let mut planes = matches.rchunks_exact_mut(self.plane).zip(mask.rchunks_exact(self.plane));
        let Some((mut later, mask)) = planes.next() else { return };
        later.iter_mut().zip(mask).for_each(|(bits, mask)| *bits &= !mask);
        for (plane, mask) in planes {
            for ((bits, later), mask) in plane.iter_mut().zip(later.iter_mut()).zip(mask) {
                *later |= *bits & mask;
                *bits &= !mask;
            }
            later = plane;
        }
    }

    /// Adds to `gains` what each letter would gain between a word and the `suffix`, and tells how
    /// many needs that are.
    #[inline]
    pub(super) fn gains(&self, matches: &[u64], suffix: usize, gains: &mut [u32]) -> usize {
        let nearly_held = &self.nearly_held[suffix * self.size..][..self.size];
        let both = matches.iter().zip(nearly_held).map(|(bits, near)| bits & near);
        let needs = set_bits(both).map(|bit| self.bits[bit]);
        needs.map(|(letter, weight)| gains[letter as usize] += weight).count()
    }

    /// What would be lost if the `suffix` after a word lost its first letter.
    #[inline]
    pub(super) fn loss(&self, matches: &[u64], suffix: usize) -> i64 {
        let (with, without) = self.held[suffix * self.size..].split_at(self.size);
        let only_with = with.iter().zip(without).map(|(with, without)| with & !without);
        let lost = matches.iter().zip(only_with).map(|(bits, only)| bits & only);
        set_bits(lost).map(|bit| i64::from(self.bits[bit].1)).sum()
    }
}

/// Some letters of an ordering, with a key as if they were all.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Part {
    key: u32,
    len: usize,
}

/// The needs of the orderings, with their weights. Equal ones add up.
fn parts(table: &Table, keys: &[u32], test: &[u32], stretch: Range<usize>) -> Vec<(Part, u32)> {
    let weight = |key| table.weight(key) as u32;
    if stretch.len() == test.len() {
        return keys.iter().map(|&key| (Part { key, len: table.k }, weight(key))).collect();
    }
    let after = Vec::from_iter(test[stretch.end..].iter().rev().copied());
    let (mut parts, mut places) = (Vec::new(), HashMap::default());
    let mut ordering = vec![0; table.k];
    for &key in keys {
        table.spell(key, &mut ordering);
        let start = matched(&ordering, &test[..stretch.start]);
        let rest = &mut ordering[start..];
        rest.reverse();
        let end = matched(rest, &after);
        let middle = &mut rest[end..];
        middle.reverse();
        if !middle.is_empty() {
            let part = Part { key: table.key(middle), len: middle.len() };
            let place = *places.entry(part).or_insert_with(|| {
                parts.push((part, 0));
                parts.len() - 1
            });
            parts[place].1 += weight(key);
        }
    }
    parts
}

#[inline]
fn set_bits(words: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.enumerate().flat_map(|(at, mut word)| {
        std::iter::from_fn(move || {
            let bit = (word != 0).then(|| 64 * at + word.trailing_zeros() as usize);
            word &= word.wrapping_sub(1);
            bit
        })
    })
}
