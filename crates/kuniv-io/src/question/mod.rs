//! What the flags of the command and the keywords of Python ask for. It is decided here, so that
//! the two agree.

mod dialect;
mod goal;
mod scope;
mod sightings;

pub use dialect::Dialect;
pub use goal::{Aim, Goal, Kept, NeedsK, Wishes, is_out_of_reach};
pub use scope::Scope;
pub use sightings::{Mention, Sightings};
