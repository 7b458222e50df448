//! Words in the format of their input, so that they read back.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail};

use crate::bytes::source::extension;
use crate::formats::detect::is_fasta_extension;
pub use crate::formats::log::list::Separator;
pub use crate::formats::table::delimited::bare_row;
pub use crate::formats::xes::elements as xes;
use crate::options::{Format, Options};
use crate::records::events::Layout;
use crate::records::letters::{Token, Unit, letter_bytes};
use crate::records::record::{Body, Record};

/// Writes `tokens` as the word of `record`. Returns a note if it will not read back as it is.
pub fn word<'a>(
    out: &mut impl Write,
    record: &Record,
    tokens: impl Iterator<Item = Token<'a>>,
) -> Result<Option<&'static str>> {
    match (&record.body, record.unit()) {
        (Body::Events(events), _) => {
            let original =
                events.original.as_ref().context("the word was not read to be written back")?;
            let mut tokens = tokens.peekable();
            let vanishes = tokens.peek().is_none() && !original.layout.keeps_empty_words();
            original.layout.write(out, original, &mut tokens)?;
            if vanishes {
                return Ok(Some("a trace that is left empty has no row in the output"));
            }
        }
        (_, Unit::Residues | Unit::Bytes) => {
            bytes(out, record, &Vec::from_iter(tokens.flat_map(|token| letter_bytes(token.text))))?
        }
        (_, unit) => {
            let text = text(unit, tokens)?;
            writeln!(out, "{text}")?;
            if record.ordinal == 0 && text.trim_start().starts_with(['>', '@']) {
                return Ok(Some(
                    "the output starts like a sequence file, so it reads back with --format text",
                ));
            }
        }
    }
    Ok(None)
}

/// [`word`] for a record whose letters are bytes.
pub fn bytes(out: &mut impl Write, record: &Record, letters: &[u8]) -> Result<()> {
    if record.unit() == Unit::Bytes {
        out.write_all(letters)?;
        return Ok(out.write_all(if record.origin.is_raw { b"" } else { b"\n" })?);
    }
    writeln!(out, ">{}", record.title)?;
    for line in letters.chunks(record.wrap.unwrap_or(usize::MAX)) {
        out.write_all(line)?;
        out.write_all(b"\n")?;
    }
    Ok(())
}

/// The letters with the line breaks that they had.
fn text<'a>(unit: Unit, tokens: impl Iterator<Item = Token<'a>>) -> Result<String> {
    let (mut text, mut line, mut count) = (String::new(), 0, 0);
    for token in tokens {
        let breaks = token.place.map_or(0, |place| place - std::mem::replace(&mut line, place));
        text.extend(std::iter::repeat_n('\n', breaks));
        text.push_str(match unit {
            Unit::Words if count > 0 && breaks == 0 => " ",
            Unit::Lines if count > 0 && breaks == 0 => "\n",
            _ => "",
        });
        text.push_str(token.text);
        count += 1;
    }
    if !text.is_ascii() && text.split('\n').flat_map(|line| unit.split(line)).count() != count {
        bail!(
            "letters of the result would merge into one character and not read back; --json lists the edits"
        );
    }
    Ok(text)
}

/// Writes what must come before the first word, and has a note if `file` will not read back as is.
pub fn start(
    out: &mut impl Write,
    first: &Record,
    options: &Options,
    file: Option<&Path>,
) -> Result<Option<&'static str>> {
    let name = file.map(extension).unwrap_or_default();
    match (&*name, first.layout().and_then(|layout| layout.separator())) {
        ("xlsx", Some(separator)) => writeln!(out, "sep={}", char::from(separator))?,
        ("xlsx", None) => {
            bail!("these words are no rows; --output-format csv puts the report in a workbook")
        }
        ("parquet", _) => {
            bail!("kuniv does not write parquet; a table's words can go to .csv or .xlsx")
        }
        _ => {}
    }
    // Lines that list their letters are rows too.
    let is_listed = first.origin.format == Format::Text && first.layout().is_some();
    let suitable = if is_listed { Format::Csv } else { first.origin.format }.extensions();
    out.write_all(first.layout().map_or("", |layout| layout.start()).as_bytes())?;
    let is_sequence = first.unit() == Unit::Residues;
    Ok(match name.as_str() {
        "fq" | "fastq" => {
            Some("the output has no qualities, so it is not FASTQ, whatever its name")
        }
        name if is_fasta_extension(name) && !is_sequence => {
            Some("the output is in the input's format, not FASTA")
        }
        _ if options.encoding.is_some() && !is_sequence => {
            Some("the output is UTF-8, so it reads back without --encoding")
        }
        "xes" | "jsonl" | "csv" | "tsv" if !suitable.contains(&&*name) => {
            Some("the output is in the input's format, whatever its name")
        }
        _ => None,
    })
}

/// Whether the flags and the names of the `inputs` tell of a table whose rows suit this extension.
pub fn suits_table(wanted: &str, options: &Options, inputs: &[PathBuf]) -> bool {
    let is_named = |names: &[&str]| inputs.iter().any(|path| names.contains(&&*extension(path)));
    let named = [Format::Jsonl, Format::Xes].into_iter().find(|it| is_named(it.extensions()));
    let format = options.stated_format().map(|stated| options.format.or(named).unwrap_or(stated));
    let has_tabs = format == Some(Format::Csv) && is_named(&["tsv"]);
    format.is_some_and(|format| format.is_table() && format.extensions().contains(&wanted))
        && has_tabs == (wanted == "tsv")
}

/// What must come after the last word.
pub struct Ending(Option<Arc<dyn Layout>>);

impl Ending {
    pub fn new(first: &Record) -> Self {
        Self(first.layout().cloned())
    }

    /// For when the input has been read to its end.
    pub fn bytes(&self) -> &[u8] {
        self.0.as_ref().map_or("", |layout| layout.end()).as_bytes()
    }
}

/// Passes records on while their words could still be told apart in one file.
pub fn of_one_layout(
    records: impl Iterator<Item = Result<Record>>,
) -> impl Iterator<Item = Result<Record>> {
    let mut first = None;
    records.map(move |record| {
        let record = record?;
        let (origin, (first, first_layout)) = (
            &record.origin,
            &*first.get_or_insert_with(|| (record.origin.clone(), record.layout().cloned())),
        );
        // The parts of one table share their layout.
        let is_one_table =
            record.layout().zip(first_layout.as_ref()).is_some_and(|(a, b)| Arc::ptr_eq(a, b));
        let is_another_input = !Arc::ptr_eq(origin, first) && !is_one_table;
        let obstacle = record.layout().and_then(|layout| layout.obstacle());
        let cause = match (record.layout(), obstacle) {
            _ if record.unit() != first.scheme.unit => "its format differs from the first input's",
            (Some(layout), _) if is_another_input && !layout.is_bare() => {
                "the cases of several tables would merge"
            }
            (_, Some(obstacle)) => obstacle,
            _ if record.unit() == Unit::Lines && (is_another_input || !origin.one_word) => {
                "each letter would take a line, and so would each word"
            }
            (None, _) if origin.one_word && is_another_input && !origin.is_argument => {
                "each input is one word, and several would merge"
            }
            _ => return Ok(record),
        };
        bail!(
            "{}: the words would not read back, since {cause}; --json has no such trouble",
            origin.name
        )
    })
}

/// Refuses to write several words for one record where they would read back as one.
pub fn refuse_merging(record: &Record) -> Result<()> {
    let origin = &record.origin;
    let is_whole_file = origin.one_word && !origin.is_argument;
    if record
        .layout()
        .map_or(is_whole_file || record.unit() == Unit::Lines, |layout| !layout.is_bare())
    {
        bail!(
            "several words would merge into one in the input's format; --json and --output-format tsv keep them apart"
        );
    }
    Ok(())
}
