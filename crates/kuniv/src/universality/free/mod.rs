//! The distance to an index when the word may give up letters of its alphabet;
//! `docs/algorithms/free-alphabet.md` has the proofs.
//!
//! The `search` tries the `subsets` of the alphabet that a bound does not rule out. For each, the
//! `projection` of the word is lowered as usual, or raised by cutting it into `blocks`.

mod answer;
mod blocks;
mod projection;
mod search;
mod subsets;

pub use answer::{FreeDistance, FreeNearest};
