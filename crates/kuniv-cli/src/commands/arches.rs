use std::io::Write;

use anyhow::Result;
use clap::Args;

use crate::flags::{Common, OutputFormat};
use crate::output::rows::Value;
use crate::run::each_word::WordCommand;
use crate::run::pipeline::BatchOutput;
use crate::run::prepared::PreparedWord;

/// Each word cut into arches: shortest stretches that hold the whole alphabet
#[derive(Args)]
#[command(before_help = "Examples:
  kuniv arches --word bananaban
  kuniv arches genes.fa --json")]
pub struct ArchesCommand {
    #[command(flatten)]
    pub common: Common,
}

impl WordCommand for ArchesCommand {
    const DRAWS: bool = true;

    fn columns(&self, _: OutputFormat) -> Vec<&'static str> {
        vec!["ends"]
    }

    fn answer(&self, input: &PreparedWord<'_>, out: &mut BatchOutput<'_>) -> Result<()> {
        let ends = input.word.arches();
        let Some(canvas) = &input.presentation.canvas else {
            return input.row(out, &[Value::Counts(&ends)]);
        };
        let letters = input.record.tokens().map(|token| token.text);
        let picture = canvas.arches(input.record.unit(), letters, input.length, &ends);
        Ok(write!(out, "{}\n{picture}", input.caption())?)
    }
}
