//! The cells of a sheet that are not empty, as text. They are read one at a time, so that a
//! far-off cell costs nothing.

use std::borrow::Cow;
use std::fs::File;
use std::io::BufReader;

use anyhow::{Result, ensure};
use calamine::{DataRef, Dimensions, ExcelDateTime, ExcelDateTimeType, Xlsx};
use foldhash::HashMap;

use crate::formats::table::packed::{Allowance, guarded};
use crate::strings::Dictionary;

/// A sheet has no more.
const MOST_COLUMNS: u32 = 1 << 14;

/// In microseconds.
const DAY: u64 = 86_400_000_000;

/// Programs other than spreadsheets write formulas without their results, or with 0 for them.
pub const UNCOMPUTED: &str = "#UNCOMPUTED";

pub type Workbook = Xlsx<BufReader<File>>;

#[derive(Clone, Copy)]
pub struct Cell {
    pub row: u32,
    pub column: u16,
    pub kind: CellKind,
    pub text: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum CellKind {
    Text,
    Typed,
    /// What a formula gives when it fails, such as `#N/A`.
    Failure,
}

pub fn read(
    workbook: &mut Workbook,
    sheet: &str,
    mut allowance: Allowance,
    is_uncalculated: bool,
) -> Result<(Dictionary, Vec<Cell>)> {
    let (widths, is_1904) = (padded_widths(workbook, sheet)?, workbook.has_1904_epoch());
    let mut reader = guarded("xlsx", || workbook.worksheet_cells_reader(sheet))?;
    let (mut texts, mut cells) = (Dictionary::default(), Vec::<Cell>::new());
    while let Some(cell) = guarded("xlsx", || reader.next_cell_with_formula_metadata())? {
        let (row, column) = cell.pos;
        let (text, kind) = match (&cell.value, &cell.formula) {
            (DataRef::Empty, Some(_)) => (UNCOMPUTED.into(), CellKind::Failure),
            (DataRef::Float(0.0), Some(_)) if is_uncalculated => {
                (UNCOMPUTED.into(), CellKind::Failure)
            }
            (&DataRef::Float(number @ 0.0..), _) if number.fract() == 0.0 => {
                let width = widths.get(&cell.pos).copied().unwrap_or(0);
                (format!("{number:0width$}").into(), CellKind::Typed)
            }
            (value, _) => text(value, is_1904),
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
        allowance.spend(text.len())?;
        cells.push(Cell { row, column: column as u16, kind, text: texts.number(&text) });
    }
    drop(reader);
    let merged = guarded("xlsx", || workbook.merge_cells_by_sheet_name(sheet))?;
    fill_down(&mut cells, &merged, &texts, &mut allowance)?;
    Ok((texts, cells))
}

/// The cells whose format is zeros alone, which shows a code such as `0010`, each with their number.
fn padded_widths(workbook: &mut Workbook, sheet: &str) -> Result<HashMap<(u32, u32), usize>> {
    let mut reader = guarded("xlsx", || workbook.worksheet_cells_reader(sheet))?;
    let width = |style: &calamine::Style| {
        let code = &style.number_format.as_ref()?.format_code;
        ((2..256).contains(&code.len()) && code.bytes().all(|byte| byte == b'0'))
            .then_some(code.len())
    };
    let of_styles = Vec::from_iter(reader.styles().iter().map(width));
    let mut widths = HashMap::default();
    if of_styles.iter().any(Option::is_some) {
        while let Some((row, column, style)) = guarded("xlsx", || reader.next_style_id())? {
            widths.extend(
                of_styles.get(style).copied().flatten().map(|width| ((row, column), width)),
            );
        }
    }
    Ok(widths)
}

/// A cell that is merged over several rows, as pandas writes an index, belongs to each of them.
fn fill_down(
    cells: &mut Vec<Cell>,
    merged: &[Dimensions],
    texts: &Dictionary,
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
            allowance.spend(texts.texts.get(top.text as usize).len())?;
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

fn text<'a>(value: &'a DataRef<'_>, is_1904: bool) -> (Cow<'a, str>, CellKind) {
    let typed = match value {
        DataRef::Empty => String::new(),
        DataRef::String(text) => return (text.into(), CellKind::Text),
        DataRef::SharedString(text) => return ((*text).into(), CellKind::Text),
        DataRef::Error(failure) => return (failure.to_string().into(), CellKind::Failure),
        DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::Bool(truth) => if *truth { "TRUE" } else { "FALSE" }.into(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        // A time counts days, and one of less than a day has no date.
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => match time.as_f64()
        {
            days @ 0.0.. => clock(microseconds(days)),
            days => days.to_string(),
        },
        DataRef::DateTime(time) => {
            let since = microseconds(time.as_f64());
            let midnight =
                ExcelDateTime::new((since / DAY) as f64, ExcelDateTimeType::DateTime, is_1904);
            let (year, month, day, ..) = midnight.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02} {}", clock(since % DAY))
        }
    };
    (typed.into(), CellKind::Typed)
}

/// What only rounding parts from a whole millisecond is taken for that: a float of days is good for
/// a microsecond, and for ten if it was written with Excel's 15 digits.
fn microseconds(days: f64) -> u64 {
    let exact = (days as u64)
        .saturating_mul(DAY)
        .saturating_add((days.fract() * DAY as f64).round() as u64);
    let whole = exact.saturating_add(500) / 1000 * 1000;
    let has_15_digits = || format!("{days:.14e}").parse() == Ok(days);
    match exact.abs_diff(whole) {
        0 | 1 => whole,
        2..=5 if has_15_digits() => whole,
        _ => exact,
    }
}

fn clock(microseconds: u64) -> String {
    let (seconds, rest) = (microseconds / 1_000_000, microseconds % 1_000_000);
    let clock = format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    match rest {
        0 => clock,
        _ if rest.is_multiple_of(1000) => format!("{clock}.{:03}", rest / 1000),
        _ => format!("{clock}.{rest:06}"),
    }
}
