//! Exact edit distance to k-subsequence universality, and the orderings that a set of words covers.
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
//! Its target may also be a [`Model`] of rules and state machines, or an index over a free alphabet
//! ([`Solver::free_distance`]). For words too long to hold, [`IndexScan`] and [`InsertionScan`] work
//! on a stream.
//!
//! For a set of words, such as an event log or a test suite, start from [`Orderings`]. It gives the
//! [`Coverage`] of the words of length k, and searches for a small [`Suite`] that covers them all.
//!
//! # Edge cases
//!
//! - The empty word has index 0. Over its own, empty alphabet, no other index is in reach.
//! - Over one letter the index is that letter's count, and substitution cannot lower it.
//! - Index 0 means that some letter of the alphabet is missing. The alphabet stays that of the
//!   input, whatever the edits remove.

#![warn(missing_docs)]

mod base;
mod coverage;
mod model;
mod repair;
mod simon;
mod suite;
#[cfg(test)]
mod testing;
mod universality;
mod word;

#[doc(hidden)]
pub use base::in_parallel;
pub use base::{Error, Natural, Ops, ParseNaturalError, Unreachable};
pub use coverage::{
    Audit, Breach, Contribution, Contributions, Coverage, CoverageError, Held, Holder, Orderings,
    Pair, Probe, Tally,
};
pub use model::{Model, ModelError, Rules};
pub use simon::{Circular, Difference, Side, Watched};
pub use suite::{Omission, SearchProgress, Suite, SuiteSearch, Test};
pub use universality::free::{FreeDistance, FreeNearest};
#[doc(hidden)]
pub use universality::solve::LARGEST_JOINED;
pub use universality::solve::{
    Algorithm, Edit, IndexScan, InsertionScan, Nearest, Profile, Reach, Solver, Span, Target,
};
#[doc(hidden)]
pub use word::Numbering;
pub use word::{Op, Word};
