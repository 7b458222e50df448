//! What a new test may look like, and edits that keep it so.

use std::ops::RangeInclusive;

use super::greedy::Loom;
use super::random::Random;
use crate::coverage::constraints::Constraints;
use crate::model::bits::{has, insert};
use crate::word::subsequence::holds;

/// Gap g of a word is the place before its letter g. The last gap is at its end.
pub(super) struct Shape<'a> {
    pub(super) rules: &'a Constraints,
    pub(super) sigma: usize,
    /// The most letters of a test.
    pub(super) length: usize,
    /// The forbidden words that have each letter.
    naming: Vec<Vec<&'a [u32]>>,
    /// If tests have all the letters and the forbidden words are just the pairs against a partial
    /// order: for each letter, the bits of those that must come before it.
    earlier: Option<Vec<Vec<u64>>>,
}

/// The gaps where a letter would complete a forbidden word.
#[derive(Clone)]
pub(super) struct Block<'a> {
    pub(super) gaps: RangeInclusive<usize>,
    pub(super) pattern: &'a [u32],
}

impl<'a> Shape<'a> {
    pub(super) fn new(rules: &'a Constraints, sigma: usize, length: usize) -> Self {
        let mut naming = vec![Vec::new(); sigma];
        for pattern in &rules.forbidden {
            pattern.iter().for_each(|&letter| naming[letter as usize].push(&pattern[..]));
        }
        naming.iter_mut().for_each(Vec::dedup);
        // Without forbidden words kσ letters hold everything. Each can ask for as many again.
        let enough =
            if rules.distinct { sigma } else { rules.k * sigma * (1 + rules.forbidden.len()) };
        let length = length.min(enough);
        let is_whole = rules.distinct && length == sigma && !rules.forbidden.is_empty();
        let earlier = is_whole.then(|| partial_order(&rules.forbidden, sigma)).flatten();
        Self { rules, sigma, length, naming, earlier }
    }

    pub(super) fn is_partial_order(&self) -> bool {
        self.earlier.is_some()
    }

    /// Whether a partial order puts one letter before the other.
    #[inline]
    pub(super) fn precedes(&self, first: u32, second: u32) -> bool {
        self.earlier.as_ref().is_some_and(|earlier| has(&earlier[second as usize], first as usize))
    }

    /// The number of forbidden words that have the letter.
    pub(super) fn patterns_with(&self, letter: u32) -> usize {
        self.naming[letter as usize].len()
    }

    /// What blocks a letter in a test of `len` distinct letters, if it leaves its own place. A
    /// letter's *end* is the gap after it, or 0 if the test lacks it.
    pub(super) fn blocks(
        &self,
        ends: &[u32],
        len: usize,
        letter: u32,
    ) -> impl Iterator<Item = Block<'a>> {
        self.naming[letter as usize].iter().filter_map(move |&pattern| {
            let part = pattern.iter().position(|&other| other == letter)?;
            let (before, after) = (&pattern[..part], &pattern[part + 1..]);
            let end =
                |&other: &u32| if other == letter { 0 } else { ends[other as usize] as usize };
            let next_end = |previous, other| Some(end(other)).filter(|&end| end > previous);
            let first = before.iter().try_fold(0, next_end)?;
            after.iter().try_fold(first, next_end)?;
            Some(Block { gaps: first..=after.first().map_or(len, |other| end(other) - 1), pattern })
        })
    }

    /// Marks the gaps where `letter` would complete no forbidden word.
    pub(super) fn open_gaps(&self, word: &[u32], letter: u32) -> Vec<bool> {
        let mut open = vec![true; word.len() + 1];
        if self.rules.distinct && self.patterns_with(letter) > 0 {
            let mut ends = vec![0; self.sigma];
            word.iter().zip(1..).for_each(|(&other, end)| ends[other as usize] = end);
            self.blocks(&ends, word.len(), letter).for_each(|block| open[block.gaps].fill(false));
            return open;
        }
        for pattern in &self.naming[letter as usize] {
            for part in (0..pattern.len()).filter(|&part| pattern[part] == letter) {
                // The letter plays this part between the earliest match of what comes before
                // the part and the latest match of what comes after it.
                let (mut forward, mut backward) =
                    (word.iter().enumerate(), word.iter().enumerate().rev());
                let mut before = pattern[..part].iter();
                let mut after = pattern[part + 1..].iter().rev();
                let first = before.try_fold(0, |_, c| Some(forward.find(|at| at.1 == c)?.0 + 1));
                let last =
                    after.try_fold(word.len(), |_, c| Some(backward.find(|at| at.1 == c)?.0));
                if let (Some(first), Some(last)) = (first, last) {
                    (first..=last).for_each(|gap| open[gap] = false);
                }
            }
        }
        open
    }

    /// One of `gaps` where `letter` may go.
    pub(super) fn gap_for(
        &self,
        word: &[u32],
        letter: u32,
        gaps: RangeInclusive<usize>,
        random: &mut Random,
    ) -> Option<usize> {
        if word.len() == self.length || (self.rules.distinct && word.contains(&letter)) {
            return None;
        }
        let open = self.open_gaps(word, letter);
        random.pick(gaps.filter(|&gap| open[gap]))
    }

    /// Gives a test of distinct letters as many more as it can take.
    pub(super) fn fill(&self, test: &mut Vec<u32>, random: &mut Random) {
        if self.rules.distinct && test.len() < self.length {
            let mut letters = Vec::from_iter(0..self.sigma as u32);
            random.shuffle(&mut letters);
            for letter in letters {
                if let Some(gap) = self.gap_for(test, letter, 0..=test.len(), random) {
                    test.insert(gap, letter);
                }
            }
        }
    }

    /// Tries to make the test hold the ordering by insertions alone.
    pub(super) fn weave(
        &self,
        test: &[u32],
        ordering: &[u32],
        random: &mut Random,
    ) -> Option<Vec<u32>> {
        let anchors = anchors(test, ordering, random);
        let (mut woven, mut from) = (test.to_vec(), 0);
        for (at, &letter) in ordering.iter().enumerate() {
            let inserted = woven.len() - test.len();
            let next_anchor = anchors[at..].iter().find_map(|anchor| *anchor).unwrap_or(test.len());
            let mut place = next_anchor + inserted;
            if anchors[at].is_none() {
                place = self.gap_for(&woven, letter, from..=place, random)?;
                woven.insert(place, letter);
            }
            from = place + 1;
        }
        Some(woven)
    }

    /// An order of all the letters, in which those that would complete a forbidden word have moved.
    pub(super) fn mended(&self, test: Vec<u32>, random: &mut Random) -> Vec<u32> {
        if self.rules.forbidden.is_empty() { test } else { self.graft(&test, &[], random) }
    }

    /// Makes the test hold the ordering, and deletes other letters until it is allowed again.
    pub(super) fn graft(&self, test: &[u32], ordering: &[u32], random: &mut Random) -> Vec<u32> {
        let anchors = anchors(test, ordering, random);
        // Each letter, and whether the ordering needs it.
        let mut letters = Vec::from_iter(test.iter().map(|&letter| (letter, false)));
        let mut from = 0;
        for (at, &letter) in ordering.iter().enumerate() {
            let inserted = letters.len() - test.len();
            let next_anchor = anchors[at..].iter().find_map(|anchor| *anchor).unwrap_or(test.len());
            let mut place = next_anchor + inserted;
            if anchors[at].is_none() {
                place = from + random.below(place + 1 - from);
                letters.insert(place, (letter, false));
            }
            letters[place].1 = true;
            from = place + 1;
        }
        if self.rules.distinct {
            letters.retain(|(letter, is_needed)| *is_needed || !ordering.contains(letter));
        }
        let (mut word, mut are_needed): (Vec<_>, Vec<_>) = letters.into_iter().unzip();
        let mut delete_one = |word: &mut Vec<u32>, may_go: &dyn Fn(&u32) -> bool| {
            let gone =
                random.pick((0..word.len()).filter(|&at| !are_needed[at] && may_go(&word[at])));
            let gone = gone.expect("the ordering alone is allowed");
            are_needed.remove(gone);
            word.remove(gone);
        };
        for pattern in &self.rules.forbidden {
            while holds(&word, pattern) {
                delete_one(&mut word, &|letter| pattern.contains(letter));
            }
        }
        while word.len() > self.length {
            delete_one(&mut word, &|_| true);
        }
        self.fill(&mut word, random);
        word
    }
}

/// For each letter, those that may not come after it, if that is a partial order.
fn partial_order(forbidden: &[Vec<u32>], sigma: usize) -> Option<Vec<Vec<u64>>> {
    let mut earlier = vec![vec![0; sigma.div_ceil(64)]; sigma];
    for pattern in forbidden {
        let &[later, first] = &pattern[..] else { return None };
        insert(&mut earlier[later as usize], first as usize);
    }
    let is_closed = |pair: &Vec<u32>| {
        let [of_later, of_first] = [pair[0], pair[1]].map(|letter| &earlier[letter as usize]);
        !has(of_later, pair[0] as usize) && of_first.iter().zip(of_later).all(|(a, b)| a & !b == 0)
    };
    forbidden.iter().all(is_closed).then_some(earlier)
}

impl Loom for &Shape<'_> {
    const MOST_MISFITS: usize = 200;

    fn length(&self) -> usize {
        self.length
    }

    fn weave(&mut self, test: &[u32], ordering: &[u32], random: &mut Random) -> Option<Vec<u32>> {
        Shape::weave(self, test, ordering, random)
    }

    fn finish(&self, test: &mut Vec<u32>, random: &mut Random) {
        self.fill(test, random);
    }
}

/// For each letter of the ordering, its place in the test along a longest common subsequence.
pub(super) fn anchors(test: &[u32], ordering: &[u32], random: &mut Random) -> Vec<Option<usize>> {
    // The longest common subsequence of each pair of suffixes.
    let width = ordering.len() + 1;
    let mut common = vec![0u8; (test.len() + 1) * width];
    for at in (0..test.len()).rev() {
        for part in (0..ordering.len()).rev() {
            let cell = at * width + part;
            common[cell] = match test[at] == ordering[part] {
                true => common[cell + width + 1] + 1,
                false => common[cell + width].max(common[cell + 1]),
            };
        }
    }
    let mut anchors = vec![None; ordering.len()];
    let (mut at, mut part) = (0, 0);
    while common[at * width + part] > 0 {
        let cell = at * width + part;
        let may_pass = common[cell + width] == common[cell];
        let may_skip = common[cell + 1] == common[cell];
        if may_pass && random.below(2) == 0 {
            at += 1;
        } else if test[at] == ordering[part] {
            anchors[part] = Some(at);
            at += 1;
            part += 1;
        } else if may_skip {
            part += 1;
        } else {
            at += 1;
        }
    }
    anchors
}
