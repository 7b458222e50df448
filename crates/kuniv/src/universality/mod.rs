//! The paper's problem: the fewest edits that bring a word to an index.
//!
//! `solve` is the front. It chooses among the engines `raise`, `lower`, `binary` and `paper`, and
//! `free` builds on it for an alphabet that may shrink.

mod binary;
pub(crate) mod free;
mod lower;
mod paper;
mod raise;
pub(crate) mod solve;
