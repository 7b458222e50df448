//! Tables. Each kind gives `rows`, any thread makes a `block` of some, and `gather` or `row_words`
//! makes words of the blocks.

#![cfg_attr(not(all(feature = "parquet", feature = "xlsx")), allow(dead_code))]

pub mod block;
mod columns;
pub mod csv;
pub mod delimited;
pub mod gather;
mod header;
mod headings;
pub mod json;
mod nested;
pub mod packed;
#[cfg(feature = "parquet")]
pub mod parquet;
pub mod row_words;
mod rows;
mod swallowed;
mod written;
#[cfg(feature = "xlsx")]
pub mod xlsx;
