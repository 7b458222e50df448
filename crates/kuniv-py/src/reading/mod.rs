//! `kuniv.read`: the command's readers, for Python.

mod channel;
mod fields;
mod keywords;
mod reader;

pub use keywords::ReadOptions;
pub use reader::Reader;
