//! Parquet. Only the columns that matter are unpacked, a few thousand rows at a time.

mod column;
mod values;

use std::borrow::Cow;
use std::fs::File;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::schema::types::ColumnDescPtr;

use self::column::Column;
use super::delimited::{Delimited, join};
use super::packed::{Allowance, guarded};
use super::rows::{Columns, Row, Rows, Table};
use crate::notes::Topic;
use crate::options::Options;
use crate::records::record::Origin;
use crate::strings::Strings;

struct Parquet {
    file: SerializedFileReader<File>,
    origin: Arc<Origin>,
    allowance: Allowance,
    /// The columns that are read.
    wanted: Vec<bool>,
    /// Whether the column of letters may hold lists.
    is_split: bool,
    /// The next group of rows; the one in hand's columns, and its rows that are left.
    group: usize,
    columns: Vec<Option<Column>>,
    left: u64,
    count: usize,
}

pub fn open(file: File, origin: &Arc<Origin>, options: &Options) -> Result<Option<Table>> {
    let allowance = Allowance::of(&file)?;
    let file = guarded("Parquet", || SerializedFileReader::new(file))?;
    let schema = file.metadata().file_metadata().schema_descr_ptr();
    // A list has inner names of the format's own.
    let name = |column: &ColumnDescPtr| {
        if is_flat(column) { column.path().string() } else { column.path().parts()[0].clone() }
    };
    let names = Vec::from_iter(schema.columns().iter().map(name));
    let names = Strings::from_iter(names.iter().map(String::as_str));
    if let Some(list) = schema.columns().iter().find(|column| options.wide && !is_flat(column)) {
        bail!(misplaced_list(list));
    }
    // Under --wide, the row labels that pandas adds would pass for letters.
    let is_wanted = |column: &ColumnDescPtr| {
        is_flat(column) && !(options.wide && column.name().starts_with("__index_level_"))
    };
    let wanted = schema.columns().iter().map(is_wanted).collect();
    let rows = Parquet {
        file,
        origin: origin.clone(),
        allowance,
        wanted,
        is_split: options.split.is_some(),
        group: 0,
        columns: Vec::new(),
        left: 0,
        count: 0,
    };
    Ok(Some(Table {
        style: Arc::new(Delimited::plain(&names)),
        names,
        line: 1,
        rows: Box::new(rows),
    }))
}

fn is_flat(column: &ColumnDescPtr) -> bool {
    column.max_rep_level() == 0
}

fn misplaced_list(column: &ColumnDescPtr) -> String {
    let name = &column.path().parts()[0];
    format!("\"{name}\" holds lists, which only --column can take, with --split, if they are flat")
}

impl Parquet {
    /// Returns whether there is another group of rows.
    fn open_group(&mut self) -> Result<bool> {
        let groups = self.file.metadata().row_groups();
        if self.group == 0 {
            let rows = groups
                .iter()
                .fold(0, |rows: u64, group| rows.saturating_add(group.num_rows() as u64));
            let width = self.wanted.iter().filter(|&&is_wanted| is_wanted).count().max(1);
            self.allowance.check(rows.saturating_mul(width as u64 * Allowance::CELL))?;
        }
        let Some(group) = groups.get(self.group) else { return Ok(false) };
        self.left = group.num_rows() as u64;
        self.columns.clear();
        for (at, (chunk, &is_wanted)) in group.columns().iter().zip(&self.wanted).enumerate() {
            let open = || -> Result<_> {
                // At worst a chunk is one page, which is held whole.
                let size = (chunk.uncompressed_size() as u64).max(chunk.compressed_size() as u64);
                self.allowance.check(size)?;
                if chunk.column_descr().max_rep_level() > 0 {
                    // And at worst it is one list.
                    let items = chunk.num_values() as u64;
                    self.allowance.check(items.saturating_mul(Allowance::CELL))?;
                }
                let reader = guarded("Parquet", || {
                    self.file.get_row_group(self.group)?.get_column_reader(at)
                })?;
                Ok(Column::new(reader, chunk.column_descr_ptr()))
            };
            self.columns.push(is_wanted.then(open).transpose()?);
        }
        self.group += 1;
        Ok(true)
    }

    fn fill(&mut self, row: &mut Row) -> Result<bool> {
        while self.left == 0 {
            if !self.open_group()? {
                return Ok(false);
            }
        }
        row.clear();
        for column in &mut self.columns {
            let Some(column) = column else {
                row.push("", false);
                continue;
            };
            let (text, is_typed) = column.next()?;
            self.allowance.spend(&text)?;
            row.push(&text, is_typed);
        }
        self.left -= 1;
        Ok(true)
    }
}

impl Rows for Parquet {
    fn select(&mut self, columns: &Columns) -> Result<()> {
        let schema = self.file.metadata().file_metadata().schema_descr();
        self.wanted[columns.letter[0]] |=
            self.is_split && schema.column(columns.letter[0]).max_rep_level() == 1;
        if let Some(list) = columns.all().find(|&at| !self.wanted[at]) {
            bail!("{}: {}", self.origin.name, misplaced_list(&schema.column(list)));
        }
        if !self.origin.writes_back {
            self.wanted.fill(false);
            columns.all().for_each(|at| self.wanted[at] = true);
        } else if self.wanted.contains(&false) {
            self.origin.notes.give(
                Topic::Format,
                &format!("{}: columns of lists are left empty in the output", self.origin.name),
            );
        }
        Ok(())
    }

    fn advance(&mut self, row: &mut Row) -> Result<bool> {
        self.count += 1;
        row.line = self.count;
        self.fill(row).with_context(|| self.origin.at(self.count))
    }

    fn original(&self, row: &Row) -> Cow<'_, str> {
        join(row.cells.iter(), b',').into()
    }
}
