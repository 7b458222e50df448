//! Sorting by a column of numbers or times. Where a cell can mean two things, the whole column decides.

use anyhow::{Context, Result, bail};

use super::key::{Key, Readings};
use super::number;
use super::time::Moment;
use crate::escape;
use crate::notes::Topic;
use crate::records::record::Origin;

const NUMBER: &str = "a number";

/// The formats that read a number with a decimal point, and with a decimal comma.
const NUMBER_FORMATS: [&[&str]; 2] = [&["%s", "%s.%f", "%s%.f"], &["%s,%f"]];

/// A cell to sort by.
#[derive(Clone, Copy)]
pub struct SortCell<'a> {
    pub text: &'a str,
    /// Whether the file holds a number or a time there, so that we wrote the text ourselves.
    pub is_typed: bool,
    pub line: usize,
}

/// The keys of all events, in the order of the file.
#[derive(Default)]
pub struct Order {
    format: Option<String>,
    kind: Option<&'static str>,
    keys: Vec<Key>,
    /// The events whose cells fit both readings and mean two things, with the second.
    second_keys: Vec<(u32, Key)>,
    /// The line and the text of the first such cell.
    ambiguous: Option<(usize, String)>,
    /// For each reading, the first cell that does not fit it.
    misfits: [Option<(usize, String)>; 2],
}

impl Order {
    pub fn new(format: Option<String>) -> Self {
        Self { format, ..Self::default() }
    }

    pub fn push(&mut self, cell: SortCell<'_>, origin: &Origin) -> Result<()> {
        let pushed = self.read(cell, origin).and_then(|readings| self.keep(cell, readings));
        pushed.with_context(|| format!("cannot sort by {}", escape::listed([cell.text], 1)))
    }

    fn read(&mut self, cell: SortCell<'_>, origin: &Origin) -> Result<Readings> {
        let format = self.format.as_deref().filter(|_| !cell.is_typed);
        let number_format =
            NUMBER_FORMATS.iter().position(|known| format.is_some_and(|f| known.contains(&f)));
        let numbers = match (format, number_format) {
            _ if cell.is_typed => [number::plain(cell.text); 2],
            (None, _) => number::read(cell.text),
            (_, Some(reading)) => {
                [Some(number::read(cell.text)[reading].context("it does not fit --time-format")?);
                    2]
            }
            (Some(_), None) => [None; 2],
        };
        if numbers != [None; 2] {
            return self.expect(Some(NUMBER)).map(|()| numbers);
        }
        let moment = match format {
            Some(format) => Moment::read_as(format, cell.text).context("it does not fit --time-format")?,
            None => Moment::read(cell.text)?.context(
                "--sort-by needs numbers, as in 12.5, or times, as in 2024-01-31 09:30:00; --time-format reads other forms",
            )?,
        };
        if moment.date.as_ref().is_some_and(|date| date.has_short_year) {
            origin.note(Topic::Times, cell.line, || {
                format!(
                    "\"{}\" is read with its year last; if it is not, give --time-format",
                    cell.text
                )
            });
        }
        self.expect(moment.kind())?;
        moment.keys()
    }

    fn expect(&mut self, kind: Option<&'static str>) -> Result<()> {
        match (kind, self.kind) {
            (Some(kind), Some(earlier)) if kind != earlier => {
                bail!("it is {kind}, and an earlier row has {earlier}")
            }
            (None, Some(NUMBER)) => bail!("it is a time, and an earlier row has {NUMBER}"),
            _ => self.kind = self.kind.or(kind),
        }
        Ok(())
    }

    fn keep(&mut self, cell: SortCell<'_>, readings: Readings) -> Result<()> {
        let example = || (cell.line, cell.text.to_owned());
        for reading in (0..2).filter(|&reading| readings[reading].is_none()) {
            if let Some((line, other)) = &self.misfits[1 - reading] {
                let [this, that] =
                    [1 - reading, reading].map(|reading| self.conventions()[reading]);
                bail!("it has {this}, and \"{other}\" in line {line} has {that}");
            }
            self.misfits[reading].get_or_insert_with(example);
        }
        if let [Some(first), Some(second)] = readings
            && first != second
            && self.misfits[1].is_none()
        {
            self.ambiguous.get_or_insert_with(example);
            self.second_keys.push((self.keys.len() as u32, second));
        }
        self.keys.push(readings[0].or(readings[1]).unwrap_or_default());
        Ok(())
    }

    fn conventions(&self) -> [&'static str; 2] {
        if self.kind == Some(NUMBER) {
            ["a decimal point", "a decimal comma"]
        } else {
            ["the day first", "the month first"]
        }
    }

    /// Sorts each word's stretch of `events`; ties keep their order. If both readings fit the
    /// whole column, they must give every word the same `letters`.
    pub fn sort(
        mut self,
        events: &mut [u32],
        ends: &[u32],
        letters: &[u32],
        origin: &Origin,
    ) -> Result<()> {
        if self.misfits[0].is_some() {
            self.take_second_reading();
        }
        let mut rival = if self.ambiguous.is_some() { events.to_vec() } else { Vec::new() };
        self.sort_each(events, ends);
        let ([None, None], Some((line, cell))) = (&self.misfits, self.ambiguous.take()) else {
            return Ok(());
        };
        self.take_second_reading();
        self.sort_each(&mut rival, ends);
        if events
            .iter()
            .zip(rival)
            .any(|(&one, other)| letters[one as usize] != letters[other as usize])
        {
            let [first, second] = self.conventions();
            let formats = if self.kind == Some(NUMBER) {
                ["%s.%f".into(), "%s,%f".into()]
            } else {
                formats_of(&cell)
            };
            bail!(
                "{}: cannot sort by \"{cell}\": the column fits {first} and {second}, and they order a word \
                 differently; say which, as in --time-format '{}' or '{}'",
                origin.at(line),
                formats[0],
                formats[1]
            );
        }
        Ok(())
    }

    fn take_second_reading(&mut self) {
        self.second_keys.iter().for_each(|&(event, key)| self.keys[event as usize] = key);
    }

    fn sort_each(&self, events: &mut [u32], ends: &[u32]) {
        let key = |&event: &u32| self.keys[event as usize];
        let mut start = 0;
        for &end in ends {
            events[start..end as usize]
                .sort_by(|a, b| key(a).partial_cmp(&key(b)).expect("keys are finite"));
            start = end as usize;
        }
    }
}

/// A cell such as `01/02/2024 9:30` in strptime notation, with the day first and the month first.
fn formats_of(cell: &str) -> [String; 2] {
    let has_half = cell.to_ascii_uppercase().ends_with('M');
    [["%d", "%m"], ["%m", "%d"]].map(|[first, second]| {
        let hour = if has_half { "%I" } else { "%H" };
        let mut codes = [first, second, "%Y", hour, "%M", "%S", "%f"].into_iter();
        let (date_and_clock, zone) = cell.split_at(
            cell.rfind(['+', '-']).filter(|&at| cell[..at].contains(':')).unwrap_or(cell.len()),
        );
        let runs =
            date_and_clock.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        let format =
            runs.map(|run| match run[0].is_ascii_digit().then(|| codes.next()).flatten() {
                Some("%Y") if run.len() == 2 => "%y".into(),
                Some(code) => code.into(),
                None => String::from_utf8_lossy(run).replace("AM", "%p").replace("PM", "%p"),
            });
        format.collect::<String>() + if zone.is_empty() { "" } else { "%z" }
    })
}
