//! What a new test may look like, and edits that keep it so.

use std::ops::RangeInclusive;

use super::random::Random;
use crate::coverage::constraints::Constraints;
use crate::word::subsequence::holds;

/// Gap g of a word is the place before its letter g. The last gap is at its end.
pub(super) struct Shape<'a> {
    pub(super) rules: &'a Constraints,
    pub(super) sigma: usize,
    /// The most letters of a test.
    pub(super) length: usize,
    /// The forbidden words that have each letter.
    naming: Vec<Vec<&'a [u32]>>,
}

impl<'a> Shape<'a> {
    pub(super) fn new(rules: &'a Constraints, sigma: usize, length: Option<usize>) -> Self {
        let mut naming = vec![Vec::new(); sigma];
        for pattern in &rules.forbidden {
            pattern.iter().for_each(|&letter| naming[letter as usize].push(&pattern[..]));
        }
        naming.iter_mut().for_each(Vec::dedup);
        // Without forbidden words kσ letters hold everything. Each can ask for as many again.
        let enough =
            if rules.distinct { sigma } else { rules.k * sigma * (1 + rules.forbidden.len()) };
        Self { rules, sigma, length: length.map_or(enough, |length| length.min(enough)), naming }
    }

    pub(super) fn is_constrained(&self, letter: u32) -> bool {
        !self.naming[letter as usize].is_empty()
    }

    pub(super) fn may_clash(&self, letter: u32, other: u32) -> bool {
        self.naming[letter as usize].iter().any(|pattern| pattern.contains(&other))
    }

    /// Marks the gaps where `letter` would complete no forbidden word. The letters of `word` that
    /// are `ignored` count as gone.
    pub(super) fn open_gaps(
        &self,
        word: &[u32],
        letter: u32,
        ignored: &[u32],
        open: &mut Vec<bool>,
    ) {
        open.clear();
        open.resize(word.len() + 1, true);
        let kept = || word.iter().enumerate().filter(|(_, letter)| !ignored.contains(letter));
        for pattern in &self.naming[letter as usize] {
            for part in (0..pattern.len()).filter(|&part| pattern[part] == letter) {
                // The letter plays this part between the earliest match of what comes before
                // the part and the latest match of what comes after it.
                let (mut forward, mut backward) = (kept(), kept().rev());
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
        let mut open = Vec::new();
        self.open_gaps(word, letter, &[], &mut open);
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
        loop {
            let mut word = Vec::from_iter(letters.iter().map(|&(letter, _)| letter));
            let mut patterns = self.rules.forbidden.iter();
            let held = patterns.find(|pattern| holds(&word, pattern));
            if held.is_none() && word.len() <= self.length {
                self.fill(&mut word, random);
                return word;
            }
            let may_go = |&at: &usize| !letters[at].1 && held.is_none_or(|p| p.contains(&word[at]));
            let gone = random.pick((0..word.len()).filter(may_go));
            letters.remove(gone.expect("the ordering alone is allowed"));
        }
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
