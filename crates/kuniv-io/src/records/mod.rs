//! What every format is read into: records, their letters and their alphabets.

pub mod accidents;
pub mod alphabet;
pub mod collector;
pub mod events;
pub mod letters;
pub mod record;
pub mod scan;
pub mod terms;
