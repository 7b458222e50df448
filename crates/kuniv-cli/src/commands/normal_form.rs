use anyhow::Result;
use clap::Args;
use kuniv::Natural;

use crate::flags::{Common, OutputFormat};
use crate::output::Words;
use crate::output::rows::Value;
use crate::run::each_word::WordCommand;
use crate::run::pipeline::BatchOutput;
use crate::run::prepared::PreparedWord;

/// The shortest, then least, word with the same subsequences up to length k
#[derive(Args)]
#[command(before_help = "Examples:
  kuniv normal-form --word bananaban -k 3
  kuniv normal-form genes.fa -k 50 -o forms.fa")]
pub struct NormalFormCommand {
    /// The length up to which subsequences are kept
    #[arg(short, allow_negative_numbers = true)]
    k: Natural,
    #[command(flatten)]
    pub common: Common,
}

impl WordCommand for NormalFormCommand {
    const WORDS: Words = Words::ByDefault;

    fn columns(&self, _: OutputFormat) -> Vec<&'static str> {
        vec!["k", "word"]
    }

    fn answer(&self, input: &PreparedWord<'_>, out: &mut BatchOutput<'_>) -> Result<()> {
        let hook = out.hook(input.record.size());
        let form =
            input.word.progress(&hook).normal_form(self.k.to_usize().unwrap_or(usize::MAX))?;
        input.word_row(out, Some(Value::Number(&self.k)), &form, None)
    }
}
