//! Deterministic automata over numbered letters, with every state listed.

use std::collections::VecDeque;
use std::hash::Hash;

use foldhash::HashMap;

use super::minimise::equivalence_classes;
use super::quota::Quota;
use crate::Numbering;
use crate::base::error::Result;

/// The state from which no word is accepted.
pub(crate) const DEAD: usize = 0;

/// The steps that a look-up takes among very many states.
const LOOK_UP: usize = 64;

/// So many pairs of states are numbered in a plain table.
const MOST_UNHASHED: usize = if cfg!(test) { 1 << 5 } else { 1 << 22 };

/// Once [`minimal`](Self::minimal), every state but `DEAD` lies on a path from the start to an
/// accepting state, and two automata are equal just when they accept the same words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Dfa {
    /// The number of letters.
    pub(crate) width: usize,
    pub(crate) start: usize,
    pub(crate) accepts: Vec<bool>,
    pub(super) next: Vec<u32>,
}

impl Dfa {
    /// Accepts no word.
    pub(crate) fn nothing(width: usize) -> Self {
        Self { width, start: DEAD, accepts: vec![false], next: vec![DEAD as u32; width] }
    }

    /// Accepts every word.
    pub(crate) fn anything(width: usize) -> Self {
        let next = [DEAD as u32, 1].into_iter().flat_map(|state| vec![state; width]).collect();
        Self { width, start: 1, accepts: vec![false, true], next }
    }

    /// Lists the states that `step` reaches from `start`, breadth first. It gives `None` for a
    /// letter that is not allowed.
    pub(crate) fn explore<S: Clone + Eq + Hash>(
        width: usize,
        start: S,
        mut step: impl FnMut(&S, u32) -> Option<S>,
        mut accepts: impl FnMut(&S) -> bool,
        quota: &mut Quota<'_>,
    ) -> Result<Self> {
        let mut dfa = Self { start: 1, ..Self::nothing(width) };
        let mut found = Numbering::default();
        found.number(start);
        while let Some(state) = found.letters().get(dfa.states() - 1).cloned() {
            quota.hold(found.letters().len(), width)?;
            let mut look_ups = 0;
            for letter in 0..width as u32 {
                let next = step(&state, letter);
                look_ups += usize::from(next.is_some());
                dfa.next.push(next.map_or(DEAD as u32, |next| found.number(next) + 1));
            }
            dfa.accepts.push(accepts(&state));
            quota.spend(width + look_ups * LOOK_UP)?;
        }
        Ok(dfa)
    }

    /// The number of states, with `DEAD`.
    pub(crate) fn states(&self) -> usize {
        self.accepts.len()
    }

    #[inline]
    pub(crate) fn row(&self, state: usize) -> &[u32] {
        &self.next[state * self.width..][..self.width]
    }

    #[inline]
    pub(crate) fn next(&self, state: usize, letter: u32) -> usize {
        self.next[state * self.width + letter as usize] as usize
    }

    /// The letters that do not lead to `DEAD`, each with the state that it leads to.
    pub(crate) fn edges(&self, state: usize) -> impl Iterator<Item = (u32, usize)> {
        let all = (0..).zip(self.row(state)).map(|(letter, &to)| (letter, to as usize));
        all.filter(|&(_, to)| to != DEAD)
    }

    /// The state after a word.
    pub(crate) fn run(&self, word: impl IntoIterator<Item = u32>) -> usize {
        word.into_iter().fold(self.start, |state, letter| self.next(state, letter))
    }

    pub(crate) fn admits(&self, word: impl IntoIterator<Item = u32>) -> bool {
        self.accepts[self.run(word)]
    }

    /// Accepts the words that both do.
    pub(crate) fn and(&self, other: &Self, quota: &mut Quota<'_>) -> Result<Self> {
        let pair = |own: usize, others: usize| own * other.states() + others;
        // A model takes a product for each rule, and most are small enough to need no hashing.
        let mut low_numbers = vec![DEAD as u32; pair(self.states(), 0).min(MOST_UNHASHED)];
        let mut high_numbers = HashMap::default();
        let mut number = |own: usize, others: usize, found: &mut Vec<(usize, usize)>| {
            let key = pair(own, others);
            let number =
                low_numbers.get_mut(key).unwrap_or_else(|| high_numbers.entry(key).or_default());
            if *number == DEAD as u32 && others != DEAD {
                *number = found.len() as u32;
                found.push((own, others));
            }
            *number
        };
        let (mut both, mut found) = (Self::nothing(self.width), vec![(DEAD, DEAD)]);
        both.next.reserve(self.next.len());
        both.start = number(self.start, other.start, &mut found) as usize;
        while let Some(&(own, others)) = found.get(both.states()) {
            quota.hold(found.len(), self.width)?;
            let (row, mut look_ups) = (both.next.len(), 0);
            both.next.resize(row + self.width, DEAD as u32);
            for (letter, to) in self.edges(own) {
                both.next[row + letter as usize] =
                    number(to, other.next(others, letter), &mut found);
                look_ups += 1;
            }
            both.accepts.push(self.accepts[own] && other.accepts[others]);
            quota.spend(self.width + look_ups * LOOK_UP)?;
        }
        Ok(both)
    }

    /// The same over other letters, of which letter i does what `letters[i]` does here.
    pub(crate) fn over(&self, letters: &[u32], quota: &mut Quota<'_>) -> Result<Self> {
        quota.hold(self.states(), letters.len())?;
        let rows = (0..self.states()).map(|state| self.row(state));
        let next = rows.flat_map(|row| letters.iter().map(|&letter| row[letter as usize]));
        let (width, accepts) = (letters.len(), self.accepts.clone());
        Ok(Self { width, start: self.start, accepts, next: next.collect() })
    }

    /// The smallest automaton for the same words, with its states in breadth-first order.
    pub(crate) fn minimal(&self, quota: &mut Quota<'_>) -> Result<Self> {
        quota.spend(LOOK_UP / 2 * self.next.len())?;
        let classes = equivalence_classes(&self.next, &self.accepts);
        let mut minimal = Self::nothing(self.width);
        let mut numbers = vec![None; self.states()];
        numbers[classes[DEAD] as usize] = Some(DEAD as u32);
        let mut members = vec![DEAD];
        let mut number_of = |state: usize, members: &mut Vec<usize>| {
            *numbers[classes[state] as usize].get_or_insert_with(|| {
                members.push(state);
                members.len() as u32 - 1
            })
        };
        minimal.start = number_of(self.start, &mut members) as usize;
        while let Some(&state) = members.get(minimal.states()) {
            let row = self.row(state).iter();
            minimal.next.extend(row.map(|&to| number_of(to as usize, &mut members)));
            minimal.accepts.push(self.accepts[state]);
        }
        Ok(minimal)
    }

    /// The first of the shortest words that it accepts.
    pub(crate) fn shortest_word(&self) -> Option<Vec<u32>> {
        let mut arrivals: Vec<Option<(usize, u32)>> = vec![None; self.states()];
        let mut queue = VecDeque::from([self.start]);
        let mut state = loop {
            let state = queue.pop_front()?;
            if self.accepts[state] {
                break state;
            }
            for (letter, to) in self.edges(state) {
                if to != self.start && arrivals[to].is_none() {
                    arrivals[to] = Some((state, letter));
                    queue.push_back(to);
                }
            }
        };
        let mut word = Vec::new();
        while let Some((from, letter)) = arrivals[state] {
            word.push(letter);
            state = from;
        }
        word.reverse();
        Some(word)
    }
}
