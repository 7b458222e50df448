//! The inputs that several tables share.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::data::{self, DNA, Folder, PROTEIN};
use crate::measure::Input;

pub const TOKENS: &str = "--letters words --per file";
pub const BYTES: &str = "--letters bytes --per file";

#[derive(Args)]
pub struct Files {
    /// A FASTA file with one DNA record of a few million letters
    #[arg(long)]
    genome: Option<PathBuf>,
    /// A FASTA file with one protein record of a few million letters
    #[arg(long)]
    proteins: Option<PathBuf>,
    /// A long text
    #[arg(long)]
    text: Option<PathBuf>,
    /// The log of the BPI Challenge 2012, in XES
    #[arg(long)]
    log: Option<PathBuf>,
    /// A folder of models, with bpic2012-mined.decl and bpic2012-aaai17.decl for that log
    #[arg(long)]
    models: Option<PathBuf>,
}

pub struct Samples {
    /// For further files.
    pub folder: Folder,
    pub genome: Input,
    pub proteins: Input,
    pub text: Input,
    pub log: Input,
    pub models: Option<PathBuf>,
}

impl Samples {
    pub fn new(files: &Files) -> Result<Self> {
        let folder = Folder(tempfile::tempdir()?);
        let fasta = |name, given: &Option<PathBuf>, alphabet, len| match given {
            Some(path) => Input::new(folder.uncompressed(name, path)?, ""),
            None => Input::new(folder.fasta(name, data::random(alphabet).take(len))?, ""),
        };
        let genome = fasta("genome", &files.genome, DNA, 5_000_000)?;
        let proteins = fasta("proteins", &files.proteins, PROTEIN, 4_000_000)?;
        let text = match &files.text {
            Some(path) => folder.uncompressed("text", path),
            None => folder.tokens("text", data::zipf(12_550).take(800_000)),
        };
        let log = match &files.log {
            Some(path) => folder.uncompressed("log.xes", path),
            None => folder.log("log.xes", 13_087),
        };
        let (text, log) = (Input::new(text?, TOKENS)?, Input::new(log?, "")?);
        Ok(Self { folder, genome, proteins, text, log, models: files.models.clone() })
    }
}
