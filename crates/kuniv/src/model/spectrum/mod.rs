//! Conditions on a word's subsequences. Their automata have no cycles but loops.

pub(crate) mod automaton;
mod congruence;
pub(crate) mod counters;
mod states;
pub(crate) mod suffixes;
pub(crate) mod target;
