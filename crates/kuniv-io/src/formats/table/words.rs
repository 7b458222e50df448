//! From the rows of any table to its words.

use std::sync::Arc;

use anyhow::{Context, Result, bail};

use super::header;
use super::rows::{Columns, Known, Row, Table};
use super::written::{Arrangement, TableLayout};
use crate::escape;
use crate::formats::log::cases::Cases;
use crate::formats::log::filter::Filter;
use crate::formats::log::joined;
use crate::formats::log::list::Separator;
use crate::formats::log::order::SortCell;
use crate::notes::Topic;
use crate::options::{Format, Options};
use crate::records::events::{Events, Layout, Original};
use crate::records::letters::composed;
use crate::records::record::{Body, Origin, Record, Records};
use crate::strings::{Numbering, Strings};

const LACKING: &str = "rows with an empty --column, --group or --sort-by cell";

pub fn read(mut table: Table, origin: Arc<Origin>, options: &Options) -> Result<Records> {
    let filter = Filter::new(options);
    let style = table.style.clone();
    let layout =
        |arrangement| origin.writes_back.then(|| Arc::new(TableLayout { style, arrangement }) as _);
    if options.wide {
        let layout = layout(Arrangement::Wide);
        return Ok(row_by_row(RowWords { table, origin, filter, layout, list: None }));
    }
    let columns = columns(&table.names, origin.format, options, &filter)
        .with_context(|| origin.at(table.line))?;
    table.rows.select(&columns)?;
    if let Some(separator) = options.split.as_deref().map(Separator::new) {
        let layout = layout(Arrangement::Listed(columns.letter[0], separator.clone()));
        return Ok(row_by_row(RowWords {
            table,
            origin,
            filter,
            layout,
            list: Some((columns, separator)),
        }));
    }
    let is_case = |name: &&str| name.to_lowercase().starts_with("case");
    if let ([], Some(name)) = (&*columns.group, table.names.iter().find(is_case)) {
        origin.note(Topic::Groups, table.line, || {
            format!(
                "the whole table is one word; --group {} makes one of each case",
                escape::listed([name], 1)
            )
        });
    }
    let cases = Cases::new(options, layout(Arrangement::Long(columns.clone())));
    gather(table, &columns, filter, cases, &origin)?.into_records(origin)
}

fn columns(names: &Strings, format: Format, options: &Options, filter: &Filter) -> Result<Columns> {
    let find = |wanted: &[String]| {
        wanted.iter().map(|name| header::column(names, name)).collect::<Result<_>>()
    };
    if options.column.is_empty() {
        bail!(
            "name the column of letters with --column and that of cases with --group, or use --wide{}; the columns are {}",
            if format.is_packed() { "" } else { " or --format text" },
            header::listed(names)
        );
    }
    let letter = find(&options.column)?;
    let conditions =
        filter.conditions().map(|(name, _)| header::column(names, name)).collect::<Result<_>>()?;
    Ok(Columns { letter, group: find(&options.group)?, sort: find(&options.sort_by)?, conditions })
}

/// For a table in which a row is an event.
fn gather(
    mut table: Table,
    columns: &Columns,
    mut filter: Filter,
    mut cases: Cases,
    origin: &Origin,
) -> Result<Cases> {
    let (mut row, mut ids) = (Row::default(), Numbering::default());
    if columns.group.is_empty() {
        ids.number("");
        cases.open("", table.line, "");
    }
    while table.rows.advance(&mut row)? {
        if !filter.keeps(columns.conditions.iter().map(|&at| row.cells.get(at))) {
            continue;
        }
        let letter = joined::letter(row.cells_at(&columns.letter));
        let id = joined::case(row.cells_at(&columns.group));
        let lacks_a_case = id.is_empty() && !columns.group.is_empty();
        if letter.is_empty() || lacks_a_case || row.cells_at(&columns.sort).any(str::is_empty) {
            filter.skip(row.line);
            continue;
        }
        let mut add = || {
            let case = ids.number(&composed(id.as_ref().into()));
            if case == cases.len() {
                cases.open(&joined::id(&id), row.line, "");
            }
            let times = columns.sort.iter().map(|&at| SortCell {
                text: row.cells.get(at),
                is_typed: row.is_typed.get(at) == Some(&true),
                line: row.line,
            });
            let original = if origin.writes_back { table.rows.original(&row) } else { "".into() };
            cases.add(case, &letter, times, &original, origin)
        };
        add().with_context(|| origin.at(row.line))?;
    }
    table.rows.finish(Known { letters: &cases.spellings, cases: &ids })?;
    filter.give_notes(origin, LACKING);
    Ok(cases)
}

/// A table in which a row is a word. It streams.
struct RowWords {
    table: Table,
    origin: Arc<Origin>,
    filter: Filter,
    layout: Option<Arc<dyn Layout>>,
    /// Where a row lists its letters. Without one, they are its cells.
    list: Option<(Columns, Separator)>,
}

fn row_by_row(mut words: RowWords) -> Records {
    let mut row = Row::default();
    Box::new(std::iter::from_fn(move || words.next(&mut row).transpose()).fuse())
}

impl RowWords {
    fn next(&mut self, row: &mut Row) -> Result<Option<Record>> {
        while self.table.rows.advance(row)? {
            if let Some(record) = self.word(row) {
                return Ok(Some(record));
            }
        }
        let nothing = &Numbering::default();
        self.table.rows.finish(Known { letters: nothing, cases: nothing })?;
        self.filter.give_notes(
            &self.origin,
            if self.list.is_some() { LACKING } else { "empty cells between letters" },
        );
        Ok(None)
    }

    fn word(&mut self, row: &Row) -> Option<Record> {
        let (letters, id, list) = match &self.list {
            Some((columns, separator)) => {
                let list = row.cells.get(columns.letter[0]);
                let id = (!columns.group.is_empty())
                    .then(|| joined::letter(row.cells_at(&columns.group)));
                if !self.filter.keeps(columns.conditions.iter().map(|&at| row.cells.get(at))) {
                    return None;
                } else if id.as_deref() == Some("") {
                    self.filter.skip(row.line);
                    return None;
                }
                (separator.split(list), id, list)
            }
            None => {
                // A spreadsheet pads short rows, so only empty cells before a letter are odd.
                let gaps = row
                    .cells
                    .iter()
                    .rev()
                    .skip_while(|cell| cell.is_empty())
                    .filter(|cell| cell.is_empty());
                gaps.for_each(|_| self.filter.skip(row.line));
                (row.cells.iter().filter(|cell| !cell.is_empty()).collect(), None, "")
            }
        };
        let original = |layout| Original {
            layout,
            frame: list.into(),
            events: Strings::from_iter([&*self.table.rows.original(row)]),
        };
        let events = Events::new(letters, self.layout.clone().map(original));
        let id = id.map_or_else(|| self.origin.id(row.line), |id| self.origin.id(id));
        Some(Record::new(&self.origin, row.line, id, Body::Events(events)))
    }
}
