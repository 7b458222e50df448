//! The distance to a model; `docs/algorithms/spectra.md` and `models.md` have the proofs.
//!
//! It is a shortest path over (position, state). Conditions on subsequences alone have `acyclic`
//! automata, whose `table` is filled in vectors; many forbidden words take an `erasure` instead.
//! Other models are `cyclic`, and their `columns` are searched by rising cost. Where the automaton
//! is large, both take only the rules that the word turns out to break.

mod acyclic;
mod columns;
mod cyclic;
mod erasure;
mod input;
mod moves;
mod obstacle;
mod questions;
mod solved;
mod stripes;
mod table;
#[cfg(test)]
mod tests;
