//! Below the formats: sources, compression, encodings, lines, and safe output files.

pub mod all;
mod bgzf;
pub mod cells;
pub mod decode;
pub mod decompress;
pub mod folder;
pub mod in_order;
pub mod lines;
pub mod output;
pub mod pieces;
pub mod short;
pub mod source;
