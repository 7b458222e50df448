use std::num::NonZero;

use anyhow::Result;
use clap::Args;
use kuniv_io::write;

use crate::flags::{Common, OutputFormat, positive};
use crate::output::Words;
use crate::output::rows::Value;
use crate::run::each_word::WordCommand;
use crate::run::pipeline::BatchOutput;
use crate::run::prepared::PreparedWord;

/// The least of the shortest words that are not subsequences
#[derive(Args)]
#[command(before_help = "Examples:
  kuniv absent --word bananaban --count
  kuniv absent log.csv --column activity --group case --shared-alphabet --list 5")]
pub struct AbsentCommand {
    /// Also count the shortest absent subsequences
    #[arg(long)]
    count: bool,
    /// List the first N of them, one in each row
    #[arg(long, value_name = "N", default_value = "1", value_parser = positive)]
    list: NonZero<usize>,
    #[command(flatten)]
    pub common: Common,
}

impl WordCommand for AbsentCommand {
    const WORDS: Words = Words::OnRequest;

    fn columns(&self, _: OutputFormat) -> Vec<&'static str> {
        if self.count { vec!["absent", "count"] } else { vec!["absent"] }
    }

    fn suggests_coverage(&self) -> bool {
        true
    }

    fn answer(&self, input: &PreparedWord<'_>, out: &mut BatchOutput<'_>) -> Result<()> {
        let hook = out.hook(input.record.size());
        let count = self.count.then(|| input.word.progress(&hook).count_absent()).transpose()?;
        let count = || count.as_ref().map(Value::Number);
        if input.alphabet_size == 0 && input.format() != OutputFormat::Words {
            return input.row(out, &[Value::Null, count().unwrap_or(Value::Omitted)]);
        }
        let all = || input.word.list_absent().take(self.list.get());
        if input.format() == OutputFormat::Words && self.list.get() > 1 && all().nth(1).is_some() {
            write::refuse_merging(input.record)?;
        }
        all().try_for_each(|absent| input.word_row(out, None, &absent, count()))
    }
}
