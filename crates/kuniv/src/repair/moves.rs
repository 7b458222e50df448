//! The edits that are worth trying in each state, and the recurrence that they give.
//!
//! A *column* holds, for each state, the fewest edits of the rest of the word that lead from
//! that state to an accepting one.

use std::sync::Arc;

use crate::Ops;
use crate::model::dfa::DEAD;
use crate::model::spectrum::automaton::Automaton;

/// The cost of what cannot be done. Two of them add up without overflow.
pub(super) const NEVER: u32 = u32::MAX / 2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) letter: u32,
    pub(super) to: u32,
}

/// Lists of edges, one for each state.
#[derive(Debug)]
pub(super) struct Edges {
    edges: Vec<Edge>,
    starts: Vec<u32>,
}

impl Edges {
    fn new() -> Self {
        Self { edges: Vec::new(), starts: vec![0] }
    }

    fn push(&mut self, edges: impl Iterator<Item = Edge>) {
        self.edges.extend(edges);
        self.starts.push(self.edges.len() as u32);
    }

    #[inline]
    pub(super) fn of(&self, state: usize) -> &[Edge] {
        &self.edges[self.starts[state] as usize..self.starts[state + 1] as usize]
    }
}

#[derive(Debug)]
pub(super) struct Moves {
    pub(super) automaton: Arc<Automaton>,
    pub(super) ops: Ops,
    /// The transitions other than loops.
    pub(super) exits: Edges,
    /// The exits whose letter is worth inserting or writing over another.
    pub(super) writes: Edges,
    /// The cost of staying in a state although the word's letter leaves it: 1, or `NEVER`.
    pub(super) stay_costs: Vec<u32>,
    /// The column at the end of the word.
    pub(super) last_column: Vec<u32>,
}

impl Moves {
    /// With `spare`, the alphabet has a letter that no rule names.
    pub(super) fn new(automaton: Arc<Automaton>, ops: Ops, spare: bool) -> Self {
        let writable = automaton.dfa.width - 2 + usize::from(spare);
        let (mut exits, mut writes) = (Edges::new(), Edges::new());
        let (mut stay_costs, mut last_column) = (Vec::new(), Vec::<u32>::new());
        for state in 0..automaton.dfa.states() {
            let row = automaton.dfa.row(state);
            let edges = row.iter().zip(0..).map(|(&to, letter)| Edge { letter, to });
            exits.push(edges.filter(|edge| edge.to as usize != state));
            let can_stay = match ops {
                Ops::Edit | Ops::Delete | Ops::Indel => true,
                Ops::Insert => false,
                Ops::Substitute => row[..writable].contains(&(state as u32)),
            };
            stay_costs.push(if can_stay { 1 } else { NEVER });
            // A letter that no required word wants can only harm, unless some letter must be written.
            let is_worth_writing = |edge: &Edge| match ops {
                _ if edge.to as usize == DEAD => false,
                Ops::Delete => false,
                Ops::Substitute if !can_stay => (edge.letter as usize) < writable,
                _ => automaton.wants(state, edge.letter),
            };
            writes.push(exits.of(state).iter().copied().filter(is_worth_writing));
            let insertions = writes.of(state).iter().filter(|_| ops != Ops::Substitute);
            let by_insertion = insertions.map(|edge| last_column[edge.to as usize] + 1);
            let cost = by_insertion.fold(NEVER, u32::min);
            last_column.push(if automaton.dfa.accepts[state] { 0 } else { cost });
        }
        Self { automaton, ops, exits, writes, stay_costs, last_column }
    }

    /// Computes the column before a letter from the one after it.
    pub(super) fn step(&self, letter: u32, after: &[u32], before: &mut [u32]) {
        let (inserts, substitutes) = (self.ops.inserts(), self.ops.substitutes());
        for state in 0..before.len() {
            let kept = after[self.automaton.dfa.next(state, letter)];
            let mut least = kept.min(after[state] + self.stay_costs[state]);
            for edge in self.writes.of(state) {
                if substitutes {
                    least = least.min(after[edge.to as usize] + 1);
                }
                if inserts {
                    least = least.min(before[edge.to as usize] + 1);
                }
            }
            before[state] = least;
        }
    }
}
