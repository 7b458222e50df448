use std::io::Write;

use anyhow::Result;
use clap::Args;

use super::{Question, Subject};
use crate::args::{Common, OutputFormat};
use crate::memory;
use crate::output::rows::Value;
use crate::pipeline::Out;

/// Each word cut into arches: shortest stretches that hold the whole alphabet
#[derive(Args)]
#[command(after_help = "Examples:
  kuniv arches --word bananaban
  kuniv arches genes.fa --json")]
pub struct Arches {
    #[command(flatten)]
    common: Common,
}

impl Question for Arches {
    const DRAWS: bool = true;

    fn common(&self) -> &Common {
        &self.common
    }

    fn columns(&self, _: OutputFormat) -> Vec<&'static str> {
        vec!["ends"]
    }

    fn answer(&self, subject: &Subject<'_>, out: &mut Out<'_>) -> Result<()> {
        memory::ensure(48 * subject.index)?;
        let ends = subject.word.arches();
        let Some(canvas) = &subject.view.canvas else {
            return subject.row(out, &[Value::Counts(&ends)]);
        };
        let letters = subject.record.tokens().map(|token| token.text);
        let picture = canvas.arches(subject.record.unit(), letters, subject.length, &ends);
        Ok(write!(out, "{}\n{picture}", subject.caption())?)
    }
}
