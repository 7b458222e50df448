//! Finding a table's separator and its header row.

use std::ops::Range;

use anyhow::{Result, bail};
use csv::StringRecord;

use super::letters::{Case, Scheme, Unit};
use crate::escape;

/// In order of preference.
pub const SEPARATORS: [u8; 4] = [b'\t', b',', b';', b'|'];

/// The rows that are looked at: a title is shorter than half of this.
const SAMPLE_ROWS: usize = 200;

pub struct Header {
    pub separator: u8,
    pub names: Vec<String>,
    /// Where it is in the text.
    pub span: Range<usize>,
}

/// The rows of a text that have something in them, with their spans.
pub struct Rows<'a> {
    text: &'a str,
    reader: csv::Reader<&'a [u8]>,
    pub cells: StringRecord,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, separator: u8) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder.delimiter(separator).has_headers(false).flexible(true);
        Self { text, reader: builder.from_reader(text.as_bytes()), cells: StringRecord::new() }
    }

    /// Moves `cells` on to the next row.
    pub fn advance(&mut self) -> Option<Range<usize>> {
        loop {
            let start = self.reader.position().byte() as usize;
            // The text is in memory and is UTF-8, and rows may have any length: nothing can fail.
            self.reader.read_record(&mut self.cells).ok().filter(|&more| more)?;
            let end = self.reader.position().byte() as usize;
            if self.cells.iter().any(|cell| !cell.trim().is_empty()) {
                return Some(end - self.text[start..end].trim_start_matches('\n').len()..end);
            }
        }
    }
}

impl Header {
    /// The first row that names all the `wanted` columns, under the separator that gives the
    /// most even rows. If none does, the likeliest row, whose names an error can list.
    pub fn find(text: &str, wanted: &[&str]) -> Option<Self> {
        let candidates = SEPARATORS.iter().rev().filter_map(|&separator| {
            let (mut rows, mut sample) = (Rows::new(text, separator), Vec::new());
            while sample.len() < SAMPLE_ROWS
                && let Some(span) = rows.advance()
            {
                let names = rows.cells.iter().map(|name| name.trim().into()).collect();
                sample.push(Self { separator, names, span });
            }
            let with = |width| sample.iter().filter(|row| row.names.len() == width).count();
            let width =
                sample.iter().map(|row| row.names.len()).max_by_key(|&w| (w > 1, with(w), w))?;
            let evenness = with(width);
            let has_wanted = |row: &Self| wanted.iter().all(|name| !row.matches(name).is_empty());
            let filled = |row: &Self| row.names.iter().filter(|name| !name.is_empty()).count();
            // A title may be a column's name too, but it stands alone in its row.
            let rank = |row: &Self| {
                (has_wanted(row), 2 * filled(row) > width.min(4), row.names.len() >= width)
            };
            let best = sample.into_iter().rev().max_by_key(rank)?;
            Some(((has_wanted(&best), best.names.len() > 1, evenness), best))
        });
        candidates.max_by_key(|(score, _)| *score).map(|(_, header)| header)
    }

    pub fn column(&self, name: &str) -> Result<usize> {
        match self.matches(name)[..] {
            [column] => Ok(column),
            [] => bail!("no column is named \"{name}\"; the columns are {}", self.listed()),
            _ => bail!("several columns are named \"{name}\"; the columns are {}", self.listed()),
        }
    }

    pub fn listed(&self) -> String {
        escape::listed(&self.names, 100)
    }

    /// The columns with just this name, or else with this name in another case.
    fn matches(&self, name: &str) -> Vec<usize> {
        let matches = |case| {
            let scheme = Scheme { unit: Unit::Cells, case };
            let name = scheme.letter(name.trim());
            (0..self.names.len()).filter(|&at| scheme.letter(&self.names[at]) == name).collect()
        };
        Some(matches(Case::Keep))
            .filter(|exact: &Vec<_>| !exact.is_empty())
            .unwrap_or_else(|| matches(Case::Fold))
    }
}
