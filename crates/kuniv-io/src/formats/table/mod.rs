//! Tables. Each kind gives `rows`, and `words` makes the same words of them all.

#![cfg_attr(not(all(feature = "parquet", feature = "xlsx")), allow(dead_code))]

pub mod csv;
pub mod delimited;
mod header;
pub mod jsonl;
pub mod packed;
#[cfg(feature = "parquet")]
pub mod parquet;
pub mod rows;
mod swallowed;
pub mod words;
mod written;
#[cfg(feature = "xlsx")]
pub mod xlsx;
