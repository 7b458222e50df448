//! From files to records: bytes are decompressed, decoded, cut into lines and read by their format.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail};

use crate::bytes::source::Source;
use crate::input::{Input, whole_text};
use crate::notes::{Notes, Topic};
use crate::options::{Format, Letters, Options, Per};
use crate::records::accidents::Spellings;
use crate::records::alphabet::Choice;
use crate::records::letters::{Case, Scheme, Unit, letter_bytes};
use crate::records::record::{Body, Origin, Record, Records};
use crate::records::scan::Need;
use crate::strings::Numbering;

/// Reads inputs as the options say.
#[derive(Clone)]
pub struct Reader {
    options: Options,
    alphabet: Choice,
    notes: Notes,
}

impl Reader {
    pub fn new(options: Options, notes: Notes) -> Result<Self> {
        options.check()?;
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
        self.scheme(if has_tokens && self.options.letters.is_none() {
            Format::Csv
        } else {
            Format::Text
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
            own.iter().for_each(|letter| _ = letters.number(letter));
        }
        let mut letters = Vec::from_iter(letters.texts.iter().map(String::from));
        letters.sort_unstable();
        self.alphabet = Choice::Shared(letters);
        Ok(())
    }

    /// The words of the sources, read as they are asked for.
    pub fn records(&self, sources: &[Source], need: Need) -> Records {
        let (reader, several) = (self.clone(), sources.len() > 1);
        let open = move |source: Source| {
            reader
                .open(&source, several, need)
                .unwrap_or_else(|error| Box::new([Err(error)].into_iter()))
        };
        let numbered =
            |(ordinal, record): (usize, Result<Record>)| Ok(Record { ordinal, ..record? });
        Box::new(Vec::from(sources).into_iter().flat_map(open).enumerate().map(numbered))
    }

    fn open(&self, source: &Source, several: bool, need: Need) -> Result<Records> {
        let input =
            Input::open(source, &self.options, &self.notes).with_context(|| source.name())?;
        match input.unwrap_suite(&self.options)? {
            (input, None) => self.read(input, several, need),
            (tests, Some(options)) => Self { options, ..self.clone() }.read(tests, several, need),
        }
    }

    fn read(&self, input: Input<'_>, several: bool, need: Need) -> Result<Records> {
        let origin = Arc::new(self.origin(&input, several, need)?);
        let name = origin.name.clone();
        let records = input.records(origin, &self.options, need)?;
        let mut spellings = Spellings::default();
        let inspected =
            move |record: Result<Record>| record.inspect(|record| spellings.inspect(record));
        let mut records = records.map(inspected).peekable();
        if records.peek().is_none() {
            self.notes.give(Topic::NoWords, &format!("{name}: there are no words in it"));
        }
        Ok(Box::new(records))
    }

    /// Settles how a source is read, from the flags and its first bytes.
    fn origin(&self, input: &Input<'_>, several: bool, need: Need) -> Result<Origin> {
        let (options, source, name) = (&self.options, input.source, input.source.name());
        let is_argument = matches!(source, Source::Word(..));
        let format = input.format(options, &self.notes)?;
        let scheme = self.scheme(format)?;
        let alphabet = self.alphabet.letters(scheme)?;
        if let Some(note) = self.alphabet.note(scheme.unit) {
            self.notes.give(Topic::Alphabet, note);
        }
        let one_word = match (format, options.per) {
            _ if format.is_table() => {
                options.group.is_empty() && options.split.is_none() && !options.wide
            }
            (Format::Text, None) => is_argument || scheme.unit == Unit::Lines,
            (_, per) => per == Some(Per::File),
        };
        let id_prefix = match source {
            Source::Word(_, number) if one_word => number.to_string(),
            _ if one_word => name.clone(),
            _ if several => format!("{name}:"),
            _ => String::new(),
        };
        Ok(Origin {
            name,
            id_prefix,
            format,
            scheme,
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
