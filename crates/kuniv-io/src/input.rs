//! One source on its way to the reader of its format.

use std::sync::Arc;

use anyhow::{Context, Result, bail};

use crate::bytes::decode::decode;
use crate::bytes::decompress::decompress;
use crate::bytes::lines::{LineEnds, Lines};
use crate::bytes::source::{Source, Stream, peek};
use crate::formats::log::list::Separator;
use crate::formats::table::rows::Table;
use crate::formats::table::{self, csv, jsonl, packed};
use crate::formats::{detect, fasta, fastq, foreign, suite, text, xes};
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

    /// Puts its tests in place of a suite's report. Then it also gives the options that read them.
    pub fn unwrap_suite(self, options: &Options) -> Result<(Self, Option<Options>)> {
        let first_line = detect::tidy(&self.sample[..self.sample.len().min(64)]);
        if options.is_raw() || !suite::is_report(&first_line, options) {
            return Ok((self, None));
        }
        let source = self.source;
        let (stream, options) = suite::tests(self.lines(LineEnds::Any), options)?;
        let input = Self { source, stream, sample: Vec::new(), packed: None, is_decoded: true };
        Ok((input, Some(options)))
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
        let table = match origin.format {
            Format::Fasta => {
                return Ok(self.each(LineEnds::Any, move |lines| fasta::read(lines, &origin, need)));
            }
            Format::Fastq => {
                return Ok(self.each(LineEnds::Any, move |lines| fastq::read(lines, &origin)));
            }
            Format::Text => return Ok(self.text(origin, options, need)),
            Format::Xes => {
                return xes::words::read(
                    self.xml().with_context(|| origin.name.clone())?,
                    origin,
                    options,
                );
            }
            Format::Csv => {
                let ends = LineEnds::of_table(&self.sample);
                csv::open(self.lines(ends), &origin, options)?
            }
            Format::Jsonl => jsonl::open(self.lines(LineEnds::Any), &origin, options)?,
            Format::Parquet | Format::Xlsx => {
                self.packed_table(&origin, options).with_context(|| origin.name.clone())?
            }
        };
        table.map_or(Ok(Box::new(std::iter::empty())), |table| {
            table::words::read(table, origin, options)
        })
    }

    fn lines(self, ends: LineEnds) -> Lines {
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
    fn packed_table(self, origin: &Arc<Origin>, options: &Options) -> Result<Option<Table>> {
        let file = packed::file(self.source, &self.sample, self.stream)?;
        match origin.format {
            #[cfg(feature = "parquet")]
            Format::Parquet => table::parquet::open(file, origin, options),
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
