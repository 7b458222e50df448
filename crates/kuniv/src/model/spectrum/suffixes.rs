//! The states of many short words: a state is the set of suffixes that are left to match.
//!
//! Of two required suffixes, one that is a subsequence of the other says nothing new, and likewise
//! the longer of two forbidden ones. Leaving those out merges most states long before the
//! automaton is made minimal.

use foldhash::HashMap;

use super::states::{ANY, States, matches};
use crate::base::error::Result;
use crate::model::bits::{has, insert, members, unite};
use crate::model::quota::Quota;

/// The number of the empty suffix, as the end of a required word. It is in no state.
const DONE: usize = 0;

/// A suffix is its first letter and the number of the rest, which is lower than its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Suffix {
    first: u32,
    rest: usize,
}

/// Sets of suffixes, as bits.
struct Sets {
    bits: Vec<u64>,
    width: usize,
}

impl Sets {
    fn new(sets: usize, suffixes: usize, quota: &mut Quota<'_>) -> Result<Self> {
        let width = suffixes.div_ceil(64);
        quota.keep(sets.saturating_mul(8 * width))?;
        Ok(Self { bits: vec![0; sets * width], width })
    }

    #[inline]
    fn get(&self, set: usize) -> &[u64] {
        &self.bits[set * self.width..][..self.width]
    }

    fn contains(&self, set: usize, suffix: usize) -> bool {
        self.bits[set * self.width + suffix / 64] >> (suffix % 64) & 1 == 1
    }

    fn insert(&mut self, set: usize, suffix: usize) {
        self.bits[set * self.width + suffix / 64] |= 1 << (suffix % 64);
    }
}

fn overlap(first: &[u64], second: &[u64]) -> bool {
    first.iter().zip(second).any(|(a, b)| a & b != 0)
}

/// The required suffixes are numbered first. Then comes the empty one again, as the end of a
/// forbidden word, and the other forbidden ones.
pub(crate) struct Suffixes {
    suffixes: Vec<Suffix>,
    broken: usize,
    whole_words: Vec<usize>,
    /// For each letter, the suffixes that it shortens.
    starting_with: Sets,
    /// For each suffix, those that make it needless, and those that it makes needless.
    stronger: Sets,
    weaker: Sets,
    /// For each forbidden suffix, the required ones that hold it.
    clashing: Sets,
}

impl Suffixes {
    pub(crate) fn new(
        required: &[Vec<u32>],
        forbidden: impl Iterator<Item = impl AsRef<[u32]>>,
        letters: usize,
        quota: &mut Quota<'_>,
    ) -> Result<Self> {
        let mut suffixes = Vec::new();
        let mut whole_words = number(required.iter(), &mut suffixes, quota)?;
        let broken = suffixes.len();
        whole_words.extend(number(forbidden, &mut suffixes, quota)?);
        let count = suffixes.len();
        quota.spend(count.saturating_mul(4 * count + letters))?;
        let mut states = Self {
            suffixes,
            broken,
            whole_words,
            starting_with: Sets::new(letters, count, quota)?,
            stronger: Sets::new(count, count, quota)?,
            weaker: Sets::new(count, count, quota)?,
            clashing: Sets::new(count - broken, broken, quota)?,
        };
        states.compare_all(letters, Sets::new(count, count, quota)?);
        Ok(states)
    }

    /// `held` is room for each suffix's subsequences among the others.
    fn compare_all(&mut self, letters: usize, mut held: Sets) {
        let (count, broken) = (self.suffixes.len(), self.broken);
        for long in 0..count {
            held.insert(long, DONE);
            held.insert(long, broken);
            if long == DONE || long == broken {
                continue;
            }
            let Suffix { first, rest } = self.suffixes[long];
            for letter in (0..letters).filter(|&letter| matches(first, letter as u32)) {
                self.starting_with.insert(letter, long);
            }
            for (short, suffix) in self.suffixes.iter().enumerate() {
                let unmatched = if matches(suffix.first, first) { suffix.rest } else { short };
                if !held.contains(rest, unmatched) {
                    continue;
                }
                held.insert(long, short);
                let (strong, weak) = match (long < broken, short < broken) {
                    (true, true) => (long, short),
                    (false, false) => (short, long),
                    (true, false) => {
                        self.clashing.insert(short - broken, long);
                        continue;
                    }
                    (false, true) => continue,
                };
                self.stronger.insert(weak, strong);
                self.weaker.insert(strong, weak);
            }
        }
    }

    /// Adds suffixes to a state, the required ones first.
    fn add(
        &self,
        state: &mut [u64],
        new: impl Iterator<Item = usize>,
        quota: &mut Quota<'_>,
    ) -> Result<bool> {
        for new in new.filter(|&new| new != DONE) {
            quota.spend(8 + state.len())?;
            if let Some(forbidden) = new.checked_sub(self.broken)
                && (forbidden == 0 || overlap(state, self.clashing.get(forbidden)))
            {
                return Ok(false);
            }
            if !overlap(state, self.stronger.get(new)) {
                state.iter_mut().zip(self.weaker.get(new)).for_each(|(own, weak)| *own &= !weak);
                insert(state, new);
            }
        }
        Ok(true)
    }
}

/// Without required words, a set of suffixes may also be read as *threats*: all that the rest of
/// a word must not hold, the needless ones too. Fewer threats are then simply a subset.
impl Suffixes {
    /// The blocks of bits in a set.
    pub(crate) fn set_width(&self) -> usize {
        self.weaker.width
    }

    pub(crate) fn first_threats(&self) -> Vec<u64> {
        let mut threats = vec![0; self.set_width()];
        self.whole_words.iter().for_each(|&word| unite(&mut threats, self.weaker.get(word)));
        threats
    }

    /// Writes the threats after a letter, or returns false if it completes a forbidden word.
    pub(crate) fn threaten(&self, threats: &[u64], letter: u32, next: &mut [u64]) -> bool {
        next.copy_from_slice(threats);
        let pairs = threats.iter().zip(self.starting_with.get(letter as usize));
        for shortened in members(pairs.map(|(own, shortened)| own & shortened)) {
            match self.suffixes[shortened].rest {
                rest if rest == self.broken => return false,
                rest if !has(next, rest) => unite(next, self.weaker.get(rest)),
                _ => {}
            }
        }
        true
    }

    /// Writes the suffixes that a word holds, given its first letter and those that its rest holds.
    pub(crate) fn held_from(&self, letter: u32, later: &[u64], held: &mut [u64]) {
        held.copy_from_slice(later);
        for suffix in members(self.starting_with.get(letter as usize).iter().copied()) {
            let rest = self.suffixes[suffix].rest;
            if rest == self.broken || has(later, rest) {
                insert(held, suffix);
            }
        }
    }
}

/// Adds an empty suffix and those of some words to a list. Returns the whole words' numbers.
fn number(
    words: impl Iterator<Item = impl AsRef<[u32]>>,
    suffixes: &mut Vec<Suffix>,
    quota: &mut Quota<'_>,
) -> Result<Vec<usize>> {
    let empty = suffixes.len();
    suffixes.push(Suffix { first: ANY, rest: empty });
    let (mut numbers, mut whole_words) = (HashMap::default(), Vec::new());
    for word in words {
        quota.keep(8 + 16 * word.as_ref().len())?;
        whole_words.push(word.as_ref().iter().rev().fold(empty, |rest, &first| {
            *numbers.entry(Suffix { first, rest }).or_insert_with_key(|&suffix| {
                suffixes.push(suffix);
                suffixes.len() - 1
            })
        }));
    }
    Ok(whole_words)
}

impl States for Suffixes {
    fn start(&self, next: &mut Vec<u64>, quota: &mut Quota<'_>) -> Result<bool> {
        next.resize(self.stronger.width, 0);
        self.add(next, self.whole_words.iter().copied(), quota)
    }

    fn step(
        &self,
        state: &[u64],
        letter: u32,
        next: &mut Vec<u64>,
        quota: &mut Quota<'_>,
    ) -> Result<bool> {
        quota.spend(state.len())?;
        let pairs = || state.iter().zip(self.starting_with.get(letter as usize));
        next.extend(pairs().map(|(own, shortened)| own & !shortened));
        let shortened = members(pairs().map(|(own, shortened)| own & shortened));
        self.add(next, shortened.map(|suffix| self.suffixes[suffix].rest), quota)
    }

    fn wanted(&self, state: &[u64]) -> impl Iterator<Item = u32> {
        let required = members(state.iter().copied()).take_while(|&suffix| suffix < self.broken);
        required.map(|suffix| self.suffixes[suffix].first)
    }
}
