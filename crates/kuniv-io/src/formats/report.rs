//! The reports that kuniv writes. One that lists words or orderings is read as those.

use std::io::Cursor;

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde_json::Value;

use crate::bytes::cells::{Cut, SEPARATORS, cut};
use crate::bytes::lines::{LONGEST_ROW, Lines, utf8};
use crate::bytes::source::Stream;
use crate::escape;
use crate::options::{Format, Letters, Options};
use crate::records::letters::{ARROW, Unit};
use crate::strings::Strings;

/// The fields that each kind of report starts with.
const STARTS: [&[&str]; 5] = [
    &["id", "length", "word", "gain"],
    &["k", "missing"],
    &["k", "ordering"],
    &["id", "length", "alphabet_size", "index"],
    &["words", "alphabet_size", "k", "possible"],
];

const NO_ROW: &str = "this is no row of the report";

const WORD_FIELDS: [&str; 4] = ["word", "missing", "ordering", "absent"];

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Tsv,
    Csv,
    /// CSV or TSV with this separator, as another program has saved it again.
    Resaved(u8),
    Json,
    /// Even columns, for people.
    Aligned,
    /// The cells of a workbook.
    Cells,
}

pub struct OwnReport {
    notation: Notation,
    fields: Vec<String>,
    /// What has been read: a word on each line.
    text: String,
    has_lists: bool,
    has_spaced_words: bool,
}

impl OwnReport {
    /// The report that a text starts with, if it does.
    pub fn in_text(sample: &[u8]) -> Option<Self> {
        let line = String::from_utf8_lossy(sample.split(|&byte| byte == b'\n').next()?);
        if line.starts_with('{') {
            // The sample may end inside a long word, and so cannot be parsed.
            let keys = line.split("\":").filter_map(|before| Some(before.rsplit_once('"')?.1));
            return Self::with_fields(Notation::Json, keys);
        }
        let notations = [(Notation::Tsv, '\t'), (Notation::Csv, ','), (Notation::Aligned, ' ')];
        let as_written = |(notation, separator): (Notation, char)| {
            Self::with_fields(notation, line.split(separator).filter(|field| !field.is_empty()))
        };
        let resaved = |separator| {
            let fields = cells(&line.to_lowercase(), separator)?;
            Self::with_fields(Notation::Resaved(separator), fields.iter().map(String::as_str))
        };
        let found = notations.into_iter().find_map(as_written);
        found.or_else(|| SEPARATORS.into_iter().find_map(resaved))
    }

    pub fn with_fields<'a>(
        notation: Notation,
        fields: impl Iterator<Item = &'a str>,
    ) -> Option<Self> {
        let fields = Vec::from_iter(fields.filter(|field| !field.is_empty()).map(String::from));
        let is_known =
            STARTS.iter().any(|start| fields.get(..start.len()).is_some_and(|it| it == *start));
        is_known.then(|| Self {
            notation,
            fields,
            text: String::new(),
            has_lists: false,
            has_spaced_words: false,
        })
    }

    /// Whether the options ask for it as a text or a table. Those for another table are meant for
    /// another input.
    pub fn is_overruled(&self, options: &Options) -> bool {
        options.format == Some(Format::Text)
            || options.column.iter().any(|name| self.fields.contains(name))
    }

    pub fn read_lines(&mut self, mut lines: Lines) -> Result<()> {
        self.word_field().map_err(|error| lines.locate(1, error))?;
        let mut row = String::new();
        loop {
            let number = lines.number();
            let Some(line) = lines.next_within(LONGEST_ROW)? else { break };
            let added = utf8(line).map_err(|(_, cause)| anyhow!(cause)).and_then(|line| {
                row += line;
                let is_csv = matches!(self.notation, Notation::Csv | Notation::Resaved(_));
                let goes_on = is_csv && row.matches('"').count() % 2 == 1;
                if goes_on && row.len() < LONGEST_ROW {
                    row.push('\n');
                    return Ok(());
                }
                self.add_line(&std::mem::take(&mut row))
            });
            added.map_err(|error| lines.locate(number, error))?;
        }
        if row.is_empty() {
            Ok(())
        } else {
            Err(lines.fault(lines.number() - 1, "the report is cut short"))
        }
    }

    fn add_line(&mut self, line: &str) -> Result<()> {
        if line.bytes().all(|byte| byte == b' ' || SEPARATORS.contains(&byte)) {
            return Ok(());
        }
        let cells = match self.notation {
            Notation::Json => self.json_cells(line),
            Notation::Resaved(separator) => cells(line, separator),
            // We start no cell with a quotation mark, and a spreadsheet does.
            Notation::Tsv if line.starts_with('"') || line.contains("\t\"") => cells(line, b'\t'),
            Notation::Tsv => line.split('\t').map(escape::from_tsv).collect(),
            Notation::Aligned => Some(
                line.split("  ")
                    .map(str::trim)
                    .filter(|it| !it.is_empty())
                    .map(String::from)
                    .collect(),
            ),
            Notation::Csv | Notation::Cells => escape::from_csv(line, b',').next(),
        };
        let is_whole = |cells: &Vec<String>| match cells.get(self.fields.len()..) {
            _ if self.notation == Notation::Aligned => true,
            Some(further) => further.iter().all(String::is_empty),
            None => false,
        };
        self.add(&cells.filter(is_whole).context(NO_ROW)?)
    }

    fn json_cells(&self, line: &str) -> Option<Vec<String>> {
        let row: Value = serde_json::from_str(line).ok()?;
        let cell = |field: &String| match &row[field] {
            Value::String(text) => text.clone(),
            Value::Null => String::new(),
            other => other.to_string(),
        };
        row.get(&self.fields[0]).map(|_| self.fields.iter().map(cell).collect())
    }

    pub fn add(&mut self, cells: &[String]) -> Result<()> {
        let cell = |name| cells.get(self.fields.iter().position(|field| field == name)?);
        let is_out_of_reach = cell("distance").is_some_and(|it| it.parse::<usize>().is_err());
        let is_header =
            cells.first().is_some_and(|first| first.eq_ignore_ascii_case(&self.fields[0]))
                && cells.get(1).is_some_and(|second| second.eq_ignore_ascii_case(&self.fields[1]));
        if is_header || is_out_of_reach {
            return Ok(());
        }
        let word = cells.get(self.word_field()?).map_or("", |word| escape::unguarded(word));
        let length = match &*self.fields[self.word_field()?] {
            "missing" | "ordering" => cell("k"),
            _ if cell("gain").is_some() => cell("length"),
            _ => None,
        };
        let length = length.map(|it| it.parse::<usize>()).transpose().ok().context(NO_ROW)?;
        let fits = |count: usize| length.is_none_or(|length| length == count);
        let is_aligned = self.notation == Notation::Aligned;
        ensure!(
            !(is_aligned && word.contains('…')),
            "this word is shortened for people; write the report with --output-format tsv"
        );
        let arrowed = Vec::from_iter(word.split(ARROW));
        let is_one_name = length == Some(1) && word.chars().nth(1).is_some();
        let list = match serde_json::from_str::<Vec<String>>(word) {
            Ok(list) if fits(list.len()) => Some(word.to_owned()),
            _ if is_aligned && fits(arrowed.len()) && (arrowed.len() > 1 || is_one_name) => {
                Some(Value::from(arrowed).to_string())
            }
            _ => None,
        };
        ensure!(
            !word.contains(['\n', '\r']),
            "a word with a line end in it cannot be read from a report"
        );
        let is_of_characters =
            || fits(word.chars().count()) || fits(Unit::Chars.split(word).count());
        if list.is_none() && !is_of_characters() {
            ensure!(
                fits(word.split(' ').count()),
                "this word does not have the length that its row states"
            );
            self.has_spaced_words = true;
        }
        self.has_lists |= list.is_some();
        self.text.extend([list.as_deref().unwrap_or(word), "\n"]);
        Ok(())
    }

    fn word_field(&self) -> Result<usize> {
        match self.fields.iter().position(|field| WORD_FIELDS.contains(&&**field)) {
            Some(at) => Ok(at),
            None => bail!(
                "this is a report of kuniv that lists no words; chain commands with --output-format words"
            ),
        }
    }

    /// A text with a word on each line, and the options that read it.
    pub fn into_words(self, given: &Options) -> (Stream, Options) {
        let letters = given.letters.or(self.has_spaced_words.then_some(Letters::Words));
        let options = Options {
            format: Some(Format::Text),
            letters: letters.filter(|_| !self.has_lists),
            split: self.has_lists.then(|| ",".into()),
            fold_case: given.fold_case,
            keep_case: given.keep_case,
            ..Options::default()
        };
        (Box::new(Cursor::new(self.text)), options)
    }
}

fn cells(row: &str, separator: u8) -> Option<Vec<String>> {
    let mut cells = Strings::default();
    matches!(cut(row, separator, true, &mut cells), Cut::Row(_))
        .then(|| cells.iter().map(String::from).collect())
}
