//! Commands that answer for each word on its own.

use std::io;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Context, Result};
use kuniv_io::{Need, Reader, Record, Source, Topic, Unit, write};

use super::pipeline::{BatchOutput, Outcome, Pipeline};
use super::prepared::{PreparedWord, Presentation};
use super::start::{Opened, Plan, Run};
use crate::flags::{Common, OutputFormat};
use crate::output::Words;
use crate::output::picture::Canvas;
use crate::output::rows::Report;
use crate::output::sink::Sink;

/// A command that answers for each word on its own.
pub trait WordCommand: Sync {
    const WORDS: Words = Words::None;

    /// Whether the terminal gets a picture in place of a table.
    const DRAWS: bool = false;

    /// The fields after those that every row has.
    fn columns(&self, format: OutputFormat) -> Vec<&'static str>;

    fn need(&self) -> Need {
        Need::Letters
    }

    /// Whether someone who asks this of a log may well mean all its cases together.
    fn suggests_coverage(&self) -> bool {
        false
    }

    /// Whether the work has a result of its own, and so goes on after the output's reader has left.
    fn outlasts_reader(&self) -> bool {
        false
    }

    fn prepare<'a>(
        &self,
        record: &'a Record,
        presentation: &'a Presentation,
        out: &mut BatchOutput<'_>,
    ) -> Result<PreparedWord<'a>> {
        match self.need() {
            Need::Index => PreparedWord::without_letters(record, presentation, out),
            _ => PreparedWord::new(record, presentation, out),
        }
    }

    fn answer(&self, input: &PreparedWord<'_>, out: &mut BatchOutput<'_>) -> Result<()>;

    /// What is left to do after the last word, before the output is put in place.
    fn conclude(&self, _: &Run<'_>) -> Result<()> {
        Ok(())
    }
}

/// A fault in the rules. It comes to light with the first word, but is no fault of that word.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct OfRules(pub anyhow::Error);

/// For a command that reads no other files.
pub fn run_alone(common: &Common, command: &impl WordCommand) -> Result<Outcome> {
    run(&Run::new(common, Vec::new())?, command)
}

pub fn run<C: WordCommand>(run: &Run<'_>, command: &C) -> Result<Outcome> {
    let common = run.common;
    let format = common.output_format(C::WORDS)?;
    let presentation = &Presentation {
        report: Report::new(
            format,
            [&PreparedWord::COLUMNS, &command.columns(format)[..]].concat(),
        ),
        canvas: (C::DRAWS && format == OutputFormat::Table)
            .then(|| Canvas::new(common.output_file().is_none())),
        has_words: false.into(),
    };
    in_parallel(run, presentation, |reader, sources, mut pipeline| {
        if command.outlasts_reader() {
            pipeline.outlast_reader();
        }
        let need = if format == OutputFormat::Words { Need::Original } else { command.need() };
        let ending = OnceLock::new();
        let records: &mut (dyn Iterator<Item = _> + Send) = match reader.records(sources, need) {
            records if format == OutputFormat::Words => &mut write::of_one_layout(records),
            records => &mut { records },
        };
        let (mut sink, outcome) = pipeline.run(records, Record::size, |record, out| {
            let mut answer = || {
                if format == OutputFormat::Words && record.ordinal == 0 {
                    ending.get_or_init(|| write::Ending::new(record));
                    let note =
                        write::start(out, record, &common.input.options(), common.output_file())?;
                    out.note(Topic::ReadBack, || note.map(String::from));
                }
                if record.ordinal == 1 && record.unit() == Unit::Cells && command.suggests_coverage() {
                    let word = record.origin.terms.word();
                    out.note(Topic::Coverage, || Some(format!("each {word} is answered on its own; `kuniv coverage` tells which orderings they hold together")));
                }
                command.answer(&command.prepare(record, presentation, out)?, out)
            };
            // A failed write is no fault of the word.
            match answer() {
                Err(error) if !error.is::<io::Error>() && !error.is::<OfRules>() => {
                    Err(error).with_context(|| record.place())
                }
                result => result,
            }
        })?;
        command.conclude(run)?;
        ending.get().map_or(Ok(()), |ending| sink.write(ending.bytes()))?;
        Ok((sink, outcome))
    })
}

/// Starts a run whose `work` goes through a pipeline.
pub fn in_parallel(
    run: &Run<'_>,
    presentation: &Presentation,
    work: impl FnOnce(&Reader, &[Source], Pipeline<'_>) -> Result<(Sink, Outcome)>,
) -> Result<Outcome> {
    let (common, report) = (run.common, &presentation.report);
    let (draws, rereads) = (presentation.canvas.is_some(), common.input.shared_alphabet);
    run.start(Plan { report, draws, rereads }, |Opened { mut reader, sources, sink }| {
        if common.input.shared_alphabet {
            reader.share_alphabet(&sources)?;
        }
        let pipeline = Pipeline::new(sink, common.output.threads(), &run.notes, &run.progress);
        let (sink, outcome) = work(&reader, &sources, pipeline)?;
        let is_wordless =
            report.format == OutputFormat::Words && !presentation.has_words.load(Relaxed);
        // An empty input may give a new, empty file, since a pipeline will look for one.
        match common.output_file() {
            Some(path) if is_wordless && (path.is_file() || outcome == Outcome::Failed) => {
                let path = path.display();
                run.progress.warn(&format!("nothing has a result, so {path} is not written"));
                Ok((None, outcome))
            }
            _ => Ok((Some(sink), outcome)),
        }
    })
}
