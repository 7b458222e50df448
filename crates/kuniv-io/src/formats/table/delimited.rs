//! Rows written as CSV or TSV.

use std::borrow::Cow;

use anyhow::Result;

use super::rows::Style;
use crate::bytes::cells::{SEPARATORS, cut};
use crate::escape;
use crate::records::letters::ARROW;
use crate::strings::Strings;

pub struct Delimited {
    pub separator: u8,
    /// With its line end.
    pub header: String,
    pub width: usize,
}

impl Delimited {
    /// For the tables that we cannot write in their own format.
    pub fn plain(names: &Strings) -> Self {
        let header = if names.len() == 0 { String::new() } else { join(names.iter(), b',') + "\n" };
        Self { separator: b',', header, width: names.len() }
    }
}

pub fn join<'a>(cells: impl Iterator<Item = &'a str>, separator: u8) -> String {
    Vec::from_iter(cells.map(|cell| escape::csv(&escape::guarded(cell), separator).into_owned()))
        .join(&char::from(separator).to_string())
}

/// A row's own text without its line end, unless a cell of it needs a guard.
pub fn as_written(row: &str, separator: u8) -> Cow<'_, str> {
    let row = row.strip_suffix("\r\n").or(row.strip_suffix('\n')).unwrap_or(row);
    let is_live = |cell: &str| escape::needs_guard(cell) && !cell.starts_with('\'');
    let mut cells = Strings::default();
    if row.contains('"') || row.split(char::from(separator)).any(is_live) {
        cut(row, separator, true, &mut cells);
    }
    match () {
        () if cells.iter().any(is_live) => {
            join(cells.iter().map(escape::unguarded), separator).into()
        }
        () if row.contains('\r') => row.replace("\r\n", "\n").into(),
        () => row.into(),
    }
}

/// A row of a table without a header, where any separator outside quotes could be taken for its own.
pub fn bare_row(cells: &[&str], separator: u8) -> String {
    let is_risky = |byte| SEPARATORS.contains(&byte) || b"\"\r\n".contains(&byte);
    let cell = |cell: &&str| match escape::guarded(cell) {
        cell if cell.bytes().any(is_risky) || cell.contains(ARROW) => escape::quoted(&cell),
        cell => cell.into(),
    };
    Vec::from_iter(cells.iter().map(cell)).join(&char::from(separator).to_string())
}

impl Style for Delimited {
    fn header(&self) -> &str {
        &self.header
    }

    fn separator(&self) -> Option<u8> {
        Some(self.separator)
    }

    fn row(&self, cells: &[&str]) -> Result<String> {
        Ok(bare_row(cells, self.separator))
    }

    fn edited(
        &self,
        original: &str,
        changes: &[(usize, &str)],
        keeps: &dyn Fn(usize) -> bool,
    ) -> Result<String> {
        let mut old = Strings::default();
        cut(original, self.separator, true, &mut old);
        let cell = |at| match changes.iter().find(|(column, _)| *column == at) {
            Some((_, text)) => *text,
            _ if keeps(at) => escape::unguarded(old.get(at)),
            _ => "",
        };
        Ok(join((0..self.width).map(cell), self.separator))
    }
}
