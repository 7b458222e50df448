//! The flags that the commands share.

use std::num::NonZero;
use std::path::PathBuf;
use std::thread;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use kuniv_io::{Encoding, Format, Letters, Named, Options, Per};

#[derive(Args)]
pub struct Common {
    #[command(flatten)]
    pub input: InputOptions,
    #[command(flatten)]
    pub output: OutputOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct InputOptions {
    /// Files, plain or compressed, or folders of tables; "-" or none reads standard input
    #[arg(value_name = "INPUT")]
    pub paths: Vec<PathBuf>,
    /// A word given directly; may be repeated
    #[arg(long, value_name = "TEXT", conflicts_with = "paths", allow_hyphen_values = true)]
    pub word: Vec<String>,
    /// The format [default: detected]
    #[arg(long, value_parser = named::<Format>())]
    pub format: Option<Format>,
    /// What one letter of a text is [default: chars]
    #[arg(long, value_parser = named::<Letters>())]
    pub letters: Option<Letters>,
    /// What one word of a text is [default: line; file for --letters lines]
    #[arg(long, value_parser = named::<Per>())]
    pub per: Option<Per>,
    /// The alphabet, split like the input, or dna, rna or protein [default: each word's letters]
    #[arg(help_heading = "Alphabet")]
    #[arg(long, value_name = "LETTERS", group = "declared", allow_hyphen_values = true)]
    pub alphabet: Option<String>,
    /// The alphabet, from a file
    #[arg(long, value_name = "FILE", group = "declared", help_heading = "Alphabet")]
    pub alphabet_file: Option<PathBuf>,
    /// Give every word the letters of all the input as its alphabet
    #[arg(long, group = "declared", help_heading = "Alphabet")]
    pub shared_alphabet: bool,
    /// Read upper and lower case as one letter, as is done for FASTA and FASTQ
    #[arg(long, help_heading = "Alphabet")]
    pub fold_case: bool,
    /// Tell upper from lower case in FASTA and FASTQ too
    #[arg(long, conflicts_with = "fold_case", help_heading = "Alphabet")]
    pub keep_case: bool,
    /// A legacy text encoding, such as windows-1252 [default: UTF-8 or UTF-16, detected]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
    #[command(flatten)]
    pub table: TableOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Tables and logs")]
pub struct TableOptions {
    /// The column of letters; several are joined with "+". In XES, an attribute of events [default there: concept:name]
    #[arg(long, value_name = "NAME")]
    pub column: Vec<String>,
    /// The column that splits a table into words; may be repeated
    #[arg(long, value_name = "NAME")]
    pub group: Vec<String>,
    /// A column of numbers or times that orders each word; a further one breaks ties, which else keep their order
    #[arg(long, value_name = "NAME")]
    pub sort_by: Vec<String>,
    /// How to read the first --sort-by, in strptime notation, as in '%d/%m/%Y %H:%M' [default: detected]
    #[arg(long, value_name = "FORMAT")]
    pub time_format: Option<String>,
    /// Keep only such rows, events or traces; may be repeated, and of one name's values any will do
    #[arg(long = "where", value_name = "NAME=VALUE", value_parser = condition)]
    pub conditions: Vec<(String, String)>,
    /// A cell of --column, or a line of text, is a whole word with this between its letters
    #[arg(long, value_name = "SEPARATOR", allow_hyphen_values = true)]
    pub split: Option<String>,
    /// Each row of a table is a word and each cell a letter; there is no header
    #[arg(long)]
    pub wide: bool,
    /// Leave out the first N lines of CSV or rows of a sheet, such as a header under --wide
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    pub skip_rows: usize,
    /// Read all inputs as one table, so that a case may span files; a folder is always read so
    #[arg(long)]
    pub one_table: bool,
    /// In a workbook, the sheet to read [default: the first]
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputOptions {
    /// Write to this file, whole or not at all; .gz, .bgz, .zst, .bz2 and .xz compress, and .xlsx is a workbook
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// [default: by the extension of -o; else a table on a terminal and TSV in a pipe]
    #[arg(long, value_name = "FORMAT")]
    pub output_format: Option<OutputFormat>,
    /// Short for --output-format json: JSON Lines
    #[arg(long, conflicts_with = "output_format")]
    pub json: bool,
    /// The most threads to use [default: one for each core]
    #[arg(short = 'j', long, value_name = "N", value_parser = positive)]
    pub threads: Option<NonZero<usize>>,
    /// No notes and no progress bar
    #[arg(short, long)]
    pub quiet: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum OutputFormat {
    Table,
    Tsv,
    /// TSV in a file whose name a spreadsheet answers to.
    #[value(skip)]
    GuardedTsv,
    Csv,
    Json,
    Words,
}

impl Common {
    pub fn reading(&self) -> Options {
        let mut options = self.input.options();
        options.threads = self.output.threads();
        options
    }
}

impl OutputOptions {
    pub fn threads(&self) -> usize {
        // One reader cannot feed more.
        const MOST: usize = 256;
        self.threads
            .or_else(|| thread::available_parallelism().ok())
            .map_or(1, NonZero::get)
            .min(MOST)
    }
}

impl InputOptions {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.format = self.format;
        options.letters = self.letters;
        options.per = self.per;
        options.column = self.table.column.clone();
        options.group = self.table.group.clone();
        options.sort_by = self.table.sort_by.clone();
        options.time_format = self.table.time_format.clone();
        options.conditions = self.table.conditions.clone();
        options.split = self.table.split.clone();
        options.wide = self.table.wide;
        options.skip_rows = self.table.skip_rows;
        options.one_table = self.table.one_table;
        options.sheet = self.table.sheet.clone();
        options.alphabet = self.alphabet.clone();
        options.alphabet_file = self.alphabet_file.clone();
        options.shared_alphabet = self.shared_alphabet;
        options.fold_case = self.fold_case;
        options.keep_case = self.keep_case;
        options.encoding = self.encoding;
        options
    }
}

pub fn positive(number: &str) -> Result<NonZero<usize>, &'static str> {
    number.parse().map_err(|_| "expected a whole number, 1 or more")
}

fn condition(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) =
        text.split_once('=').ok_or("expected NAME=VALUE, as in lifecycle:transition=complete")?;
    Ok((name.trim().into(), value.into()))
}

pub fn named<T: Named + Send + Sync>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::NAMES.iter().map(|(name, _)| *name))
        .try_map(|name| T::from_name(&name))
}
