//! Automata, and all that becomes one.

pub(crate) mod catalogue;
pub(crate) mod quota;
pub(crate) mod spectrum;
