//! `--time-format`: strptime notation, which is used whole or refused.

use anyhow::{Context, Result, ensure};
use jiff::civil::{DateTime, datetime};
use jiff::fmt::strtime;
use jiff::tz::TimeZone;

use super::key::{Readings, SECOND};
use super::number;
use super::time::Moment;

pub const MISFIT: &str = "it does not fit --time-format";

/// The formats that read a number with a decimal point, and with a decimal comma.
const NUMBER_FORMATS: [&[&str]; 2] = [&["%s", "%s.%f", "%s%.f"], &["%s,%f"]];

/// No part of it is what a format that lacks that part is given. But its weekday is, so that a
/// weekday beside the day of the month does no harm.
const PROBE: DateTime = datetime(1972, 7, 20, 21, 47, 38, 123_456_789);

const HOUR: i64 = 3600 * SECOND;

pub const DAY: Period = Period { lacks: "date", name: "day", nanoseconds: 24 * HOUR };

/// After how long times come round again, since they do not tell their larger parts.
#[derive(Clone, Copy, PartialEq)]
pub struct Period {
    pub lacks: &'static str,
    pub name: &'static str,
    pub nanoseconds: i64,
}

#[derive(Clone)]
pub struct TimeFormat {
    pub text: String,
    /// Which reading of a number it chooses, if it is for numbers.
    number_reading: Option<usize>,
    pub period: Option<Period>,
}

impl TimeFormat {
    /// Writes a time in the format and reads it back, which must lose nothing that was written.
    pub fn new(text: &str) -> Result<Self> {
        let write = |time: DateTime| {
            strtime::format(text, &time.to_zoned_datetime(TimeZone::UTC).ok()?).ok()
        };
        let written = write(PROBE);
        // A format that cannot be tried so fails on the first cell, with a better message.
        let read = written.as_ref().and_then(|cell| Moment::read_as(text, cell).ok());
        ensure!(
            read.is_none_or(|read| read.civil().and_then(write) == written),
            "--time-format '{text}' has a part that cannot be used without others, such as a week without its year and its day"
        );
        let period = |lacks, name, hours| Period { lacks, name, nanoseconds: hours * HOUR };
        let others = [
            (PROBE.with().year(2000), period("year", "year", 366 * 24)),
            (PROBE.with().month(4), period("month", "month", 31 * 24)),
            (PROBE.with().day(13), DAY),
            (PROBE.with().hour(9), period("AM or PM", "half of a day", 12)),
            (PROBE.with().hour(20), period("hour", "hour", 1)),
        ];
        let untold = others
            .into_iter()
            .take_while(|(other, _)| other.build().ok().and_then(write) == written);
        Ok(Self {
            text: text.into(),
            number_reading: NUMBER_FORMATS.iter().position(|known| known.contains(&text)),
            period: untold.last().map(|(_, period)| period),
        })
    }

    /// Nothing, unless the format is for numbers.
    pub fn number(&self, cell: &str) -> Result<Readings> {
        let read = |reading: usize| number::read(cell)[reading].context(MISFIT);
        Ok([self.number_reading.map(read).transpose()?; 2])
    }
}

/// A cell such as `01/02/2024 9:30` in strptime notation, with the day first and the month first.
pub fn formats_of(cell: &str) -> [String; 2] {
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
