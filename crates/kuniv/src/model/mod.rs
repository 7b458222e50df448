//! Automata, and all that becomes one; `docs/algorithms/models.md` has the methods.
//!
//! A public [`Model`] is its letters and a `language` over their numbers: a list of `rule`s, each
//! a `declare` template, a `machine`, or a condition on the `spectrum`. Each rule gives a `dfa`,
//! and their product is that of the language.

pub(crate) mod bits;
mod builder;
pub(crate) mod catalogue;
mod checker;
mod clash;
pub(crate) mod declare;
pub(crate) mod dfa;
mod error;
pub(crate) mod language;
pub(crate) mod machine;
mod minimise;
pub(crate) mod precedences;
pub(crate) mod quota;
pub(crate) mod rule;
mod saved;
pub(crate) mod spectrum;
mod syntax;
#[cfg(test)]
mod tests;
pub(crate) mod valid;

pub use builder::{Model, Rules};
pub use error::ModelError;
