//! Substitution and deletion over two letters, for every k in linear time;
//! `docs/algorithms/two-letters.md` has the proofs. The words have no blanks.

mod lowering;
mod raising;
mod row;
mod slopes;
#[cfg(test)]
mod tests;

pub(crate) use lowering::Lowering;
pub(crate) use raising::{block_ends, substitutions};
