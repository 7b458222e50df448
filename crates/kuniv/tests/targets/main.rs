//! Targets other than an index over a fixed alphabet: rules, and a free alphabet.

#[path = "../common/mod.rs"]
mod common;
mod edits;
mod free;
mod graphs;
mod models;
mod rules;
