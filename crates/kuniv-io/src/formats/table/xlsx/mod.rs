//! Excel workbooks.

mod cells;
mod marks;
mod size;

use std::borrow::Cow;
use std::fs::File;
use std::io::BufReader;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use calamine::{Reader, SheetType, SheetVisible, Xlsx};

use self::cells::{Cell, CellKind, UNCOMPUTED, Workbook};
use super::block::{OpenedTable, Recipe};
use super::columns::Columns;
use super::delimited::{Delimited, join};
use super::header::{Candidate, Repeats, SAMPLE_ROWS};
use super::packed::{self, Allowance, guarded};
use super::rows::{Row, Rows};
use crate::escape;
use crate::formats::log::stamps::Stored;
use crate::notes::Topic;
use crate::options::Options;
use crate::records::record::{Origin, Remarks};
use crate::strings::{Dictionary, Strings};

/// The cells of a sheet that are not empty, in order.
struct Sheet {
    origin: Arc<Origin>,
    texts: Dictionary,
    cells: Vec<Cell>,
    /// The first cell of the next row.
    next: usize,
    names: Strings,
    is_wide: bool,
    selected: Option<(Columns, Repeats)>,
}

pub fn open(
    mut file: File,
    origin: &Arc<Origin>,
    options: &Options,
) -> Result<Option<OpenedTable>> {
    let allowance = Allowance::of(&file)?;
    let marks = size::check(&mut file)?;
    let mut workbook = guarded("xlsx", || Xlsx::new(BufReader::new(file)))?;
    let name = sheet_name(&workbook, options.sheet.as_deref(), origin)?;
    let (texts, mut cells) = cells::read(&mut workbook, &name, allowance, marks.is_uncalculated())?;
    let (totals, line) = (marks.total_rows(&name), |cell: &Cell| cell.row as usize + 1);
    cells.retain(|cell| line(cell) > options.skip_rows && !totals.contains(&line(cell)));
    let mut hidden = marks.hidden_rows(&name);
    hidden.retain(|row| cells.binary_search_by_key(row, line).is_ok());
    if let Some(&first) = hidden.first() {
        origin.note(Topic::Hidden, first, || {
            format!(
                "rows that are hidden or filtered out count too ({} in all); --where picks rows",
                hidden.len()
            )
        });
    }
    let mut sheet = Sheet {
        origin: origin.clone(),
        texts,
        cells,
        next: 0,
        names: Strings::default(),
        is_wide: options.wide,
        selected: None,
    };
    let found = if options.wide { Some(1) } else { sheet.find_header(&options.stored_names())? };
    let Some(line) = found else { return Ok(None) };
    let style = Arc::new(Delimited::plain(&sheet.names));
    let names = sheet.names.clone();
    let blocks = Box::new(move |recipe: Arc<Recipe>| {
        let repeats = || Repeats::new(sheet.names.clone(), &recipe.columns);
        sheet.selected = (!sheet.is_wide).then(|| (recipe.columns.clone(), repeats()));
        Ok(packed::blocks([sheet].into_iter(), recipe))
    });
    Ok(Some(OpenedTable { names, line, style, has_lines: true, blocks }))
}

fn sheet_name(workbook: &Workbook, wanted: Option<&str>, origin: &Origin) -> Result<String> {
    let sheets =
        || workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names = escape::listed(sheets().map(|sheet| &sheet.name), 50);
    if let Some(wanted) = wanted {
        // Excel takes no two names that differ only in case.
        let sheet = sheets().find(|sheet| sheet.name.to_lowercase() == wanted.to_lowercase());
        return Ok(sheet
            .with_context(|| format!("no sheet is named \"{wanted}\"; the sheets are {names}"))?
            .name
            .clone());
    }
    let mut visible = sheets().filter(|sheet| sheet.visible == SheetVisible::Visible);
    let first = visible.next().or(sheets().next()).context("the workbook has no sheets")?;
    if visible.next().is_some() {
        origin.notes.give(
            Topic::Sheets,
            &format!(
                "{}: only the sheet \"{}\" is read; --sheet picks one of {names}",
                origin.name, first.name
            ),
        );
    }
    Ok(first.name.clone())
}

impl Sheet {
    /// Settles the names, and passes the header. Returns its row.
    fn find_header(&mut self, wanted: &[&str]) -> Result<Option<usize>> {
        let (mut sample, mut ends) = (Vec::new(), Vec::new());
        let mut row = Row::default();
        while sample.len() < SAMPLE_ROWS && self.next_row(&mut row)? {
            sample.push(row.clone());
            ends.push(self.next);
        }
        // A sheet has no rows of different lengths, only empty cells.
        let width = sample.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        for row in &mut sample {
            (row.cells.len()..width).for_each(|_| row.push("", Stored::Text));
        }
        let Some(candidate) = Candidate::among(&sample, wanted) else { return Ok(None) };
        candidate.vet(&sample, wanted, &self.origin)?;
        self.next = ends[candidate.at];
        let header = sample.swap_remove(candidate.at);
        // Columns without a name matter only when the rows are written back.
        let unnamed = header
            .cells
            .iter()
            .rev()
            .take_while(|name| name.is_empty() && !self.origin.writes_back)
            .count();
        self.names = header.cells.iter().take(width - unnamed).collect();
        Ok(Some(header.line))
    }

    fn next_row(&mut self, row: &mut Row) -> Result<bool> {
        let Some(cells) = self.cells[self.next..].chunk_by(|a, b| a.row == b.row).next() else {
            return Ok(false);
        };
        self.next += cells.len();
        row.clear();
        row.line = cells[0].row as usize + 1;
        let matters = |column: usize| {
            self.selected
                .as_ref()
                .map_or(self.is_wide, |(columns, _)| columns.needed().any(|at| at == column))
        };
        // Cells that have no name cannot matter, however far off they are.
        let width = if self.selected.is_some() { self.names.len() } else { usize::MAX };
        for cell in cells.iter().take_while(|cell| usize::from(cell.column) < width) {
            let text = self.texts.texts.get(cell.text as usize);
            if cell.kind == CellKind::Failure && matters(cell.column.into()) {
                let place = self.origin.at(row.line);
                ensure!(
                    text != UNCOMPUTED,
                    "{place}: a formula there has no saved result; open the file in a spreadsheet program and save it"
                );
                bail!("{place}: a formula there has failed with {text}");
            }
            (row.cells.len()..cell.column.into()).for_each(|_| row.push("", Stored::Text));
            row.push(text, if cell.kind == CellKind::Typed { Stored::Typed } else { Stored::Text });
        }
        Ok(true)
    }
}

impl Rows for Sheet {
    fn advance(&mut self, row: &mut Row, remarks: &mut Remarks) -> Result<bool> {
        while self.next_row(row)? {
            let is_header = self
                .selected
                .as_ref()
                .map(|(_, repeats)| repeats.is_header(row, remarks))
                .transpose()
                .with_context(|| self.origin.at(row.line))?;
            if is_header != Some(true) && !row.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn original(&self, row: &Row) -> Cow<'_, str> {
        join((0..self.names.len()).map(|at| row.cells.get(at)), b',').into()
    }
}
