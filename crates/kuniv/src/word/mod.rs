//! Words: their letters, their codes, their arches, and scripts that edit them.

pub(crate) mod arches;
mod block;
pub(crate) mod coder;
pub(crate) mod codes;
mod numbering;
mod quads;
pub(crate) mod script;
mod sequence;
pub(crate) mod subsequence;

pub use numbering::Numbering;
pub use script::Op;
pub use sequence::Word;
