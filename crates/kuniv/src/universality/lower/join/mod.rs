//! Lowering by joining stretches of the word, in near-linear time for a small alphabet;
//! `docs/algorithms/joining.md` has the proofs.

mod convolve;
mod costs;
mod hull;
mod matrix;
mod patch;
mod rows;
mod settle;
mod sums;
#[cfg(test)]
mod tests;
mod transform;
mod tree;

pub(crate) use tree::Joining;
