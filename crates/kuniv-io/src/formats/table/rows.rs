//! The rows that every kind of table gives, and how they are written.

use std::borrow::Cow;

use anyhow::Result;

use crate::formats::log::stamps::{SortCell, Stored};
use crate::records::record::Remarks;
use crate::strings::Strings;

#[derive(Clone, Default)]
pub struct Row {
    pub line: usize,
    /// Without the white space around them.
    pub cells: Strings,
    /// How the file holds each; those past the end are text.
    pub stored: Vec<Stored>,
}

impl Row {
    pub fn clear(&mut self) {
        self.cells.clear();
        self.stored.clear();
    }

    #[inline]
    pub fn push(&mut self, cell: &str, stored: Stored) {
        self.stored.push(stored);
        self.cells.push_trimmed(cell);
    }

    /// Gives it just this many cells.
    pub fn resize(&mut self, width: usize) {
        (width..self.cells.len()).for_each(|_| self.cells.pop());
        (self.cells.len()..width).for_each(|_| self.cells.push(""));
        self.stored.resize(width, Stored::Text);
    }

    #[inline]
    pub fn cells_at(&self, columns: &[usize]) -> impl ExactSizeIterator<Item = &str> {
        columns.iter().map(|&at| self.cells.get(at))
    }

    #[inline]
    pub fn stored(&self, at: usize) -> Stored {
        self.stored.get(at).copied().unwrap_or_default()
    }

    /// If the columns are just one, its cell's place in that column's dictionary, if it has one.
    #[inline]
    pub fn entry(&self, columns: &[usize]) -> Option<usize> {
        let &[at] = columns else { return None };
        let Stored::Entry { place, .. } = self.stored(at) else { return None };
        Some(place as usize)
    }

    #[inline]
    pub fn sort_cell(&self, at: usize) -> SortCell<'_> {
        SortCell { text: self.cells.get(at), stored: self.stored(at), line: self.line }
    }

    pub fn is_empty(&self) -> bool {
        self.cells.bytes() == 0
    }
}

/// Some of the rows below the header. Their errors name their own place.
pub trait Rows {
    /// Fills `row` with the next one, if there is one.
    fn advance(&mut self, row: &mut Row, remarks: &mut Remarks) -> Result<bool>;

    /// The last row, as its table's [`Style`] writes it.
    fn original<'a>(&'a self, row: &Row) -> Cow<'a, str>;
}

/// How the rows of a table are written, without their line ends.
pub trait Style: Send + Sync {
    /// What comes before the first row, with its line end.
    fn header(&self) -> &str;

    /// What stands between the cells, if it is CSV.
    fn separator(&self) -> Option<u8> {
        None
    }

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
