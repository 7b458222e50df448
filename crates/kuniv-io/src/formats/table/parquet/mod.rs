//! Parquet. Each group of rows goes to a thread, and only the columns that matter are unpacked.

mod column;
mod dictionary;
mod file;
mod schema;
mod values;

use std::borrow::Cow;
use std::fs::File;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use parquet::errors::ParquetError;
use parquet::file::reader::{FileReader, SerializedFileReader};

use self::column::{Cells, Column};
use self::file::SharedFile;
use self::schema::Leaf;
use super::block::{Blocks, OpenedTable, Recipe};
use super::delimited::{Delimited, join};
use super::packed::{self, Allowance, guarded};
use super::rows::{Row, Rows};
use crate::formats::log::stamps::Stored;
use crate::notes::Topic;
use crate::options::Options;
use crate::records::record::{Origin, Remarks};
use crate::strings::Strings;

struct Parquet {
    file: SerializedFileReader<SharedFile>,
    origin: Arc<Origin>,
    allowance: Allowance,
    uses: Vec<Use>,
}

/// What a column is read for.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Nothing,
    /// Its values need no text.
    Ordering,
    Text,
}

/// One group of rows.
struct Group {
    parquet: Arc<Parquet>,
    number: usize,
    /// Once it is opened.
    columns: Option<Vec<Option<Column>>>,
    allowance: Allowance,
    /// The numbers of the rows that are left.
    rows: std::ops::Range<usize>,
}

pub fn open(file: File, options: &Options) -> Result<Option<OpenedTable>> {
    let allowance = Allowance::of(&file)?;
    let file = SharedFile::new(file)?;
    let file = guarded("Parquet", || SerializedFileReader::new(file))?;
    let about = file.metadata().file_metadata();
    let leaves = schema::leaves(about);
    refuse_maps(&leaves, options)?;
    let names = Strings::from_iter(leaves.iter().map(|leaf| &*leaf.name));
    let are_lists =
        Vec::from_iter(about.schema_descr().columns().iter().map(|it| it.max_rep_level() > 0));
    if let Some(list) = are_lists.iter().position(|&is_list| is_list && options.wide) {
        bail!("\"{}\" holds lists, which --column can take, and --wide cannot", names.get(list));
    }
    let are_letters = options.wide.then(|| {
        let is_index = schema::is_pandas_index(about);
        Vec::from_iter(names.iter().map(|name| !is_index(name)))
    });
    let style =
        Arc::new(Delimited::plain(&if options.wide { Strings::default() } else { names.clone() }));
    let blocks = Box::new(move |recipe: Arc<Recipe>| {
        let uses = match are_letters {
            Some(are_letters) => are_letters
                .into_iter()
                .map(|is_letter| if is_letter { Use::Text } else { Use::Nothing })
                .collect(),
            None => uses(&recipe, &are_lists),
        };
        Parquet { file, origin: recipe.origin.clone(), allowance, uses }.blocks(recipe)
    });
    Ok(Some(OpenedTable { names, line: 1, style, has_lines: true, blocks }))
}

fn refuse_maps(leaves: &[Leaf], options: &Options) -> Result<()> {
    for map in leaves.iter().filter_map(|leaf| leaf.map.as_deref()) {
        let is_inside = |name: &str| {
            name.strip_prefix(map).is_some_and(|it| it.is_empty() || it.starts_with('.'))
        };
        if options.stored_names().into_iter().any(is_inside) {
            bail!(
                "\"{map}\" is a map, whose keys are no columns; make a column of the key first, as with DuckDB's {map}['KEY']"
            );
        }
    }
    Ok(())
}

fn uses(Recipe { columns, origin, .. }: &Recipe, are_lists: &[bool]) -> Vec<Use> {
    let texts = columns.letter.iter().chain(&columns.group).chain(&columns.conditions);
    let of_column = |(at, &is_list): (usize, &bool)| match () {
        () if is_list && columns.needed().all(|needed| needed != at) => Use::Nothing,
        () if origin.writes_back || texts.clone().chain(&columns.lifecycle).any(|&it| it == at) => {
            Use::Text
        }
        () if columns.times().contains(&at) => Use::Ordering,
        () => Use::Nothing,
    };
    let uses = Vec::from_iter(are_lists.iter().enumerate().map(of_column));
    if origin.writes_back && uses.contains(&Use::Nothing) {
        let note = format!("{}: columns of lists are left empty in the output", origin.name);
        origin.notes.give(Topic::Format, &note);
    }
    uses
}

impl Parquet {
    fn blocks(self, recipe: Arc<Recipe>) -> Result<Blocks> {
        let sizes = Vec::from_iter(
            self.file.metadata().row_groups().iter().map(|group| group.num_rows() as u64),
        );
        let rows = sizes.iter().copied().fold(0, u64::saturating_add);
        let width = self.uses.iter().filter(|&&it| it != Use::Nothing).count().max(1);
        self.allowance
            .check(rows.saturating_mul(width as u64 * Allowance::CELL))
            .with_context(|| self.origin.at(1))?;
        let (parquet, mut end) = (Arc::new(self), 1);
        let group = move |(number, size)| {
            let rows = end..end + size as usize;
            end = rows.end;
            Group {
                allowance: parquet.allowance.share(),
                parquet: parquet.clone(),
                number,
                columns: None,
                rows,
            }
        };
        Ok(packed::blocks(sizes.into_iter().enumerate().map(group), recipe))
    }

    fn columns(&self, group: usize) -> Result<Vec<Option<Column>>> {
        let chunks = self.file.metadata().row_group(group).columns();
        let open = |at: usize| {
            let chunk = &chunks[at];
            // At worst a chunk is one page, which is held whole.
            self.allowance
                .check((chunk.uncompressed_size() as u64).max(chunk.compressed_size() as u64))?;
            if chunk.column_descr().max_rep_level() > 0 {
                // And at worst it is one list.
                self.allowance
                    .check((chunk.num_values() as u64).saturating_mul(Allowance::CELL))?;
            }
            let pages = || {
                Ok::<_, ParquetError>((
                    chunk.column_descr_ptr(),
                    self.file.get_row_group(group)?.get_column_page_reader(at)?,
                ))
            };
            let cells = if self.uses[at] == Use::Text { Cells::Texts } else { Cells::Keys };
            if matches!(cells, Cells::Texts)
                && dictionary::codes_all(chunk)
                && let Some(coded) = guarded("Parquet", || dictionary::split(pages()?))?
            {
                return Column::coded(coded);
            }
            guarded("Parquet", || pages().map(|pages| Column::new(pages, cells)))
        };
        let uses = self.uses.iter().take(chunks.len()).enumerate();
        uses.map(|(at, &it)| (it != Use::Nothing).then(|| open(at)).transpose()).collect()
    }
}

impl Group {
    #[inline]
    fn fill(&mut self, row: &mut Row) -> Result<()> {
        let columns = match &mut self.columns {
            Some(columns) => columns,
            unopened => unopened.insert(self.parquet.columns(self.number)?),
        };
        row.clear();
        for column in columns {
            match column {
                Some(column) => column.push_next(row)?,
                None => row.push("", Stored::Text),
            }
        }
        self.allowance.spend(row.cells.bytes())
    }
}

impl Rows for Group {
    #[inline]
    fn advance(&mut self, row: &mut Row, _: &mut Remarks) -> Result<bool> {
        let Some(line) = self.rows.next() else { return Ok(false) };
        row.line = line;
        self.fill(row).with_context(|| self.parquet.origin.at(line)).map(|()| true)
    }

    fn original(&self, row: &Row) -> Cow<'_, str> {
        join(row.cells.iter().take(self.parquet.uses.len()), b',').into()
    }
}
