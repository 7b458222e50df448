//! The orderings that a set of words covers.
//!
//! The public types turn letters into codes and leave the work to a `Ledger`. That keeps a `Set`
//! of orderings, which a `Walker` fills region by region, or counts for one word alone without one.

pub(crate) mod alphabet;
mod audit;
mod bytes;
pub(crate) mod constraints;
pub(crate) mod count;
pub(crate) mod error;
pub(crate) mod ledger;
pub(crate) mod missing;
pub(crate) mod orderings;
mod pairs;
mod regions;
mod result;
pub(crate) mod set;
mod tally;
pub(crate) mod walk;

pub use audit::{Audit, Contribution, Contributions};
pub use error::CoverageError;
pub use orderings::Orderings;
pub use pairs::Pair;
pub use result::Coverage;
pub use tally::Tally;
