//! Rows that a stray quotation mark has swallowed.
//!
//! Two stray marks, as in `"urgent` and later `12"`, make a valid quoted cell of all that lies
//! between them. Only the look of that cell tells it from a note of several lines.

use std::borrow::Cow;

use anyhow::{Context, Result, bail};

use super::columns::Columns;
use crate::formats::log::joined;
use crate::notes::Topic;
use crate::records::record::{Origin, Remarks};
use crate::strings::Dictionary;

/// A table with so many real cells of several lines does use quotation.
const MOST_SUSPECTS: usize = 10_000;

const CAUSE: &str = "a quotation mark opens a cell here that runs over lines which look like rows";

#[derive(Default)]
pub struct Swallowed {
    suspects: Vec<Suspect>,
}

/// A line inside a cell, with what would be its letter and its case if it were a row.
struct Suspect {
    row_line: usize,
    letter: String,
    case: Option<String>,
}

/// The cells that a table's rows have.
pub struct Grid<'a> {
    pub separator: char,
    pub columns: &'a Columns,
}

/// The letters and the cases that a table has turned out to have.
pub struct Known<'a> {
    pub letters: &'a Dictionary,
    pub cases: &'a Dictionary,
}

impl Swallowed {
    /// Looks at the text of a row that has several lines.
    pub fn inspect(
        &mut self,
        row: &str,
        line: usize,
        Grid { separator, columns }: Grid<'_>,
        remarks: &mut Remarks,
    ) -> Result<()> {
        let width = columns.width;
        let count = |line: &str| line.split(separator).count();
        let inner = || row.lines().skip(1).filter(|line| !line.trim().is_empty());
        if columns.letter.is_empty() {
            return if inner().any(|line| count(line) > 1) { refuse() } else { Ok(()) };
        }
        if width > 1
            && count(row.lines().next().unwrap_or_default()) == width
            && inner().all(|line| count(line) == width)
        {
            // Real text of several lines has commas, but hardly tabs in step with the table's.
            if separator == '\t' && (width > 2 || inner().count() > 1) {
                return refuse();
            }
            remarks.note(Topic::Quotes, line, || format!("{CAUSE}; they are read as one cell"));
        }
        let needed = columns.needed().max().unwrap_or(0) + 1;
        for text in inner()
            .filter(|line| (needed..=width).contains(&count(line)))
            .take(MOST_SUSPECTS - self.suspects.len())
        {
            let cell = |&column: &usize| {
                text.split(separator).nth(column).unwrap_or_default().trim().trim_matches('"')
            };
            let start = |text: Cow<'_, str>| text.chars().take(256).collect();
            let letter = start(joined::letter(columns.letter.iter().map(cell)));
            let case = (!columns.group.is_empty() && count(text) == width)
                .then(|| start(joined::case(columns.group.iter().map(cell))));
            if needed > 1 || count(text) == width {
                self.suspects.push(Suspect { row_line: line, letter, case });
            }
        }
        Ok(())
    }

    pub fn append(&mut self, later: Self) {
        self.suspects.extend(later.suspects.into_iter().take(MOST_SUSPECTS - self.suspects.len()));
    }

    /// A suspect line with a letter or a case that the table has elsewhere was meant as a row.
    pub fn verify(&self, known: Known<'_>, origin: &Origin) -> Result<()> {
        let is_row = |suspect: &&Suspect| {
            known.letters.find(&suspect.letter).is_some()
                || suspect.case.as_ref().is_some_and(|case| known.cases.find(case).is_some())
        };
        self.suspects
            .iter()
            .find(is_row)
            .map_or(Ok(()), |suspect| refuse().with_context(|| origin.at(suspect.row_line)))
    }
}

fn refuse() -> Result<()> {
    bail!("{CAUSE}; remove the mark, or put the cell in quotes and double the mark")
}
