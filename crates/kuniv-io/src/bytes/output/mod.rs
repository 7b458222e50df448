//! Files that are written whole or not at all.

mod attributes;
mod compress;
pub mod destination;
pub mod file;
#[cfg_attr(not(unix), path = "no_signals.rs")]
pub mod unix;
mod workbook;
