//! From files to records: bytes are decompressed, decoded, cut into lines and read by their format.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use kuniv::Numbering;

use crate::bytes::folder;
use crate::bytes::lines::LineEnds;
use crate::bytes::source::Source;
use crate::formats::log::time_format::TimeFormat;
use crate::formats::report::{Notation, OwnReport};
use crate::formats::table::gather::Gathering;
use crate::input::{Input, whole_text};
use crate::notes::{Notes, Topic};
use crate::options::{Format, Letters, Options, Per};
use crate::records::accidents::{Spans, Spellings};
use crate::records::alphabet::Choice;
use crate::records::letters::{Case, Scheme, Unit, letter_bytes};
use crate::records::record::{Body, Origin, Record, Records};
use crate::records::scan::Need;
use crate::records::terms::Terms;

/// Reads inputs as the options say.
#[derive(Clone)]
pub struct Reader {
    pub(crate) options: Options,
    alphabet: Choice,
    pub(crate) notes: Notes,
}

impl Reader {
    pub fn new(options: Options, notes: Notes) -> Result<Self> {
        options.check()?;
        options.time_format.as_deref().map(TimeFormat::new).transpose()?;
        let mut reader = Self { options, alphabet: Choice::Own, notes };
        if let Some(text) = &reader.options.alphabet {
            reader.alphabet = Choice::from_flag(text);
            if text.contains('.') && Path::new(text).is_file() {
                let note =
                    "--alphabet takes the letters themselves; --alphabet-file reads that file";
                reader.notes.give(Topic::Alphabet, note);
            }
        } else if let Some(path) = &reader.options.alphabet_file {
            reader.alphabet =
                Choice::File(whole_text(&Source::from_path(path), &reader.options, &reader.notes)?);
        }
        Ok(reader)
    }

    /// The declared or shared alphabet, as an input with this scheme has it.
    pub fn alphabet(&self, scheme: Scheme) -> Result<Option<Vec<String>>> {
        if let Some(note) = self.alphabet.note(scheme.unit) {
            self.notes.give(Topic::Alphabet, &note);
        }
        self.alphabet.letters(scheme)
    }

    /// How letters are told apart when there is no input: they are tokens if the declared alphabet
    /// has commas or lines, or if a model gives them, and characters otherwise.
    pub fn scheme_without_input(&self, has_model: bool) -> Result<Scheme> {
        let has_tokens = match &self.alphabet {
            Choice::Listed(text) => text.contains([',', '\n']),
            Choice::File(text) => text.contains('\n'),
            Choice::Own => has_model,
            _ => false,
        };
        let options = &self.options;
        self.scheme(match options.stated_format() {
            _ if options.sheet.is_some() => Format::Xlsx,
            Some(format) if options.asks_for_table() => format,
            _ if options.skip_rows > 0 || (has_tokens && options.letters.is_none()) => Format::Csv,
            _ => Format::Text,
        })
    }

    /// Reads the sources once, to give all their words the same alphabet.
    pub fn share_alphabet(&mut self, sources: &[Source]) -> Result<()> {
        let mut letters = Numbering::default();
        for record in self.records(sources, Need::Index) {
            let record = record?;
            let own = match &record.body {
                Body::Scanned(scan) => scan.letters(),
                _ => record.own_word()?.alphabet().to_vec(),
            };
            own.iter().for_each(|letter| _ = letters.number_borrowed(&**letter));
        }
        let mut letters = letters.into_letters();
        letters.sort_unstable();
        self.alphabet = Choice::Shared(letters);
        Ok(())
    }

    /// Whether a source, which can be read again, starts as XES does.
    pub fn is_xes(&self, source: &Source) -> bool {
        let quiet = self.notes.silenced();
        let input = Input::open(source, &self.options, &quiet);
        matches!(input.and_then(|input| input.format(&self.options, &quiet)), Ok(Format::Xes))
    }

    /// The words of the sources, read as they are asked for.
    pub fn records(&self, sources: &[Source], need: Need) -> Records {
        let logs = if self.options.one_table {
            vec![sources.to_vec()]
        } else {
            sources.iter().map(|it| vec![it.clone()]).collect()
        };
        let (reader, several) = (self.clone(), logs.len() > 1);
        let has_cases = !self.options.group.is_empty() && self.options.has_rows_of_events();
        let mut spans = (several && has_cases).then(Spans::default);
        let numbered = move |(ordinal, record): (usize, Result<Record>)| {
            let record = Record { ordinal, ..record? };
            spans.iter_mut().for_each(|spans| spans.inspect(&record));
            Ok(record)
        };
        let open = move |log: Vec<Source>| or_error(reader.log(&log, several, need));
        Box::new(
            logs.into_iter().filter(|log| !log.is_empty()).flat_map(open).enumerate().map(numbered),
        )
    }

    /// A reader for a file that goes with the input, and has a form of its own.
    pub(crate) fn beside(&self, options: Options) -> Self {
        let options = Options { encoding: self.options.encoding, ..options };
        Self { options, alphabet: Choice::Own, notes: self.notes.clone() }
    }

    /// The words of one source, or of several that make one table.
    fn log(&self, sources: &[Source], several: bool, need: Need) -> Result<Records> {
        let name = Vec::from_iter(sources.iter().map(Source::name)).join("+");
        let records = match sources {
            [source] if !matches!(source, Source::Folder(_)) => self.file(source, several, need)?,
            _ => self.one_table(sources, &name, several, need)?,
        };
        let mut spellings = Spellings::default();
        let inspected =
            move |record: Result<Record>| record.inspect(|record| spellings.inspect(record));
        let mut records = records.map(inspected).peekable();
        if records.peek().is_none() {
            self.notes.give(Topic::NoWords, &format!("{name}: there are no words in it"));
        }
        Ok(Box::new(records))
    }

    pub(crate) fn open<'a>(&self, source: &'a Source) -> Result<Input<'a>> {
        Input::open(source, &self.options, &self.notes).with_context(|| source.name())
    }

    fn file(&self, source: &Source, several: bool, need: Need) -> Result<Records> {
        let input = self.open(source)?;
        let can_reopen = input.is_workbook() && source.size().is_some();
        let report = match input.report(&self.options) {
            Some(mut report) => report.read_lines(input.lines(LineEnds::Any)).map(|()| report)?,
            // A workbook shows its first row only when all of it has been read.
            None if can_reopen && self.options.wide => {
                let mut words = self.read(input, several, need)?.peekable();
                match words.peek().and_then(|first| report_under(first.as_ref().ok()?)) {
                    Some(_) => self
                        .workbook_report(source)?
                        .with_context(|| format!("{} has changed", source.name()))?,
                    None => return Ok(Box::new(words)),
                }
            }
            None if can_reopen && self.options.column.is_empty() => {
                match self.workbook_report(source)? {
                    Some(report) => report,
                    None => return self.read(input, several, need),
                }
            }
            None => return self.read(input, several, need),
        };
        let (words, options) = report.into_words(&self.options);
        Self { options, ..self.clone() }.read(Input::of_words(source, words), several, need)
    }

    fn workbook_report(&self, source: &Source) -> Result<Option<OwnReport>> {
        let Options { sheet, skip_rows, .. } = self.options.clone();
        let mut reader = self.beside(Options {
            sheet,
            skip_rows,
            wide: true,
            keeps_cells: true,
            ..Options::default()
        });
        reader.notes = self.notes.silenced();
        let mut rows = reader.read(reader.open(source)?, false, Need::Letters)?;
        let Some(mut report) = rows.next().and_then(|header| report_under(&header.ok()?)) else {
            return Ok(None);
        };
        for row in rows {
            let row = row?;
            report.add(&cells(&row)).with_context(|| row.origin.at(row.line))?;
        }
        Ok(Some(report))
    }

    fn read(&self, input: Input<'_>, several: bool, need: Need) -> Result<Records> {
        let origin = self.origin(&input, &input.source.name(), several, need)?;
        input.records(origin.into(), &self.options, need)
    }

    /// `name` is that of all the sources together.
    fn one_table(
        &self,
        sources: &[Source],
        name: &str,
        several: bool,
        need: Need,
    ) -> Result<Records> {
        let mut parts = Vec::new();
        for source in sources {
            for part in source.parts()? {
                let mut reader = self.clone();
                if let (Source::Folder(folder), Source::File(path)) = (source, &part) {
                    reader.options.partition = folder::partition(path.strip_prefix(folder)?);
                }
                parts.push((part, reader));
            }
        }
        if !self.options.has_rows_of_events() {
            let several = several || (parts.len() > 1 && self.options.group.is_empty());
            let read =
                move |(part, reader): (Source, Self)| or_error(reader.file(&part, several, need));
            return Ok(Box::new(parts.into_iter().flat_map(read)));
        }
        let mut gathering = Gathering::new(name.into(), &self.options);
        for (part, reader) in &parts {
            let input = reader.open(part)?;
            let origin = Arc::new(reader.origin(&input, name, several, need)?);
            ensure!(
                origin.format.is_table(),
                "{}: this is no table, and a folder or --one-table is read as one; give --column, or the files one by one",
                origin.name
            );
            if let Some(table) = input.table(&origin, &reader.options)? {
                gathering.add(table, &origin, &reader.options)?;
            }
        }
        gathering.into_records()
    }

    /// Settles how a source is read, from the flags and its first bytes. Ids start with the name of
    /// the `log` that it is, or is a part of, if there are `several`.
    pub(crate) fn origin(
        &self,
        input: &Input<'_>,
        log: &str,
        several: bool,
        need: Need,
    ) -> Result<Origin> {
        let (options, source, name) = (&self.options, input.source, input.source.name());
        let is_argument = matches!(source, Source::Word(..));
        let format = input.format(options, &self.notes)?;
        let scheme = self.scheme(format)?;
        let alphabet = self.alphabet(scheme)?;
        let one_word = match (format, options.per) {
            _ if format.is_table() => options.group.is_empty() && options.has_rows_of_events(),
            (Format::Text, None) => is_argument || scheme.unit == Unit::Lines,
            (_, per) => per == Some(Per::File),
        };
        let id_prefix = match source {
            Source::Word(_, number) if one_word => number.to_string(),
            _ if one_word => log.into(),
            _ if several => format!("{log}:"),
            _ => String::new(),
        };
        Ok(Origin {
            name,
            id_prefix,
            format,
            scheme,
            terms: Terms::of(scheme.unit, format, options.wide),
            one_word,
            is_argument,
            is_raw: options.is_raw(),
            alphabet_bytes: alphabet
                .as_ref()
                .map(|letters| letter_bytes(&letters.concat()).collect()),
            alphabet,
            is_declared: self.alphabet.is_declared(),
            writes_back: need == Need::Original,
            notes: self.notes.clone(),
        })
    }

    fn scheme(&self, format: Format) -> Result<Scheme> {
        let options = &self.options;
        let unit = match (format, options.letters) {
            (Format::Text, None) if options.split.is_some() => Unit::Cells,
            (Format::Text, None | Some(Letters::Chars)) => Unit::Chars,
            (Format::Text, Some(Letters::Bytes)) => Unit::Bytes,
            (Format::Text, Some(Letters::Words)) => Unit::Words,
            (Format::Text, Some(Letters::Lines)) => Unit::Lines,
            (_, None) if (format.is_table() || format == Format::Xes) && options.per.is_none() => {
                Unit::Cells
            }
            (Format::Fasta | Format::Fastq, None | Some(Letters::Chars | Letters::Bytes))
                if options.per.is_none() =>
            {
                Unit::Residues
            }
            _ => bail!("--letters and --per are for text only"),
        };
        if matches!(format, Format::Text | Format::Fasta | Format::Fastq)
            && options.asks_for_table()
        {
            bail!("--column, --group, --sort-by, --where and --wide are for tables only");
        } else if unit != Unit::Cells && options.split.is_some() {
            bail!("--split is for text and tables only");
        }
        if options.sheet.is_some() && format != Format::Xlsx {
            bail!("--sheet is for xlsx workbooks only");
        }
        if options.skip_rows > 0 && !matches!(format, Format::Csv | Format::Xlsx) {
            bail!("--skip-rows is for CSV and xlsx only");
        }
        let case = match () {
            () if options.keep_case => Case::Keep,
            () if unit == Unit::Residues || matches!(self.alphabet, Choice::Shorthand(_)) => {
                Case::Upper
            }
            () if options.fold_case => Case::Fold,
            () => Case::Keep,
        };
        Ok(Scheme { unit, case })
    }
}

/// The report whose fields are the cells of this row, if there is one.
fn report_under(header: &Record) -> Option<OwnReport> {
    OwnReport::with_fields(Notation::Cells, header.tokens().map(|token| token.text))
}

fn or_error(records: Result<Records>) -> Records {
    records.unwrap_or_else(|error| Box::new([Err(error)].into_iter()))
}

pub(crate) fn cells(row: &Record) -> Vec<String> {
    row.tokens().map(|token| token.text.into()).collect()
}
