use anyhow::Result;
use clap::Args;
use kuniv_io::Need;

use crate::flags::{Common, OutputFormat};
use crate::output::rows::Value;
use crate::run::each_word::WordCommand;
use crate::run::pipeline::BatchOutput;
use crate::run::prepared::PreparedWord;

/// The universality index of each word
#[derive(Args)]
#[command(before_help = "Examples:
  kuniv index --word bananaban
  kuniv index genome.fa.gz --alphabet dna
  kuniv index plasmids.fa --circular")]
pub struct IndexCommand {
    /// Also the best index over all rotations, and the position where such a rotation starts
    #[arg(long)]
    circular: bool,
    #[command(flatten)]
    pub common: Common,
}

impl WordCommand for IndexCommand {
    fn columns(&self, _: OutputFormat) -> Vec<&'static str> {
        if self.circular { vec!["circular_index", "rotation"] } else { Vec::new() }
    }

    fn need(&self) -> Need {
        if self.circular { Need::Letters } else { Need::Index }
    }

    fn suggests_coverage(&self) -> bool {
        true
    }

    fn answer(&self, input: &PreparedWord<'_>, out: &mut BatchOutput<'_>) -> Result<()> {
        if !self.circular {
            return input.row(out, &[]);
        }
        let best = input.word.progress(&out.hook(input.record.size())).circular_index()?;
        input.row(out, &[best.index, best.rotation].map(Value::Count))
    }
}
