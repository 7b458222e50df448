//! The distance to the words whose subsequences obey given rules; `docs/algorithms/spectra.md`
//! has the proofs.
//!
//! A `goal` gives a `machine`, whose states are listed as a minimal `automaton`. The `table` of
//! (position, state) then holds the distance. Where the automaton is large, the `engine` takes
//! only the rules that the word turns out to break.

mod engine;
mod input;
mod moves;
mod rules;
mod stripes;
mod table;
#[cfg(test)]
mod tests;

pub use rules::Rules;
