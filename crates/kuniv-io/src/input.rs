//! One source on its way to the reader of its format.

use std::sync::Arc;

use anyhow::{Context, Result, bail};

use crate::bytes::decode::decode;
use crate::bytes::decompress::decompress;
use crate::bytes::lines::{LineEnds, Lines};
use crate::bytes::pieces::Uncut;
use crate::bytes::source::{Source, Stream, peek};
use crate::formats::log::list::Separator;
use crate::formats::report::OwnReport;
use crate::formats::table::block::OpenedTable;
use crate::formats::table::gather::Gathering;
use crate::formats::table::{self, csv, json, packed};
use crate::formats::{detect, fasta, fastq, foreign, text, xes};
use crate::notes::{Notes, Topic};
use crate::options::{Format, Options};
use crate::records::record::{Origin, Record, Records};
use crate::records::scan::Need;

/// The bytes that tell a format.
const SAMPLE: u64 = 1 << 16;

pub struct Input<'a> {
    pub source: &'a Source,
    /// Decompressed and, if it is text, in UTF-8.
    stream: Stream,
    sample: Vec<u8>,
    packed: Option<Format>,
    /// Whether a mark or an option has settled the encoding, so that XML's own word does not count.
    is_decoded: bool,
}

impl<'a> Input<'a> {
    pub fn open(source: &'a Source, options: &Options, notes: &Notes) -> Result<Self> {
        let is_argument = matches!(source, Source::Word(..));
        let stream = source.open(notes)?;
        let (sample, stream) =
            peek(if is_argument { stream } else { decompress(stream, options.threads)? }, SAMPLE)?;
        let packed = match options.format {
            Some(format) => format.is_packed().then_some(format),
            None => detect::packed(&sample, &source.name()).filter(|_| !options.is_raw()),
        };
        if is_argument || options.is_raw() || packed.is_some() {
            return Ok(Self { source, stream, sample, packed, is_decoded: true });
        }
        if let Some(kind) = foreign::binary(&sample) {
            bail!("this is {kind}");
        }
        let (stream, is_decoded) = decode(stream, options.encoding)?;
        let (sample, stream) = peek(stream, SAMPLE)?;
        Ok(Self { source, stream, sample, packed, is_decoded })
    }

    /// The text of words that stands in for a report.
    pub fn of_words(source: &'a Source, stream: Stream) -> Self {
        Self { source, stream, sample: Vec::new(), packed: None, is_decoded: true }
    }

    /// The report that it is, if it is one in text.
    pub fn report(&self, options: &Options) -> Option<OwnReport> {
        let is_text =
            self.packed.is_none() && !options.is_raw() && !matches!(self.source, Source::Word(..));
        let first_line =
            self.sample.split(|byte| b"\r\n".contains(byte)).next().filter(|_| is_text)?;
        OwnReport::in_text(&detect::tidy(first_line)).filter(|report| !report.is_overruled(options))
    }

    pub fn is_workbook(&self) -> bool {
        self.packed == Some(Format::Xlsx)
    }

    pub fn format(&self, options: &Options, notes: &Notes) -> Result<Format> {
        if let Some(format) = options.format.or(self.packed) {
            return Ok(format);
        }
        let (name, sample) = (self.source.name(), detect::tidy(&self.sample));
        let format = match self.source {
            Source::Word(..) => options.stated_format().unwrap_or(Format::Text),
            _ => detect::format(options, &name, &sample)?,
        };
        if format == Format::Text
            && options.letters.is_none()
            && options.split.is_none()
            && let Some(doubt) = detect::doubt(&sample)
        {
            let note = format!(
                "{name}: this is read as text, but {doubt}; --format text says that it is text"
            );
            notes.give(Topic::Format, &note);
        }
        Ok(format)
    }

    pub fn records(self, origin: Arc<Origin>, options: &Options, need: Need) -> Result<Records> {
        Ok(match origin.format {
            Format::Fasta => {
                self.each(LineEnds::Any, move |lines| fasta::read(lines, &origin, need))
            }
            Format::Fastq => self.each(LineEnds::Any, move |lines| fastq::read(lines, &origin)),
            Format::Text => self.text(origin, options, need),
            Format::Xes => {
                let xml = self.xml().with_context(|| origin.name.clone())?;
                xes::words::read(
                    Uncut::new(origin.name.clone(), xml, LineEnds::Raw, options),
                    origin,
                    options,
                )?
            }
            _ => match self.table(&origin, options)? {
                None => Box::new(std::iter::empty()),
                Some(table) if options.has_rows_of_events() => {
                    let mut gathering = Gathering::new(origin.name.clone(), options);
                    gathering.add(table, &origin, options)?;
                    gathering.into_records()?
                }
                Some(table) => table::row_words::read(table, origin, options)?,
            },
        })
    }

    /// For an input whose format is that of a table. One without rows or a header has none.
    pub fn table(self, origin: &Arc<Origin>, options: &Options) -> Result<Option<OpenedTable>> {
        let uncut = |stream, ends| Uncut::new(origin.name.clone(), stream, ends, options);
        match origin.format {
            Format::Csv => {
                csv::open(uncut(self.stream, LineEnds::of_table(&self.sample)), origin, options)
            }
            Format::Jsonl => json::open(uncut(self.stream, LineEnds::Any), origin, options),
            _ => self.packed_table(origin, options).with_context(|| origin.name.clone()),
        }
    }

    pub fn lines(self, ends: LineEnds) -> Lines {
        Lines::new(self.source.name(), self.stream, ends)
    }

    fn each(
        self,
        ends: LineEnds,
        mut next: impl FnMut(&mut Lines) -> Result<Option<Record>> + Send + 'static,
    ) -> Records {
        let mut lines = self.lines(ends);
        Box::new(std::iter::from_fn(move || next(&mut lines).transpose()))
    }

    fn text(self, origin: Arc<Origin>, options: &Options, need: Need) -> Records {
        let (mut text, separator) =
            (text::Text::default(), options.split.as_deref().map(Separator::new));
        let ends = if origin.is_raw { LineEnds::Raw } else { LineEnds::Any };
        self.each(ends, move |lines| match (text.read(lines, &origin, need)?, &separator) {
            (Some(line), Some(separator)) => Ok(Some(separator.split_line(line))),
            (record, _) => Ok(record),
        })
    }

    fn xml(self) -> Result<Stream> {
        let declared = if self.is_decoded { None } else { xes::start::encoding(&self.sample)? };
        Ok(decode(self.stream, declared)?.0)
    }

    #[cfg_attr(not(any(feature = "parquet", feature = "xlsx")), allow(unused_variables))]
    fn packed_table(self, origin: &Arc<Origin>, options: &Options) -> Result<Option<OpenedTable>> {
        let file = packed::file(self.source, &self.sample, self.stream)?;
        match origin.format {
            #[cfg(feature = "parquet")]
            Format::Parquet => table::parquet::open(file, options),
            #[cfg(feature = "xlsx")]
            Format::Xlsx => table::xlsx::open(file, origin, options),
            _ => bail!("this program was built without the cargo feature that reads such files"),
        }
    }
}

/// All the text of a small file, such as an alphabet.
pub fn whole_text(source: &Source, options: &Options, notes: &Notes) -> Result<String> {
    let options =
        Options { format: Some(Format::Text), encoding: options.encoding, ..Options::default() };
    let input = Input::open(source, &options, notes).with_context(|| source.name())?;
    text::whole(&mut input.lines(LineEnds::Any))
}
