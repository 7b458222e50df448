//! The front of the engines: targets, the choice of engine, and results.

pub(crate) mod engine;
pub(crate) mod nearest;
pub(crate) mod planner;
mod profile;
mod scan;
mod solver;
mod target;

pub use engine::Algorithm;
pub use engine::LARGEST_JOINED;
pub use nearest::{Edit, Nearest};
pub use planner::Reach;
pub use profile::{Profile, Span};
pub use scan::{IndexScan, InsertionScan};
pub use solver::Solver;
pub use target::Target;
