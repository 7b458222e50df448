//! The states of the words that have the same subsequences up to length k as an example.
//!
//! Those subsequences may be exponentially many, so they are never listed. A state speaks of
//! *places* in the example instead, a place being the number of its letters that a match has used.

use std::cmp::Reverse;

use super::states::States;
use crate::base::error::Result;
use crate::model::quota::Quota;

const NOWHERE: u32 = u32::MAX;

/// The word must still hold the example's letter before `place`, followed by any subsequence of
/// at most `more` letters of the example after `place`.
#[derive(Clone, Copy)]
struct Debt {
    place: u32,
    more: u32,
}

/// A state is, for each length below k, the furthest place that a subsequence of the word of at
/// most that length reaches; and then the debts.
pub(crate) struct Congruence<'a> {
    example: &'a [u32],
    k: usize,
    /// For each place and letter, the place after the letter's next occurrence.
    after: Vec<Vec<u32>>,
    /// For two places, the length of a shortest word that fits after the first and not the second.
    apart: Vec<Vec<u32>>,
}

impl<'a> Congruence<'a> {
    /// `k` is from 1 to one more than the example's length.
    pub(crate) fn new(
        example: &'a [u32],
        k: usize,
        letters: usize,
        quota: &mut Quota<'_>,
    ) -> Result<Self> {
        let places = example.len() + 1;
        quota.keep(places.saturating_mul(4 * (places + letters)))?;
        let mut after = vec![vec![NOWHERE; letters]; places];
        let mut apart = vec![vec![NOWHERE; places]; places];
        for (place, &letter) in example.iter().enumerate().rev() {
            after[place] = after[place + 1].clone();
            after[place][letter as usize] = place as u32 + 1;
            for later in place + 1..places {
                let with_the_letter = match after[later][letter as usize] {
                    NOWHERE => 1,
                    next => apart[place + 1][next as usize].saturating_add(1),
                };
                apart[place][later] = with_the_letter.min(apart[place + 1][later]);
            }
        }
        Ok(Self { example, k, after, apart })
    }

    fn letter(&self, debt: Debt) -> u32 {
        self.example[debt.place as usize - 1]
    }

    fn debts(&self, state: &[u64]) -> impl Iterator<Item = Debt> {
        state[self.k..].iter().map(|&both| Debt { place: (both >> 32) as u32, more: both as u32 })
    }

    /// The debts for every subsequence of at most `len` letters after `place`.
    fn debts_after(&self, place: u32, len: u32) -> impl Iterator<Item = Debt> {
        let places = self.after[place as usize].iter().filter(move |&&p| p != NOWHERE && len > 0);
        places.map(move |&place| Debt {
            place,
            more: (len - 1).min(self.example.len() as u32 - place),
        })
    }

    /// Whether paying a debt pays one at the same place or a later one.
    fn covers(&self, early: Debt, late: Debt) -> bool {
        early.more >= late.more + u32::from(self.letter(early) != self.letter(late))
    }

    /// Whether paying a debt would give the word a subsequence that the example lacks.
    fn is_ruinous(&self, debt: Debt, furthest: &[u64]) -> bool {
        furthest.iter().zip((0..self.k as u32).rev()).any(|(&place, room)| {
            match self.after[place as usize][self.letter(debt) as usize] {
                NOWHERE => true,
                next => self.apart[debt.place as usize][next as usize] <= debt.more.min(room),
            }
        })
    }

    /// Completes a state, of which `next` has the furthest places.
    fn add(
        &self,
        next: &mut Vec<u64>,
        mut debts: Vec<Debt>,
        quota: &mut Quota<'_>,
    ) -> Result<bool> {
        debts.sort_unstable_by_key(|debt| (debt.place, Reverse(debt.more)));
        for debt in debts {
            quota.spend(16 + 2 * next.len())?;
            if self.debts(next).any(|early| self.covers(early, debt)) {
                continue;
            }
            if self.is_ruinous(debt, &next[..self.k]) {
                return Ok(false);
            }
            next.push(u64::from(debt.place) << 32 | u64::from(debt.more));
        }
        Ok(true)
    }
}

impl States for Congruence<'_> {
    fn start(&self, next: &mut Vec<u64>, quota: &mut Quota<'_>) -> Result<bool> {
        next.resize(self.k, 0);
        self.add(next, self.debts_after(0, self.k as u32).collect(), quota)
    }

    fn step(
        &self,
        state: &[u64],
        letter: u32,
        next: &mut Vec<u64>,
        quota: &mut Quota<'_>,
    ) -> Result<bool> {
        quota.spend(2 * state.len())?;
        next.extend(&state[..self.k]);
        for (len, &place) in state[..self.k].iter().enumerate() {
            let reached = self.after[place as usize][letter as usize];
            if reached == NOWHERE {
                return Ok(false);
            }
            if let Some(longer) = next.get_mut(len + 1) {
                *longer = u64::from(reached).max(*longer);
            }
        }
        let mut debts = Vec::new();
        for debt in self.debts(state) {
            if self.letter(debt) == letter {
                quota.spend(self.after[0].len())?;
                debts.extend(self.debts_after(debt.place, debt.more));
            } else {
                debts.push(debt);
            }
        }
        self.add(next, debts, quota)
    }

    fn wanted(&self, state: &[u64]) -> impl Iterator<Item = u32> {
        self.debts(state).map(|debt| self.letter(debt))
    }
}
