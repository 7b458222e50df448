//! XES (IEEE 1849), the XML format of process mining. A trace is a word.

pub mod elements;
mod entities;
mod input;
pub mod start;
mod traces;
pub mod words;
mod written;
