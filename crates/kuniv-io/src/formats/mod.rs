//! One file for each format.

pub mod detect;
pub mod fasta;
pub mod fastq;
pub mod foreign;
pub mod log;
pub mod model;
pub mod report;
pub mod table;
pub mod text;
pub mod xes;
