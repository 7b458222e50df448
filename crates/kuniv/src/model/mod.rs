//! Automata, and all that becomes one.

pub(crate) mod budget;
pub(crate) mod catalogue;
pub(crate) mod spectrum;
