//! The cells of a sheet that are not empty, as text. They are read one at a time, so that a
//! far-off cell costs nothing.

use std::borrow::Cow;
use std::fs::File;
use std::io::BufReader;

use anyhow::{Result, ensure};
use calamine::{DataRef, Dimensions, Xlsx};

use crate::formats::table::packed::{Allowance, guarded};
use crate::strings::Numbering;

/// A sheet has no more.
const MOST_COLUMNS: u32 = 1 << 14;

/// Programs other than spreadsheets write formulas without their results.
pub const UNCOMPUTED: &str = "#UNCOMPUTED";

pub type Workbook = Xlsx<BufReader<File>>;

#[derive(Clone, Copy)]
pub struct Cell {
    pub row: u32,
    pub column: u16,
    pub kind: Kind,
    pub text: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Text,
    Typed,
    /// What a formula gives when it fails, such as `#N/A`.
    Failure,
}

pub fn read(
    workbook: &mut Workbook,
    sheet: &str,
    mut allowance: Allowance,
) -> Result<(Numbering, Vec<Cell>)> {
    let mut reader = guarded("xlsx", || workbook.worksheet_cells_reader(sheet))?;
    let (mut texts, mut cells) = (Numbering::default(), Vec::<Cell>::new());
    while let Some(cell) = guarded("xlsx", || reader.next_cell_with_formula_metadata())? {
        let (row, column) = cell.pos;
        let (text, kind) = match (&cell.value, &cell.formula) {
            (DataRef::Empty, Some(_)) => (UNCOMPUTED.into(), Kind::Failure),
            (value, _) => text(value),
        };
        if text.trim().is_empty() {
            continue;
        }
        let last = cells.last().map(|last| (last.row, u32::from(last.column)));
        ensure!(
            column < MOST_COLUMNS && last < Some((row, column)),
            "row {}: its cells are out of order",
            u64::from(row) + 1
        );
        allowance.spend(&text)?;
        cells.push(Cell { row, column: column as u16, kind, text: texts.number(&text) });
    }
    drop(reader);
    let merged = guarded("xlsx", || workbook.merge_cells_by_sheet_name(sheet))?;
    fill_down(&mut cells, &merged, &texts, &mut allowance)?;
    Ok((texts, cells))
}

/// A cell that is merged over several rows, as pandas writes an index, belongs to each of them.
fn fill_down(
    cells: &mut Vec<Cell>,
    merged: &[Dimensions],
    texts: &Numbering,
    allowance: &mut Allowance,
) -> Result<()> {
    let place = |cell: &Cell| (cell.row, u32::from(cell.column));
    let count = cells.len();
    for area in merged {
        let Ok(mut at) = cells[..count].binary_search_by_key(&area.start, place) else { continue };
        let top = cells[at];
        loop {
            at = cells[..count].partition_point(|cell| cell.row <= cells[at].row);
            let Some(&Cell { row, .. }) =
                cells[..count].get(at).filter(|cell| cell.row <= area.end.0)
            else {
                break;
            };
            allowance.spend(texts.texts.get(top.text as usize))?;
            cells.push(Cell { row, ..top });
        }
    }
    // A merged cell hides what a file may still hold beneath it, and the copies come last.
    if cells.len() > count {
        cells.reverse();
        cells.sort_by_key(place);
        cells.dedup_by_key(|cell| place(cell));
    }
    Ok(())
}

fn text<'a>(value: &'a DataRef<'_>) -> (Cow<'a, str>, Kind) {
    let typed = match value {
        DataRef::Empty => String::new(),
        DataRef::String(text) => return (text.into(), Kind::Text),
        DataRef::SharedString(text) => return ((*text).into(), Kind::Text),
        DataRef::Error(failure) => return (failure.to_string().into(), Kind::Failure),
        DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::Bool(truth) => if *truth { "TRUE" } else { "FALSE" }.into(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        // A time counts days, and one of less than a day has no date.
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => match time.as_f64()
        {
            days @ 0.0.. => clock((days * 86_400_000.0).round() as u64),
            days => days.to_string(),
        },
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
            let seconds = (u64::from(hour) * 60 + u64::from(minute)) * 60 + u64::from(second);
            format!("{year}-{month:02}-{day:02} {}", clock(1000 * seconds + u64::from(milli)))
        }
    };
    (typed.into(), Kind::Typed)
}

fn clock(milliseconds: u64) -> String {
    let seconds = milliseconds / 1000;
    let clock = format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    if milliseconds.is_multiple_of(1000) {
        clock
    } else {
        format!("{clock}.{:03}", milliseconds % 1000)
    }
}
