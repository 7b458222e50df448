//! Results as SVG pictures and as an HTML page, the same for the `kuniv` command and for notebooks.
//!
//! This crate is a part of those two programs and is released in step with them. It is no interface
//! for others, so its items are hidden.

#![doc(hidden)]

mod coverage;
mod page;
mod pair_map;
mod pairs;
mod profile;
mod report;
mod subject;

pub use coverage::coverage_svg;
pub use page::{count, percent};
pub use profile::{Panel, profiles};
pub use report::Report;
pub use subject::Subject;
