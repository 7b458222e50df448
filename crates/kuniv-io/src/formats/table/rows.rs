//! What every kind of table gives.

use std::borrow::Cow;
use std::sync::Arc;

use anyhow::Result;

use crate::strings::{Numbering, Strings};

pub struct Table {
    /// Empty under `--wide`.
    pub names: Strings,
    /// The line of the names, or of the first row.
    pub line: usize,
    pub rows: Box<dyn Rows>,
    pub style: Arc<dyn Style>,
}

#[derive(Clone, Default)]
pub struct Row {
    pub line: usize,
    /// Without the white space around them.
    pub cells: Strings,
    /// Which cells the file holds as numbers or times; those past the end are text.
    pub is_typed: Vec<bool>,
}

impl Row {
    pub fn clear(&mut self) {
        self.cells.clear();
        self.is_typed.clear();
    }

    pub fn push(&mut self, cell: &str, is_typed: bool) {
        self.is_typed.push(is_typed);
        self.cells.push(cell.trim());
    }

    pub fn cells_at(&self, columns: &[usize]) -> impl ExactSizeIterator<Item = &str> {
        columns.iter().map(|&at| self.cells.get(at))
    }

    pub fn is_empty(&self) -> bool {
        self.cells.bytes() == 0
    }
}

/// The places of the columns that the options name.
#[derive(Clone)]
pub struct Columns {
    /// There is at least one.
    pub letter: Vec<usize>,
    pub group: Vec<usize>,
    pub sort: Vec<usize>,
    pub conditions: Vec<usize>,
}

impl Columns {
    /// Those that put a row into a word, and give it its place there.
    pub fn placing(&self) -> impl Iterator<Item = usize> {
        self.group.iter().chain(&self.sort).chain(&self.conditions).copied()
    }

    pub fn all(&self) -> impl Iterator<Item = usize> {
        self.placing().chain(self.letter.iter().copied())
    }
}

/// The letters and the cases that a table has turned out to have.
pub struct Known<'a> {
    pub letters: &'a Numbering,
    pub cases: &'a Numbering,
}

/// The rows below the header. Their errors name their own place.
pub trait Rows: Send {
    /// Hears which columns matter, before the first row. Under `--wide` all do.
    fn select(&mut self, columns: &Columns) -> Result<()>;

    /// Fills `row` with the next one, if there is one.
    fn advance(&mut self, row: &mut Row) -> Result<bool>;

    /// The last row, as its table's [`Style`] writes it.
    fn original<'a>(&'a self, row: &Row) -> Cow<'a, str>;

    /// Makes the checks that need the whole table.
    fn finish(&self, _: Known<'_>) -> Result<()> {
        Ok(())
    }
}

/// How the rows of a table are written, without their line ends.
pub trait Style: Send + Sync {
    /// What comes before the first row, with its line end.
    fn header(&self) -> &str;

    /// A row of these cells, for `--wide`.
    fn row(&self, cells: &[&str]) -> Result<String>;

    /// An `original` row with new texts in some columns. Of the others it has those that it `keeps`.
    fn edited(
        &self,
        original: &str,
        changes: &[(usize, &str)],
        keeps: &dyn Fn(usize) -> bool,
    ) -> Result<String>;
}
