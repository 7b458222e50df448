//! What all commands share while they run.

pub mod each_word;
pub mod goal;
mod lexicon;
mod log;
pub mod pipeline;
pub mod prepared;
pub mod rules;
pub mod solving;
pub mod start;
pub mod whole_set;
