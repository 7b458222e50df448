//! The cells of a column that orders events, each read on its own.

use anyhow::{Context, Result};

use super::key::{Key, KeyKind, KeyList, Readings};
use super::time::Moment;
use super::time_format::{DAY, MISFIT, Period, TimeFormat};
use super::{iso, number};

/// The key of an event whose cell is empty.
pub const UNDATED: Key = Key(i64::MIN as i128, 0.0);

/// How a file holds a cell.
#[derive(Clone, Copy, Default, PartialEq)]
#[cfg_attr(not(feature = "parquet"), allow(dead_code))]
pub enum Stored {
    #[default]
    Text,
    /// As a number or a time, so that we wrote the text ourselves.
    Typed,
    /// The same, and it was not worth writing.
    Key(KeyKind, i64),
    /// As a place in the dictionary of its column.
    Entry { place: u32, is_typed: bool },
    /// As a list. The text is a JSON array.
    List,
}

#[derive(Clone, Copy)]
pub struct SortCell<'a> {
    pub text: &'a str,
    pub stored: Stored,
    pub line: usize,
}

/// All about a cell that matters to the other cells of its column.
#[derive(Clone, Copy, PartialEq)]
pub struct Look {
    /// The times that stand for "never" and "always" go with any kind.
    pub kind: Option<KeyKind>,
    pub fits: [bool; 2],
    /// Whether it fits both readings, and means two things.
    pub is_ambiguous: bool,
    pub is_typed: bool,
    pub has_short_year: bool,
    /// Whether it is a date whose day and month are both numbers, before the year.
    pub may_be_swapped: bool,
    /// Whether it is a number such as 31032024.
    pub is_like_a_date: bool,
    pub period: Option<Period>,
}

/// The first cell with a look.
pub struct Specimen {
    pub look: Look,
    pub line: usize,
    pub text: String,
}

/// The keys of a run of events, in the order of the file.
#[derive(Default)]
pub struct Stamps {
    pub keys: KeyList,
    /// The events whose cells are ambiguous, with their second reading.
    pub second_keys: Vec<(u32, Key)>,
    pub specimens: Vec<Specimen>,
    /// The kind of the last usual cell, and whether it was typed. Another such needs no specimen.
    usual: Option<(KeyKind, bool)>,
}

impl Stamps {
    #[inline]
    pub fn push(&mut self, cell: SortCell<'_>, format: Option<&TimeFormat>) -> Result<()> {
        if let Some((kind, key)) = cell.usual(format)
            && self.usual.replace((kind, cell.is_typed())) == Some((kind, cell.is_typed()))
        {
            self.keys.push(Key::whole(key));
            return Ok(());
        }
        self.push_any(cell, format)
    }

    fn push_any(&mut self, cell: SortCell<'_>, format: Option<&TimeFormat>) -> Result<()> {
        if cell.is_empty() {
            self.keys.push(UNDATED);
            return Ok(());
        }
        let (look, [first, second]) = cell.read(format)?;
        if !self.specimens.iter().any(|specimen| specimen.look == look) {
            self.specimens.push(Specimen { look, line: cell.line, text: cell.shown() });
        }
        if let (true, Some(second)) = (look.is_ambiguous, second) {
            self.second_keys.push((self.keys.len() as u32, second));
        }
        self.keys.push(first.or(second).unwrap_or_default());
        Ok(())
    }
}

impl SortCell<'_> {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.text.is_empty() && !matches!(self.stored, Stored::Key(..))
    }

    #[inline]
    fn is_typed(&self) -> bool {
        !matches!(self.stored, Stored::Text | Stored::Entry { is_typed: false, .. })
    }

    /// The key of a cell such as nearly all logs have, which can mean only one thing.
    #[inline]
    fn usual(&self, format: Option<&TimeFormat>) -> Option<(KeyKind, i64)> {
        match self.stored {
            Stored::Key(kind, key) => Some((kind, key)),
            _ if format.is_some() && !self.is_typed() => None,
            _ => {
                iso::usual_time(self.text).map(|(key, has_zone)| (KeyKind::Time { has_zone }, key))
            }
        }
    }

    fn read(&self, format: Option<&TimeFormat>) -> Result<(Look, Readings)> {
        let Some((kind, key)) = self.usual(format) else {
            return self.read_any(format.filter(|_| !self.is_typed()));
        };
        let readings = [Some(Key::whole(key)); 2];
        Ok((self.look(Some(kind), readings), readings))
    }

    /// For a cell that nobody has asked for: its key, if it can mean only one thing.
    #[inline]
    pub fn plain(&self) -> Option<(KeyKind, Key)> {
        if let Some((kind, key)) = self.usual(None) {
            return Some((kind, Key::whole(key)));
        }
        let (look, [first, second]) = Some(self).filter(|it| !it.is_empty())?.read(None).ok()?;
        look.kind.zip(first.filter(|_| first == second))
    }

    fn read_any(&self, format: Option<&TimeFormat>) -> Result<(Look, Readings)> {
        let numbers = match format {
            Some(format) => format.number(self.text)?,
            None if !self.is_typed() => number::read(self.text),
            None => [number::plain(self.text); 2],
        };
        if numbers != [None; 2] {
            let is_like_a_date = format.is_none() && is_like_a_date(self.text);
            return Ok((
                Look { is_like_a_date, ..self.look(Some(KeyKind::Number), numbers) },
                numbers,
            ));
        }
        let moment = match format {
            Some(format) => Moment::read_as(&format.text, self.text).context(MISFIT)?,
            None => Moment::read(self.text)?.context(
                "--sort-by needs numbers, as in 12.5, or times, as in 2024-01-31 09:30:00; --time-format reads other forms",
            )?,
        };
        let readings = moment.keys()?;
        let look = self.look(moment.kind(), readings);
        let starts_with_year = self.text.as_bytes().get(..4).and_then(iso::number).is_some();
        let look = Look {
            has_short_year: moment.date.as_ref().is_some_and(|date| date.has_short_year),
            may_be_swapped: look.fits != [true; 2] || (format.is_some() && !starts_with_year),
            period: format.map_or(look.period, |format| format.period),
            ..look
        };
        Ok((look, readings))
    }

    #[inline]
    fn look(&self, kind: Option<KeyKind>, readings: Readings) -> Look {
        let fits = readings.map(|reading| reading.is_some());
        Look {
            kind,
            fits,
            is_ambiguous: fits == [true; 2] && readings[0] != readings[1],
            is_typed: self.is_typed(),
            has_short_year: false,
            may_be_swapped: false,
            is_like_a_date: false,
            period: matches!(kind, Some(KeyKind::TimeOfDay { .. })).then_some(DAY),
        }
    }

    fn shown(&self) -> String {
        match self.stored {
            Stored::Key(KeyKind::Number, number) => number.to_string(),
            Stored::Key(_, time) => {
                jiff::Timestamp::from_nanosecond(time.into()).unwrap_or_default().to_string()
            }
            _ => self.text.into(),
        }
    }
}

/// Whether digits are a day and a month in either order, a year, and perhaps a time of day. The
/// first may be a zero that was dropped.
fn is_like_a_date(digits: &str) -> bool {
    let (digits, start) = (digits.as_bytes(), 4 - digits.len() % 2);
    let part = |from: usize, to: usize| iso::number(&digits[from..to]).unwrap_or(0);
    matches!(digits.len(), 7 | 8 | 11..=14) && (1900..2100).contains(&part(start, start + 4)) && {
        let (first, second) = (part(0, start - 2), part(start - 2, start));
        (1..=12).contains(&first.min(second)) && first.max(second) <= 31
    }
}

#[test]
fn the_short_cut_agrees_with_the_general_reader() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut taken = 0;
    for _ in 0..20_000 {
        let [year, month, day] = [rng.u32(1600..2300), rng.u32(..14), rng.u32(..33)];
        let [hour, minute, second] = [25, 61, 62].map(|end| rng.u32(..end));
        let decimals = &".12345678912"[..rng.usize(..=12)];
        let zone = rng.choice(["", "Z", "+01", "-0330", "+13:45", "+24:00", "-00:60", " UTC", "+"]);
        let text = &format!(
            "{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{decimals}{}",
            zone.unwrap()
        );
        let cell = SortCell { text, stored: Stored::Text, line: 1 };
        assert!(cell.read(None).ok() == cell.read_any(None).ok(), "{text}");
        taken += usize::from(iso::usual_time(text).is_some());
    }
    assert!(taken > 2000);
}
