//! State machines as their users give them: with silent edges, and several edges for one letter.

use std::hash::Hash;

use super::catalogue::Catalogue;
use super::dfa::Dfa;
use super::error::ModelError;
use super::quota::Quota;
use crate::Numbering;
use crate::base::error::Result;

pub(crate) const MOST_STATES: usize = 1_000_000;
pub(crate) const MOST_EDGES: usize = 16_000_000;

/// The label of an edge that reads no letter.
pub(crate) const SILENT: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub(crate) from: u32,
    pub(crate) label: u32,
    pub(crate) to: u32,
}

/// State 0 starts.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Machine {
    /// Sorted, and without repeats.
    pub(crate) edges: Vec<Edge>,
    pub(crate) finals: Vec<bool>,
    /// The first edge of each state.
    starts: Vec<u32>,
}

impl Machine {
    pub(crate) fn new(mut edges: Vec<Edge>, finals: Vec<bool>) -> Self {
        edges.sort_unstable();
        edges.dedup();
        let start = |state| edges.partition_point(|edge| edge.from < state) as u32;
        Self { starts: (0..=finals.len() as u32).map(start).collect(), edges, finals }
    }

    /// The same with other labels, which need not stay distinct.
    pub(crate) fn relabelled(&self, labels: &[u32]) -> Self {
        let relabel = |&edge: &Edge| match edge.label {
            SILENT => edge,
            label => Edge { label: labels[label as usize], ..edge },
        };
        Self::new(self.edges.iter().map(relabel).collect(), self.finals.clone())
    }

    fn targets(&self, state: u32, label: u32) -> impl Iterator<Item = u32> {
        let state = state as usize;
        let own = &self.edges[self.starts[state] as usize..self.starts[state + 1] as usize];
        let from_label = &own[own.partition_point(|edge| edge.label < label)..];
        from_label.iter().take_while(move |edge| edge.label == label).map(|edge| edge.to)
    }

    /// Adds all that silent edges reach, and sorts the states.
    fn close(&self, states: &mut Vec<u32>) {
        if states.iter().any(|&state| self.targets(state, SILENT).next().is_some()) {
            let mut reached = Numbering::default();
            reached.number_all(states.drain(..));
            while let Some(&state) = reached.letters().get(states.len()) {
                states.push(state);
                self.targets(state, SILENT).for_each(|to| _ = reached.number(to));
            }
        }
        states.sort_unstable();
        states.dedup();
    }

    fn first_states(&self) -> Vec<u32> {
        let mut states = vec![0];
        self.close(&mut states);
        states
    }

    fn step(&self, states: &[u32], letter: u32, next: &mut Vec<u32>) {
        next.clear();
        next.extend(states.iter().flat_map(|&state| self.targets(state, letter)));
        self.close(next);
    }

    fn may_end(&self, states: &[u32]) -> bool {
        states.iter().any(|&state| self.finals[state as usize])
    }

    pub(crate) fn admits(&self, word: &[u32]) -> bool {
        let (mut states, mut next) = (self.first_states(), Vec::new());
        for &letter in word {
            self.step(&states, letter, &mut next);
            std::mem::swap(&mut states, &mut next);
        }
        self.may_end(&states)
    }

    /// The automaton whose states are the sets of states that a word can lead to.
    pub(crate) fn dfa(&self, width: usize, quota: &mut Quota<'_>) -> Result<Dfa> {
        let (mut sets, mut next) = (Catalogue::new(), Vec::new());
        sets.number(&self.first_states());
        let mut dfa = Dfa { start: 1, ..Dfa::nothing(width) };
        while dfa.states() <= sets.len() {
            let set = dfa.states() - 1;
            quota.hold(sets.len(), width)?;
            quota.keep(4 * sets.get(set).len())?;
            for letter in 0..width as u32 {
                self.step(sets.get(set), letter, &mut next);
                quota.spend(4 * (sets.get(set).len() + 4 * next.len()))?;
                dfa.next.push(if next.is_empty() { 0 } else { sets.number(&next) as u32 + 1 });
            }
            dfa.accepts.push(self.may_end(sets.get(set)));
        }
        Ok(dfa)
    }
}

/// A machine whose states and letters are still being numbered.
pub(super) struct Draft<S, T> {
    pub(super) states: Numbering<S>,
    letters: Numbering<T>,
    edges: Vec<Edge>,
}

impl<S: Eq + Hash, T: Eq + Hash> Draft<S, T> {
    pub(super) fn new(start: S) -> Self {
        let mut states = Numbering::default();
        states.number(start);
        Self { states, letters: Numbering::default(), edges: Vec::new() }
    }

    pub(super) fn add(
        &mut self,
        from: u32,
        letter: Option<T>,
        to: S,
    ) -> std::result::Result<(), ModelError> {
        let label = letter.map_or(SILENT, |letter| self.letters.number(letter));
        self.edges.push(Edge { from, label, to: self.states.number(to) });
        let fits = self.states.letters().len() <= MOST_STATES && self.edges.len() <= MOST_EDGES;
        if fits { Ok(()) } else { Err(ModelError::TooLarge) }
    }

    pub(super) fn finish(self, is_final: impl FnMut(&S) -> bool) -> (Numbering<T>, Machine) {
        let finals = self.states.letters().iter().map(is_final).collect();
        (self.letters, Machine::new(self.edges, finals))
    }
}
