//! Tests that are paths through the automaton of a model.
//!
//! `weave` makes a first suite by insertions. `search` then rewrites one test at a time: `lattice`
//! lays out the valid words near it, `needs` what only this test can cover, and `beam` picks the
//! word that covers the most of that.

mod beam;
mod chart;
mod lattice;
mod machine;
mod needs;
mod search;
mod weave;

pub(super) use machine::Machine;
pub(super) use search::shrink;
pub(super) use weave::Weaver;
