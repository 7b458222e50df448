//! Lowering the index, for words without blanks; `docs/algorithms/lowering.md` has the proofs.
//!
//! The table's cell (t, a) holds the fewest deletions that make the prefix read so far lack some
//! subsequence of length t + 1 that ends in a. A *column* is the table at one prefix.

mod column;
mod halves;
mod join;
mod kernel;
mod price;
mod sweep;
mod table;
#[cfg(test)]
mod tests;
mod trace;

pub(crate) use halves::LARGEST_UNPRICED;
pub(crate) use join::Joining;
pub(crate) use table::{Table, distances, positions};
