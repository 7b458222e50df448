//! What every part needs: numbers, errors, curves, and the handle for long work.

mod arithmetic;
pub(crate) mod curve;
pub(crate) mod error;
pub(crate) mod job;
mod natural;
mod ops;
mod pool;

pub use error::{Error, Unreachable};
pub use natural::{Natural, ParseNaturalError};
pub use ops::Ops;
pub use pool::in_parallel;
