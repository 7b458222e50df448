//! Times whole `kuniv` processes beside `md5sum` and other peers, and prints Markdown.

mod coverage;
mod data;
mod lowering;
mod measure;
mod models;
mod reading;
mod report;
mod samples;
mod suites;
mod tables;
mod targets;
mod words;

use anyhow::Result;
use clap::Parser;
use clap::builder::PossibleValuesParser;
use samples::{Files, Samples};

type MakeTable = fn(&Samples) -> Result<()>;

const TABLES: &[(&str, MakeTable)] = &[
    ("streams", reading::streams),
    ("reads", reading::reads),
    ("formats", reading::formats),
    ("tables", tables::goals),
    ("goals", words::goals),
    ("lowering", lowering::goals),
    ("paper", words::paper),
    ("hard", words::hard),
    ("scaling", words::scaling),
    ("simon", words::simon),
    ("rules", targets::rules),
    ("models", models::goals),
    ("free", targets::free_alphabet),
    ("coverage", coverage::goals),
    ("suites", suites::default_effort),
    ("suites-models", suites::under_models),
    ("select", suites::selections),
    ("suites-minute", suites::one_minute),
];

/// Files may be plain or gzip; each defaults to seeded data of a like size.
#[derive(Parser)]
struct Options {
    /// The tables to make [default: all]
    #[arg(value_parser = PossibleValuesParser::new(TABLES.iter().map(|(name, _)| *name)))]
    tables: Vec<String>,
    #[command(flatten)]
    files: Files,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<()> {
    let Options { tables, files, .. } = Options::parse();
    let samples = Samples::new(&files)?;
    let is_wanted = |name: &str| tables.is_empty() || tables.iter().any(|table| table == name);
    TABLES.iter().filter(|(name, _)| is_wanted(name)).try_for_each(|(_, table)| table(&samples))
}
