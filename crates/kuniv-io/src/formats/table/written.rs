//! Writing a table's words back.

use std::io::Write;
use std::sync::Arc;

use anyhow::Result;

use super::block::{OpenedTable, Recipe};
use super::columns::Columns;
use super::rows::Style;
use crate::formats::log::joined;
use crate::formats::log::list::Separator;
use crate::records::events::{Layout, Original};
use crate::records::letters::Token;

/// How a table holds its words.
pub enum Arrangement {
    /// A row is an event.
    Long(Columns),
    /// The cell in this column is a word.
    Listed(usize, Separator),
    /// A row is a word.
    Wide,
}

pub struct TableLayout {
    style: Arc<dyn Style>,
    arrangement: Arrangement,
    obstacle: Option<&'static str>,
}

impl Layout for TableLayout {
    fn start(&self) -> &str {
        self.style.header()
    }

    fn obstacle(&self) -> Option<&'static str> {
        self.obstacle
    }

    fn separator(&self) -> Option<u8> {
        self.style.separator()
    }

    fn is_bare(&self) -> bool {
        matches!(self.arrangement, Arrangement::Wide)
    }

    fn keeps_empty_words(&self) -> bool {
        matches!(self.arrangement, Arrangement::Listed(..))
    }

    fn write(
        &self,
        out: &mut dyn Write,
        original: &Original,
        tokens: &mut dyn Iterator<Item = Token<'_>>,
    ) -> Result<()> {
        let mut letters = || Vec::from_iter(tokens.map(|token| token.text));
        let row = match &self.arrangement {
            Arrangement::Long(columns) => return self.events(out, columns, original, tokens),
            Arrangement::Wide => self.style.row(&letters())?,
            Arrangement::Listed(column, separator) => {
                let list = separator.join(&letters(), &original.frame);
                self.style.edited(original.events.get(0), &[(*column, &list)], &|_| true)?
            }
        };
        Ok(writeln!(out, "{row}")?)
    }
}

impl TableLayout {
    pub fn new(
        table: &OpenedTable,
        Recipe { columns, .. }: &Recipe,
        arrangement: Arrangement,
    ) -> Self {
        let places_letters =
            columns.group.iter().chain(&columns.sort).any(|at| columns.letter.contains(at));
        let obstacle = if columns.named().any(|at| at >= columns.width) {
            Some("a column comes from the names of folders")
        } else {
            (places_letters && matches!(arrangement, Arrangement::Long(_)))
                .then_some("the column of letters also groups or sorts the rows")
        };
        Self { style: table.style.clone(), arrangement, obstacle }
    }

    /// A kept event keeps its row. An inserted one takes its case and its time from a neighbour.
    fn events(
        &self,
        out: &mut dyn Write,
        columns: &Columns,
        original: &Original,
        tokens: &mut dyn Iterator<Item = Token<'_>>,
    ) -> Result<()> {
        for (token, row) in original.beside(tokens) {
            if !token.is_new {
                writeln!(out, "{row}")?;
                continue;
            }
            let keeps = |column| {
                token.place.is_some() || columns.placing().any(|placing| placing == column)
            };
            let cells = joined::cells(token.text, columns.letter.len())?;
            let changes = Vec::from_iter(columns.letter.iter().copied().zip(cells));
            writeln!(out, "{}", self.style.edited(row, &changes, &keeps)?)?;
        }
        Ok(())
    }
}
