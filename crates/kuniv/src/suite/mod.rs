//! Making and selecting tests that cover orderings.
//!
//! A first suite starts from `constructions` or `shuffles` where they apply, and `greedy` completes
//! it. `shrink` then drops one test after another, and mends the holes with the moves of `slide` or
//! `graft`. Under a model, `paths` does both. `select` picks among given words instead. Each of
//! these searches runs in `lanes`.

mod bound;
mod budget;
mod constructions;
mod draft;
mod gains;
mod graft;
mod greedy;
mod holders;
mod lanes;
mod letter_edits;
mod make;
mod omission;
mod paths;
mod plan;
mod random;
mod result;
mod search;
mod select;
mod set_cover;
mod shape;
mod shrink;
mod shuffles;
mod slide;
mod table;

pub use budget::SearchProgress;
pub use omission::Omission;
pub use result::{Suite, Test};
pub use search::SuiteSearch;
