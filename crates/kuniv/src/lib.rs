//! Exact edit distance to k-subsequence universality.
//!
//! A word is *k-universal* when every word of length k over its alphabet is a subsequence of it.
//! The largest such k is its *index*. This crate finds the fewest edits that bring a word to a
//! given index, and a nearest word that has it.
//!
//! ```
//! use kuniv::{Ops, Word};
//!
//! let word = Word::from_chars("bananaban");
//! assert_eq!(word.index(), 2);
//! assert_eq!(word.by(Ops::Insert).distance(4)?, 3);
//!
//! let nearest = word.by(Ops::Insert).nearest(3)?;
//! assert_eq!(nearest.letters().collect::<String>(), "bananabanb");
//! # Ok::<(), kuniv::Error>(())
//! ```
//!
//! Start from a [`Word`]; [`Word::by`] gives the [`Solver`] that answers questions about edits.
//! For words too long to hold, [`IndexScan`] and [`InsertionScan`] work on a stream.
//!
//! # Edge cases
//!
//! - The empty word has index 0. Over its own, empty alphabet, no other index is in reach.
//! - Over one letter the index is that letter's count, and substitution cannot lower it.
//! - Index 0 means that some letter of the alphabet is missing. The alphabet stays that of the
//!   input, whatever the edits remove.

#![warn(missing_docs)]

mod arches;
mod codes;
mod curve;
mod engine;
mod error;
mod job;
mod lower;
mod natural;
mod nearest;
mod paper;
mod profile;
mod question;
mod raise;
mod scan;
mod script;
mod simon;
mod solver;
mod target;
#[cfg(test)]
mod testing;
mod word;

pub use engine::Algorithm;
pub use error::{Error, Unreachable};
pub use natural::{Natural, ParseNaturalError};
pub use nearest::{Edit, Nearest};
pub use profile::{Profile, Span};
pub use question::Reach;
pub use scan::{IndexScan, InsertionScan};
pub use script::Op;
pub use simon::{Circular, Difference, Side};
pub use solver::Solver;
pub use target::{Ops, Target};
pub use word::Word;
