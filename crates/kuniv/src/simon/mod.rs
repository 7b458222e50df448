//! Absent subsequences, rotations and Simon's congruence; `docs/algorithms/simon.md` has the methods.
//! All of it reads a word as if its blanks were not there.

mod absent;
mod circular;
mod compare;
mod merge;
mod normal_form;
mod rankers;
mod watched;

pub use circular::Circular;
pub use compare::{Difference, Side};
pub use watched::Watched;
