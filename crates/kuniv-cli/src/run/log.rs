//! The log that `--against` names, beside INPUT.

use std::path::PathBuf;

use anyhow::Result;
use kuniv_io::question::Terms;
use kuniv_io::{Format, Need, Notes, Options, Reader, Record, Records, Source};

/// What to read, and how.
#[derive(Clone)]
pub struct Reading {
    pub sources: Vec<Source>,
    pub options: Options,
}

/// Shares out the reading flags, which may describe two kinds of file. Both sides get them all,
/// but that `--wide` and `--skip-rows` describe INPUT alone if columns are named too, and that XES
/// needs none of those for the other side's table. In those two cases `--where` is for the log.
pub fn share_flags(input: &mut Reading, paths: &[PathBuf], notes: &Notes) -> Result<Reading> {
    let rereadable = |sources: Vec<Source>| -> Result<Vec<Source>> {
        sources.into_iter().map(Source::rereadable).collect()
    };
    input.sources = rereadable(std::mem::take(&mut input.sources))?;
    let sources = rereadable(paths.iter().flat_map(|path| Source::matching(path)).collect())?;
    let mut log = Reading { sources, options: input.options.clone() };
    let (given, plain) = (input.options.clone(), without_layout(&input.options));
    let names_columns =
        [&given.column, &given.group, &given.sort_by].iter().any(|it| !it.is_empty());
    let reader = Reader::new(plain.clone(), notes.clone())?;
    let are_xes = [&*input, &log].map(|side| side.sources.iter().all(|it| reader.is_xes(it)));
    if given.wide && (names_columns || !given.conditions.is_empty()) {
        input.options = plain;
        input.options.wide = true;
        input.options.skip_rows = std::mem::take(&mut log.options.skip_rows);
        log.options.wide = false;
    } else if are_xes == [true, false] {
        input.options = plain;
    } else if are_xes == [false, true] && given.format != Some(Format::Xes) {
        log.options = plain;
        log.options.conditions = std::mem::take(&mut input.options.conditions);
    }
    Ok(log)
}

/// The options that say nothing of how a file is laid out.
fn without_layout(given: &Options) -> Options {
    let mut plain = Options::default();
    plain.alphabet.clone_from(&given.alphabet);
    plain.alphabet_file.clone_from(&given.alphabet_file);
    (plain.fold_case, plain.keep_case) = (given.fold_case, given.keep_case);
    (plain.encoding, plain.threads) = (given.encoding, given.threads);
    plain
}

pub struct Log {
    reader: Reader,
    pub sources: Vec<Source>,
    records: Records,
    /// Known once a word is read.
    pub terms: Terms,
}

impl Log {
    pub fn open(Reading { sources, options }: Reading, need: Need, notes: &Notes) -> Result<Self> {
        let reader = Reader::new(options, notes.clone())?;
        let records = reader.records(&sources, need);
        Ok(Self { reader, sources, records, terms: Terms::Traces })
    }

    pub fn next(&mut self) -> Result<Option<Record>> {
        let record = self.records.next().transpose()?;
        if let Some(first) = record.as_ref().filter(|record| record.ordinal == 0) {
            let terms = first.origin.terms;
            self.terms = if terms == Terms::Words { terms } else { Terms::Traces };
        }
        Ok(record)
    }

    /// Starts from the first word again.
    pub fn rewind(&mut self) {
        self.records = self.reader.records(&self.sources, Need::Letters);
    }
}
