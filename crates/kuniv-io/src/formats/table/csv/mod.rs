//! CSV and TSV.

mod start;

use std::borrow::Cow;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use memchr::{memchr, memrchr};

use self::start::{Preamble, UNCLOSED};
use super::block::{Block, Blocks, OpenedTable, Recipe, RowKind};
use super::delimited::Delimited;
use super::header::Repeats;
use super::rows::{Row, Rows};
use super::swallowed::{Grid, Swallowed};
use crate::bytes::cells::{Cut, cut, cut_plain};
use crate::bytes::lines::{LONGEST_ROW, too_long};
use crate::bytes::pieces::{Parsed, Parser, Piece, Uncut, count_lines};
use crate::escape;
use crate::options::Options;
use crate::records::record::{Origin, Remarks};
use crate::strings::Strings;

struct Csv {
    recipe: Arc<Recipe>,
    separator: u8,
    /// The cells that a row must have.
    needed: usize,
    /// Unless it has no header.
    repeats: Option<Repeats>,
}

/// The rows of one piece.
struct CsvRows<'a> {
    csv: &'a Csv,
    /// Whole lines, and the last row that was taken from them.
    rest: &'a str,
    last: &'a str,
    line: usize,
    is_all: bool,
    /// Most pieces have none, which spares a look at each row.
    has_apostrophes: bool,
    swallowed: Swallowed,
}

pub fn open(mut text: Uncut, origin: &Origin, options: &Options) -> Result<Option<OpenedTable>> {
    let Some(Preamble { line, separator, header, names }) =
        start::read(&mut text, origin, options)?
    else {
        return Ok(None);
    };
    let style = Arc::new(Delimited { separator, header, width: names.len() });
    let header = (!options.wide).then(|| names.clone());
    let blocks = Box::new(move |recipe: Arc<Recipe>| {
        let repeats = header.map(|names| Repeats::new(names, &recipe.columns));
        let needed = recipe.columns.needed().max().unwrap_or(0) + 1;
        Ok(Box::new(text.parse(Csv { recipe, separator, needed, repeats }, None)) as Blocks)
    });
    Ok(Some(OpenedTable { names, line, style, has_lines: true, blocks }))
}

impl Parser for Csv {
    type Output = Block;
    type State = ();

    /// Each case of a piece is looked up once among all the cases, so large pieces save that work.
    /// But a row that waits as a word takes many times its size.
    fn size(&self) -> usize {
        if matches!(self.recipe.row_kind, RowKind::Event) { 1 << 20 } else { 1 << 15 }
    }

    fn guess_start(&self, bytes: &[u8]) -> Option<usize> {
        Some(memrchr(b'\n', bytes)? + 1)
    }

    fn parse(&self, piece: &Piece, _: Option<()>) -> Parsed<Self> {
        let (text, fault) = piece.text();
        let is_all = piece.is_last && fault.is_none();
        let lines =
            if is_all { text } else { &text[..self.guess_start(text.as_bytes()).unwrap_or(0)] };
        let mut rows = CsvRows {
            csv: self,
            rest: lines,
            last: "",
            line: piece.line,
            is_all,
            has_apostrophes: memchr(b'\'', lines.as_bytes()).is_some(),
            swallowed: Swallowed::default(),
        };
        let mut block = self.recipe.block(&mut rows, usize::MAX);
        let (used, origin) = (lines.len() - rows.rest.len(), &self.recipe.origin);
        let endless = (text.len() - used > LONGEST_ROW).then(|| {
            let opens =
                if rows.rest.is_empty() { "a row" } else { &format!("{UNCLOSED}, and a row") };
            too_long(opens).context(origin.at(rows.line))
        });
        let fault = fault.map(|fault| fault.context(origin.at(piece.line_at(text.len()))));
        block.fault = block.fault.or(endless).or(fault);
        block.swallowed = rows.swallowed;
        Parsed { output: block, used, state: None }
    }
}

impl CsvRows<'_> {
    /// Moves on to the next row, whatever it holds.
    #[inline]
    fn next_row(&mut self, row: &mut Row) -> Result<bool> {
        // Files that were joined have byte-order marks in the middle.
        let text = self.rest.trim_start_matches('\u{feff}');
        let place = || self.csv.recipe.origin.at(self.line);
        let (separator, cells) = (self.csv.separator, &mut row.cells);
        let plain = cut_plain(text, separator, cells).map(Cut::Row);
        let may_have_lines = plain.is_none();
        match plain.unwrap_or_else(|| cut(text, separator, self.is_all, cells)) {
            Cut::Row(0) => return Ok(false),
            Cut::Row(len) if len > LONGEST_ROW => return Err(too_long("a row").context(place())),
            Cut::Row(len) => (self.last, self.rest) = text.split_at(len),
            Cut::Open if !self.is_all => return Ok(false),
            Cut::Open | Cut::Stray => bail!("{}: {UNCLOSED}", place()),
        }
        row.stored.clear();
        row.line = self.line;
        self.line += 1;
        if may_have_lines {
            self.line += count_lines(&self.last.as_bytes()[..self.last.len() - 1]);
        }
        if self.has_apostrophes && self.last.contains('\'') {
            row.cells = row.cells.iter().map(escape::unguarded).collect();
        }
        Ok(true)
    }

    /// Refuses a row whose cells may not be under the right names. Empty cells at its end may be missing.
    #[inline]
    fn check(&self, cells: &Strings) -> Result<()> {
        let (count, width, needed) = (cells.len(), self.csv.recipe.columns.width, self.csv.needed);
        if count < needed || (count == needed && count < width && !self.last.ends_with('\n')) {
            bail!("this row has {count} of the header's {width} cells; is it cut short?");
        }
        ensure!(
            (width..count).all(|at| cells.get(at).is_empty()),
            "this row has {count} cells and the header has {width}; put quotation marks around a cell that holds the separator"
        );
        Ok(())
    }
}

impl Rows for CsvRows<'_> {
    #[inline]
    fn advance(&mut self, row: &mut Row, remarks: &mut Remarks) -> Result<bool> {
        let Csv { recipe, separator, repeats, .. } = self.csv;
        while self.next_row(row)? {
            let line = row.line;
            let place = || recipe.origin.at(line);
            if let Some(repeats) = repeats.as_ref().filter(|_| !row.is_empty()) {
                if repeats.is_header(row, remarks).with_context(place)? {
                    continue;
                }
                self.check(&row.cells).with_context(place)?;
            }
            if self.line > line + 1 {
                let grid = Grid { separator: char::from(*separator), columns: &recipe.columns };
                self.swallowed.inspect(self.last, line, grid, remarks).with_context(place)?;
            }
            if !row.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn original(&self, _: &Row) -> Cow<'_, str> {
        super::delimited::as_written(self.last, self.csv.separator)
    }
}
