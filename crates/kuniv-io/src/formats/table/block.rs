//! What a run of rows comes to. Any thread can make it, for any kind of table.

use std::sync::Arc;

use anyhow::{Context, Error, Result, ensure};

use super::columns::Columns;
use super::nested::unnest;
use super::rows::{Row, Rows, Style};
use super::swallowed::Swallowed;
use crate::formats::log::filter::Filter;
use crate::formats::log::joined;
use crate::formats::log::lifecycle::Transitions;
use crate::formats::log::list::Separator;
use crate::formats::log::run::EventRun;
use crate::formats::log::stamps::Stored;
use crate::formats::log::time_format::TimeFormat;
use crate::options::Options;
use crate::records::record::{Origin, Remarks};
use crate::strings::{Dictionary, Strings};

/// A table whose header has been read.
pub struct OpenedTable {
    /// Empty under `--wide`.
    pub names: Strings,
    /// The line of the names, or of the first row.
    pub line: usize,
    pub style: Arc<dyn Style>,
    /// Whether its rows lie on lines of their own, whose numbers can be their ids.
    pub has_lines: bool,
    /// Starts to read the rows.
    pub blocks: Box<dyn FnOnce(Arc<Recipe>) -> Result<Blocks>>,
}

pub type Blocks = Box<dyn Iterator<Item = Result<Block>> + Send>;

/// What is to be made of a table's rows.
pub struct Recipe {
    pub origin: Arc<Origin>,
    pub columns: Columns,
    pub row_kind: RowKind,
    pub threads: usize,
    names: Strings,
    filter: Filter,
    time_format: Option<TimeFormat>,
    /// The cells that the file's path adds to each row.
    partition: Vec<String>,
}

/// What a row is.
pub enum RowKind {
    Event,
    /// A word, listed in one cell.
    List(Separator),
    /// A word of its cells.
    Wide,
    /// Just its cells, the empty ones too.
    Cells,
}

pub struct Block {
    /// The rows that are events, with the id and the first line of each of their cases.
    pub run: EventRun,
    pub ids: Dictionary,
    pub lines: Vec<usize>,
    case_entries: Entries,
    letter_entries: Entries,
    /// The rows that are words.
    pub words: Vec<RowWord>,
    pub filter: Filter,
    pub transitions: Transitions,
    pub remarks: Remarks,
    pub swallowed: Swallowed,
    /// Whether it took no more of the rows, though there may be more.
    pub is_full: bool,
    /// What came after the last row.
    pub fault: Option<Error>,
}

/// Our number for each entry of a column's own dictionary, which saves looking its text up.
#[derive(Default)]
struct Entries(Vec<Option<u32>>);

impl Entries {
    #[inline]
    fn number(&mut self, entry: Option<usize>, look_up: impl FnOnce() -> u32) -> u32 {
        let Some(entry) = entry else { return look_up() };
        if entry >= self.0.len() {
            self.0.resize(entry + 1, None);
        }
        *self.0[entry].get_or_insert_with(look_up)
    }
}

pub struct RowWord {
    pub line: usize,
    pub id: Option<String>,
    pub letters: Strings,
    /// The text of its list and of its row, if it is to be written back.
    pub original: Option<(String, Strings)>,
}

impl Recipe {
    pub fn new(names: &Strings, options: &Options, origin: Arc<Origin>) -> Result<Self> {
        Ok(Self {
            columns: Columns::find(names, options, &origin)?,
            origin,
            row_kind: match &options.split {
                _ if options.keeps_cells => RowKind::Cells,
                Some(separator) => RowKind::List(Separator::new(separator)),
                None if options.wide => RowKind::Wide,
                None => RowKind::Event,
            },
            threads: options.threads,
            names: names.clone(),
            filter: Filter::new(options),
            time_format: options.time_format.as_deref().map(TimeFormat::new).transpose()?,
            partition: options.partition.iter().map(|(_, value)| value.clone()).collect(),
        })
    }

    /// Reads up to `most` rows.
    pub fn block(&self, rows: &mut impl Rows, most: usize) -> Block {
        let mut block = Block {
            run: EventRun::new(self.columns.times().len()),
            ids: Dictionary::default(),
            lines: Vec::new(),
            case_entries: Entries::default(),
            letter_entries: Entries::default(),
            words: Vec::new(),
            filter: self.filter.clone(),
            transitions: Transitions::default(),
            remarks: Remarks::default(),
            swallowed: Swallowed::default(),
            is_full: false,
            fault: None,
        };
        block.fault = self.fill(&mut block, rows, most).err();
        block
    }

    fn fill(&self, block: &mut Block, rows: &mut impl Rows, most: usize) -> Result<()> {
        let mut row = Row::default();
        for _ in 0..most {
            if !rows.advance(&mut row, &mut block.remarks)? {
                return Ok(());
            }
            if !self.partition.is_empty() && !self.columns.letter.is_empty() {
                row.resize(self.columns.width);
                self.partition.iter().for_each(|cell| row.push(cell, Stored::Text));
            }
            let added = match self.row_kind {
                RowKind::Event if row.stored.iter().any(|it| matches!(it, Stored::List)) => {
                    self.events(block, &row, rows)
                }
                RowKind::Event => self.event(block, &row, rows),
                _ => self.word(block, &row, rows),
            };
            added.with_context(|| self.origin.at(row.line))?;
        }
        block.is_full = true;
        Ok(())
    }

    /// The name of the first of these columns in which the row has a list.
    fn list_name(&self, row: &Row, mut columns: impl Iterator<Item = usize>) -> &str {
        columns.find(|&at| row.stored(at) == Stored::List).map_or("", |at| self.names.get(at))
    }

    fn events(&self, block: &mut Block, row: &Row, rows: &impl Rows) -> Result<()> {
        ensure!(
            !self.columns.group.is_empty(),
            "\"{}\" holds lists: --split , makes a word of each, and --group one of each case",
            self.list_name(row, self.columns.named())
        );
        ensure!(
            !self.origin.writes_back || self.origin.format.is_packed(),
            "a list of events in a row cannot be written back; --json lists the edits"
        );
        unnest(row)?.iter().try_for_each(|item| self.event(block, item, rows))
    }

    #[inline]
    fn event(&self, block: &mut Block, row: &Row, rows: &impl Rows) -> Result<()> {
        let columns = &self.columns;
        if !block.filter.keeps(row.cells_at(&columns.conditions)) {
            return Ok(());
        }
        let letter = joined::letter(row.cells_at(&columns.letter));
        let id = joined::case(row.cells_at(&columns.group));
        let lacks_a_case = id.is_empty() && !columns.group.is_empty();
        let lacks_a_time = columns.sort.iter().any(|&at| row.sort_cell(at).is_empty());
        if letter.is_empty() || lacks_a_case || lacks_a_time {
            block.filter.skip(row.line);
            return Ok(());
        }
        let times = columns.times().iter().map(|&at| row.sort_cell(at));
        if columns.sort.is_empty() {
            block.run.watch(times);
        } else {
            block.run.sort_by(times, self.time_format.as_ref())?;
        }
        let case = block.case_entries.number(row.entry(&columns.group), || {
            // The events of a case often follow each other.
            let last =
                block.run.cases.last().filter(|&&last| block.ids.texts.has_at(last as usize, &id));
            last.copied().unwrap_or_else(|| block.ids.number(&id))
        });
        if case as usize == block.lines.len() {
            block.lines.push(row.line);
        }
        let letter = block
            .letter_entries
            .number(row.entry(&columns.letter), || block.run.spellings.number(&letter));
        block.run.push(case, letter);
        if let Some(at) = columns.lifecycle {
            block.transitions.see(row.cells.get(at));
        }
        if self.origin.writes_back {
            block.run.originals.push(&rows.original(row));
        }
        Ok(())
    }

    fn word(&self, block: &mut Block, row: &Row, rows: &impl Rows) -> Result<()> {
        let columns = &self.columns;
        ensure!(
            columns.placing().all(|at| row.stored(at) != Stored::List),
            "\"{}\" holds lists, which under --split only --column can take",
            self.list_name(row, columns.placing())
        );
        if !block.filter.keeps(row.cells_at(&columns.conditions)) {
            return Ok(());
        }
        let id = (!columns.group.is_empty())
            .then(|| joined::letter(row.cells_at(&columns.group)).into_owned());
        if id.as_deref() == Some("") {
            block.filter.skip(row.line);
            return Ok(());
        }
        let list = row.cells_at(&columns.letter).next().unwrap_or_default();
        let letters = match &self.row_kind {
            RowKind::List(separator) => separator.split(list),
            RowKind::Cells if columns.letter.is_empty() => row.cells.clone(),
            RowKind::Cells => row.cells_at(&columns.letter).collect(),
            _ => {
                // A spreadsheet pads short rows, so only empty cells before a letter are odd.
                let before_a_letter = row.cells.iter().rev().skip_while(|cell| cell.is_empty());
                before_a_letter
                    .filter(|cell| cell.is_empty())
                    .for_each(|_| block.filter.skip(row.line));
                row.cells.iter().filter(|cell| !cell.is_empty()).collect()
            }
        };
        let original = || (list.into(), Strings::from_iter([&*rows.original(row)]));
        let original = self.origin.writes_back.then(original);
        block.words.push(RowWord { line: row.line, id, letters, original });
        Ok(())
    }
}
