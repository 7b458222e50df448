//! The orderings that a set of words covers.
//!
//! The public types turn letters into codes and leave the work to a `Ledger`. That keeps a `Set`
//! of orderings, which a `Walker` fills region by region, or counts for one word alone without one.
//! A result has a `Level` for each length of ordering that it keeps: a ledger that is settled.

pub(crate) mod alphabet;
mod audit;
mod breaches;
mod bytes;
mod census;
mod combine;
pub(crate) mod constraints;
pub(crate) mod count;
pub(crate) mod error;
mod held;
pub(crate) mod ledger;
mod level;
mod memo;
mod minimal;
pub(crate) mod missing;
pub(crate) mod orderings;
mod pairs;
mod prefix;
mod probe;
pub(crate) mod regions;
mod result;
pub(crate) mod ruling;
pub(crate) mod set;
mod tally;
pub(crate) mod walk;

pub use audit::{Audit, Contribution, Contributions};
pub use breaches::Breach;
pub use census::Holder;
pub use error::CoverageError;
pub use held::Held;
pub use orderings::Orderings;
pub use pairs::Pair;
pub use probe::Probe;
pub use result::Coverage;
pub use tally::Tally;
