//! What the flags of the command and the keywords of Python ask for. It is decided here, so that
//! the two agree.

mod dialect;
mod goal;
mod phrase;
mod rulebook;
mod scope;
mod sightings;
mod survey;

pub use crate::records::terms::Terms;
pub use dialect::Dialect;
pub use goal::{Aim, Goal, Kept, NeedsK, Wishes, is_out_of_reach};
pub use phrase::{Phrase, Spelling};
pub use rulebook::Rulebook;
pub use scope::Scope;
pub use sightings::{Mismatch, Sightings};
pub use survey::{Breaches, Survey};
