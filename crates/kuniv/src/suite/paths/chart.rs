//! The states of a valid test, numbered as the search comes upon them.

use std::ops::Range;

use super::machine::{Machine, State};
use crate::Numbering;

/// A chart starts anew once it has this many states.
const MOST_STATES: usize = 1 << 16;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) letter: u32,
    pub(super) to: u32,
}

#[derive(Clone)]
pub(super) struct Chart<'a> {
    pub(super) machine: &'a Machine,
    states: Numbering<State>,
    /// For each state whose edges were asked for, where they are in `edges`.
    spans: Vec<Option<Range<usize>>>,
    edges: Vec<Edge>,
    pub(super) work: u64,
}

impl<'a> Chart<'a> {
    pub(super) const START: u32 = 0;

    pub(super) fn new(machine: &'a Machine) -> Self {
        let mut states = Numbering::default();
        states.number(machine.start());
        Self { machine, states, spans: vec![None], edges: Vec::new(), work: 0 }
    }

    /// Forgets the states if they are many. Their numbers then mean nothing.
    pub(super) fn tidy(&mut self) {
        if self.spans.len() > MOST_STATES {
            *self = Self { work: self.work, ..Self::new(self.machine) };
        }
    }

    /// The state's edges, by ascending letter.
    #[inline]
    pub(super) fn edges(&mut self, state: u32) -> &[Edge] {
        let span = self.spans[state as usize].clone().unwrap_or_else(|| self.explore(state));
        &self.edges[span]
    }

    #[cold]
    fn explore(&mut self, state: u32) -> Range<usize> {
        let (from, first) = (self.states.letters()[state as usize].clone(), self.edges.len());
        self.machine.edges(&from, |letter, to| {
            self.edges.push(Edge { letter, to: self.states.number(to) });
        });
        self.work += 24 * (self.edges.len() - first) as u64;
        self.spans.resize(self.states.letters().len(), None);
        self.spans[state as usize].insert(first..self.edges.len()).clone()
    }

    #[inline]
    pub(super) fn next(&mut self, state: u32, letter: u32) -> Option<u32> {
        let edges = self.edges(state);
        edges.binary_search_by_key(&letter, |edge| edge.letter).ok().map(|at| edges[at].to)
    }

    pub(super) fn run(&mut self, state: u32, word: &[u32]) -> Option<u32> {
        word.iter().try_fold(state, |state, &letter| self.next(state, letter))
    }

    pub(super) fn accepts(&self, state: u32) -> bool {
        self.machine.accepts(self.state(state))
    }

    pub(super) fn state(&self, state: u32) -> &State {
        &self.states.letters()[state as usize]
    }

    pub(super) fn len(&self) -> usize {
        self.spans.len()
    }
}
