//! How to read: the plain form of the command's flags and of Python's keywords.

use std::path::PathBuf;
use std::str::FromStr;

use anyhow::{Context, Error, Result, ensure};

/// What is not set is detected, or takes its default. `docs/input.md` explains each option.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    pub format: Option<Format>,
    pub letters: Option<Letters>,
    pub per: Option<Per>,
    pub column: Vec<String>,
    pub group: Vec<String>,
    pub sort_by: Vec<String>,
    pub time_format: Option<String>,
    /// Names and values, as `--where` gives them.
    pub conditions: Vec<(String, String)>,
    pub split: Option<String>,
    pub wide: bool,
    pub skip_rows: usize,
    pub one_table: bool,
    pub sheet: Option<String>,
    pub alphabet: Option<String>,
    pub alphabet_file: Option<PathBuf>,
    /// The caller then has [`Reader::share_alphabet`](crate::Reader::share_alphabet) find it.
    pub shared_alphabet: bool,
    pub fold_case: bool,
    pub keep_case: bool,
    pub encoding: Option<Encoding>,
    /// How many may read, with the one that asks for the words.
    pub threads: usize,
    /// The bytes that a thread takes at a time. Only tests set it.
    pub piece_size: Option<usize>,
    /// The columns that the path of a file in a folder gives, with their values.
    pub(crate) partition: Vec<(String, String)>,
    /// Columns that are read if the table has them.
    pub(crate) optional_columns: Vec<String>,
    /// Whether each row of a table is a record of its cells, whatever they hold.
    pub(crate) keeps_cells: bool,
}

impl Options {
    /// Whether every byte is a letter, line ends too.
    pub(crate) fn is_raw(&self) -> bool {
        self.letters == Some(Letters::Bytes) && self.per == Some(Per::File)
    }

    /// Whether the user has said how to split a text.
    pub(crate) fn asks_for_text(&self) -> bool {
        self.letters.is_some() || self.per.is_some()
    }

    pub(crate) fn asks_for_table(&self) -> bool {
        self.wide || !self.column_names().is_empty()
    }

    /// The columns that the options name.
    pub(crate) fn column_names(&self) -> Vec<&str> {
        let conditions = self.conditions.iter().map(|(name, _)| name);
        [&self.column, &self.group, &self.sort_by]
            .into_iter()
            .flatten()
            .chain(conditions)
            .map(String::as_str)
            .collect()
    }

    /// Those of them that the file itself must have.
    pub(crate) fn stored_names(&self) -> Vec<&str> {
        let mut names = self.column_names();
        names.retain(|name| !self.partition.iter().any(|(key, _)| key.eq_ignore_ascii_case(name)));
        names
    }

    /// Whether a row of a table is an event, and not a whole word.
    pub(crate) fn has_rows_of_events(&self) -> bool {
        !self.wide && self.split.is_none() && !self.keeps_cells
    }

    /// Refuses options that contradict each other, whatever the input.
    pub fn check(&self) -> Result<()> {
        let alphabets =
            [self.alphabet.is_some(), self.alphabet_file.is_some(), self.shared_alphabet];
        ensure!(
            alphabets.into_iter().filter(|&is_given| is_given).count() < 2,
            "give only one of --alphabet, --alphabet-file and --shared-alphabet"
        );
        ensure!(!(self.fold_case && self.keep_case), "give --fold-case or --keep-case, not both");
        ensure!(
            self.time_format.is_none() || !self.sort_by.is_empty(),
            "--time-format says how to read --sort-by, which is not given"
        );
        ensure!(
            !self.wide || (self.column_names().is_empty() && self.split.is_none()),
            "with --wide every cell is a letter and no column has a name, so it excludes --column, --group, --sort-by, --where and --split"
        );
        ensure!(
            self.split.as_deref() != Some(""),
            "--split needs the separator that stands between letters"
        );
        ensure!(
            self.split.is_none() || (self.sort_by.is_empty() && !self.asks_for_text()),
            "with --split a cell or a line is a whole word, so it excludes --sort-by, --letters and --per"
        );
        ensure!(
            self.split.is_none() || self.column.len() < 2,
            "with --split a cell is a whole word, so it takes one --column"
        );
        Ok(())
    }

    pub(crate) fn stated_format(&self) -> Option<Format> {
        self.format.or(self.asks_for_table().then_some(Format::Csv))
    }
}

/// An option that users choose by name.
pub trait Named: Copy + 'static {
    const NAMES: &[(&str, Self)];

    fn from_name(name: &str) -> Result<Self> {
        let found = Self::NAMES.iter().find(|(known, _)| *known == name);
        found.map(|(_, value)| *value).with_context(|| {
            let names = Vec::from_iter(Self::NAMES.iter().map(|(name, _)| *name));
            format!("\"{name}\" is not one of {}", names.join(", "))
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    Text,
    Fasta,
    Fastq,
    Csv,
    Xes,
    Jsonl,
    Parquet,
    Xlsx,
}

impl Format {
    /// Whether its words are made of rows.
    pub(crate) fn is_table(self) -> bool {
        matches!(self, Self::Csv | Self::Jsonl) || self.is_packed()
    }

    /// The extensions that suit a log or a table of this format when it is written back.
    pub(crate) fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Csv | Self::Parquet | Self::Xlsx => &["csv", "tsv"],
            Self::Jsonl => &["jsonl", "ndjson"],
            Self::Xes => &["xes"],
            Self::Text | Self::Fasta | Self::Fastq => &[],
        }
    }

    /// Whether it is no text.
    pub(crate) fn is_packed(self) -> bool {
        matches!(self, Self::Parquet | Self::Xlsx)
    }
}

impl Named for Format {
    const NAMES: &[(&str, Self)] = &[
        ("text", Self::Text),
        ("fasta", Self::Fasta),
        ("fastq", Self::Fastq),
        ("csv", Self::Csv),
        ("tsv", Self::Csv),
        ("xes", Self::Xes),
        ("jsonl", Self::Jsonl),
        ("json", Self::Jsonl),
        ("parquet", Self::Parquet),
        ("xlsx", Self::Xlsx),
    ];
}

/// What one letter of a text is.
#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Letters {
    Chars,
    Bytes,
    Words,
    Lines,
}

impl Named for Letters {
    const NAMES: &[(&str, Self)] = &[
        ("chars", Self::Chars),
        ("bytes", Self::Bytes),
        ("words", Self::Words),
        ("lines", Self::Lines),
    ];
}

/// What one word of a text is.
#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Per {
    Line,
    File,
}

impl Named for Per {
    const NAMES: &[(&str, Self)] = &[("line", Self::Line), ("file", Self::File)];
}

/// A text encoding, parsed from its name.
#[derive(Clone, Copy)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        // Python's names, such as latin-1, utf-8-sig and cp932, are the ones that people know.
        let name = name.to_ascii_lowercase().replace('_', "-").replace("-sig", "");
        let name = match name.replace('-', "").as_str() {
            "cp932" => "sjis".into(),
            "cp936" | "ms936" => "gbk".into(),
            "cp949" | "ms949" | "uhc" => "euc-kr".into(),
            "cp950" | "ms950" => "big5".into(),
            "cp874" => "windows-874".into(),
            "macroman" => "macintosh".into(),
            "maccyrillic" => "x-mac-cyrillic".into(),
            "utf16le" => "utf-16le".into(),
            "utf16be" => "utf-16be".into(),
            _ => name,
        };
        [name.clone(), name.replace('-', "_"), name.replace('-', "")]
            .iter()
            .find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()))
            .map(Self)
            .context("unknown encoding; some known ones are windows-1252, latin1, macintosh, shift_jis and utf-16le")
    }
}
