//! Coverage and suites: questions about a set of words, which may come from a Python iterator as
//! the work goes on.

mod drawing;
mod listing;
mod measure;
mod result;
mod search;
mod verdicts;
mod words;

pub use measure::{contributions, coverage};
pub use result::CoverageCore;
pub use search::suite;
pub use verdicts::check;
