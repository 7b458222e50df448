//! XES (IEEE 1849), the XML format of process mining. A trace is a word.

pub mod elements;
mod entities;
mod keys;
mod markup;
mod parser;
pub mod start;
mod trace;
pub mod words;
mod written;
