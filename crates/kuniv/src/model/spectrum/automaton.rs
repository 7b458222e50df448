//! The minimal automaton of a spectrum, with every state listed.

use super::states::States;
use crate::base::error::Result;
use crate::model::catalogue::Catalogue;
use crate::model::dfa::{DEAD, Dfa};
use crate::model::quota::Quota;

/// Stands for a state in its own row, until it has a number.
const ITSELF: u32 = u32::MAX;

/// The steps that a look-up in a large catalogue takes, and the bytes that an entry adds.
const LOOK_UP: usize = 64;
const ENTRY: usize = 24;

/// Transitions never lead to a higher state. The last letter is the blank, which changes nothing.
#[derive(Debug)]
pub(crate) struct Automaton {
    pub(crate) dfa: Dfa,
    wanted: Vec<bool>,
    /// The states and their transitions other than loops: the cells that one letter costs.
    size: u64,
}

/// A state whose successors are being explored.
struct Visit {
    state: usize,
    /// The successors so far, as states of the automaton.
    row: Vec<u32>,
}

impl Automaton {
    /// Explores depth first. All successors of a state have their final numbers before it does,
    /// so equal rows mean equivalent states.
    pub(crate) fn new(states: &impl States, letters: usize, quota: &mut Quota<'_>) -> Result<Self> {
        let width = letters + 1;
        let mut automaton = Self { dfa: Dfa::nothing(width), wanted: vec![false; width], size: 1 };
        // The states as they are found, and the automaton's state for each.
        let (mut found, mut numbers) = (Catalogue::new(), vec![DEAD as u32]);
        let (mut rows, mut next) = (Catalogue::new(), Vec::new());
        let visit = |state| Visit { state, row: Vec::with_capacity(width) };
        let mut path = Vec::new();
        if states.start(&mut next, quota)? {
            path.push(visit(found.number(&next)));
        }
        while let Some(Visit { state, row }) = path.last_mut() {
            let own = found.get(*state);
            if row.len() == letters {
                let number = automaton.number(row, states.wanted(own), &mut rows);
                numbers[*state] = number;
                path.pop();
                match path.last_mut() {
                    Some(parent) => parent.row.push(number),
                    None => automaton.dfa.start = number as usize,
                }
                continue;
            }
            next.clear();
            quota.spend(16)?;
            if !states.step(own, row.len() as u32, &mut next, quota)? {
                row.push(DEAD as u32);
            } else if next == own {
                row.push(ITSELF);
            } else {
                quota.spend(LOOK_UP + next.len())?;
                let successor = found.number(&next);
                if let Some(&number) = numbers.get(successor) {
                    row.push(number);
                } else {
                    quota.spend(2 * LOOK_UP)?;
                    quota.keep(2 * ENTRY + 8 * next.len() + 9 * width)?;
                    numbers.push(DEAD as u32);
                    path.push(visit(successor));
                }
            }
        }
        Ok(automaton)
    }

    /// The number of the state with this row, which is added unless an equivalent one exists.
    /// `rows` has those of all states but the dead one.
    fn number(
        &mut self,
        row: &mut Vec<u32>,
        wanted: impl Iterator<Item = u32>,
        rows: &mut Catalogue<u32>,
    ) -> u32 {
        let mut wanted = wanted.peekable();
        let accepts = wanted.peek().is_none();
        let resolve = |next: u32, own: u32| if next == ITSELF { own } else { next };
        // A state may be equivalent to one that it leads to, and then to the highest of them.
        let highest = row.iter().map(|&next| resolve(next, DEAD as u32)).max().unwrap_or(0);
        let mut pairs = row.iter().zip(self.dfa.row(highest as usize));
        if accepts == self.dfa.accepts[highest as usize]
            && pairs.all(|(&own, &other)| resolve(own, highest) == other)
        {
            return highest;
        }
        row.push(u32::from(accepts));
        let number = rows.number(row) as u32 + 1;
        row.pop();
        if number as usize == self.dfa.states() {
            let first = self.dfa.next.len();
            self.dfa.accepts.push(accepts);
            self.dfa.next.extend(row.iter().map(|&next| resolve(next, number)).chain([number]));
            self.wanted.resize(self.dfa.next.len(), false);
            wanted.for_each(|letter| self.wanted[first + letter as usize] = true);
            self.size += 1 + row.iter().filter(|&&next| next != ITSELF).count() as u64;
        }
        number
    }

    /// The work of a table for a word of `len` letters.
    pub(crate) fn cells(&self, len: usize) -> u64 {
        self.size * (len as u64 + 1)
    }

    /// Whether a required subsequence needs this letter next.
    pub(crate) fn wants(&self, state: usize, letter: u32) -> bool {
        self.wanted[state * self.dfa.width + letter as usize]
    }

    /// Whether a word obeys the rules. It reads no further than it must.
    pub(crate) fn admits(&self, word: impl Iterator<Item = u32>) -> bool {
        let mut state = self.dfa.start;
        for letter in word {
            let next = self.dfa.next(state, letter);
            if next != state {
                state = next;
                if self.dfa.row(state).iter().all(|&next| next as usize == state) {
                    break;
                }
            }
        }
        self.dfa.accepts[state]
    }
}
