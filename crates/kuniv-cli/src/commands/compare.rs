use anyhow::{Context, Result, anyhow, bail};
use clap::Args;
use kuniv::Side;
use kuniv_io::{Need, Record};

use crate::flags::Common;
use crate::output::Words;
use crate::output::rows::{Report, Value};
use crate::run::each_word::in_parallel;
use crate::run::pipeline::{BatchOutput, Outcome};
use crate::run::prepared::{PreparedWord, Presentation};
use crate::run::start::Run;

/// The largest k up to which two words have the same subsequences, and one that tells them apart
#[derive(Args)]
#[command(after_help = "It takes two inputs, or --word twice, and pairs their words by position.")]
#[command(before_help = "Examples:
  kuniv compare --word abab --word abba
  kuniv compare before.fa after.fa --json")]
pub struct CompareCommand {
    #[command(flatten)]
    common: Common,
}

impl CompareCommand {
    pub fn run(&self) -> Result<Outcome> {
        if self.common.given_sources().len() != 2 {
            bail!("compare takes two inputs, or --word twice");
        }
        let columns = ["second_id", "largest_k", "witness", "witness_in"];
        let columns = [PreparedWord::COLUMNS, columns].concat();
        let report = Report::new(self.common.output_format(Words::None)?, columns);
        let presentation = &Presentation { report, canvas: None, has_words: false.into() };
        let run = Run::new(&self.common, Vec::new())?;
        in_parallel(&run, presentation, |reader, sources, pipeline| {
            let [mut firsts, mut seconds] =
                [0, 1].map(|side| reader.records(&sources[side..=side], Need::Letters));
            let unpaired = |record: Record, other: usize| {
                anyhow!(
                    "{}: {} has no word to pair this one with",
                    record.place(),
                    sources[other].name()
                )
            };
            let mut next_pair = || match (firsts.next().transpose()?, seconds.next().transpose()?) {
                (Some(first), Some(second)) => Ok(Some([first, second])),
                (Some(first), None) => Err(unpaired(first, 1)),
                (None, Some(second)) => Err(unpaired(second, 0)),
                (None, None) => Ok(None),
            };
            let pairs = std::iter::from_fn(|| next_pair().transpose());
            pipeline.run(
                pairs,
                |pair| pair.iter().map(Record::size).sum(),
                |pair, out| answer(pair, presentation, out),
            )
        })
    }
}

fn answer(
    pair: &[Record; 2],
    presentation: &Presentation,
    out: &mut BatchOutput<'_>,
) -> Result<()> {
    let [first, second] = pair
        .each_ref()
        .map(|record| PreparedWord::new(record, presentation, out).with_context(|| record.place()));
    let (first, second) = (first?, second?);
    let second_id = Value::Text(second.record.id().into());
    let hook = out.hook(pair.iter().map(Record::size).sum());
    let difference = first.word.progress(&hook).compare(&second.word);
    let Some(difference) = difference.with_context(|| first.record.place())? else {
        return first.row(out, &[second_id, Value::Null, Value::Null, Value::Null]);
    };
    let witness =
        Value::word(first.record.unit(), difference.witness.iter().map(|letter| letter.as_ref()));
    let side = if difference.witness_in == Side::First { "first" } else { "second" };
    first.row(
        out,
        &[second_id, Value::Count(difference.largest_k), witness, Value::Text(side.into())],
    )
}
