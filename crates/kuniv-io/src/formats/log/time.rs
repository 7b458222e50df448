//! Times as systems write them.
//!
//! No crate finds the order of a date's parts for a whole column, or keeps a leap second apart
//! from the second before it. So the parts are found here, and `jiff` knows calendars and zones.

use anyhow::{Context, Result, bail};
use jiff::civil::{Date, DateTime, Time};
use jiff::fmt::strtime::{self, BrokenDownTime};
use jiff::tz::{AmbiguousOffset, TimeZone};

use super::date::{self, Written};
use super::iso::{self, EPOCH};
use super::key::{Key, KeyKind, Readings, SECOND};

/// The parts of a nanosecond that are told apart. A float holds fifteen decimals of a second.
const TICKS: i64 = 1_000_000;
const DECIMALS: usize = 15;

/// Zones whose short names mean one thing, with their hours east of Greenwich.
const ZONES: [(&str, i64); 18] = [
    ("Z", 0),
    ("UT", 0),
    ("UTC", 0),
    ("GMT", 0),
    ("WET", 0),
    ("WEST", 1),
    ("CET", 1),
    ("CEST", 2),
    ("EET", 2),
    ("EEST", 3),
    ("JST", 9),
    ("EDT", -4),
    ("EST", -5),
    ("CDT", -5),
    ("MDT", -6),
    ("MST", -7),
    ("PDT", -7),
    ("PST", -8),
];

#[derive(Default)]
pub struct Moment {
    pub date: Option<Written>,
    clock: Clock,
    /// Seconds east of Greenwich.
    offset: Option<i64>,
    zone: Option<TimeZone>,
}

#[derive(Clone, Copy, Default)]
struct Clock {
    /// Since midnight. A leap second counts as the one before it.
    seconds: i64,
    is_leap: bool,
    ticks: i64,
}

impl Moment {
    pub fn read(cell: &str) -> Result<Option<Self>> {
        let (text, brackets) = cell.split_at(cell.find('[').unwrap_or(cell.len()));
        let Some(mut moment) = usual(text.trim_end()).or_else(|| compact(text)) else {
            return Ok(None);
        };
        let name =
            brackets.split(['[', ']', '!']).find(|name| !name.is_empty() && !name.contains('='));
        if let (None, Some(name)) = (moment.offset, name) {
            // In brackets, CET is the zone, which has summer time.
            match (zone(name), zone_offset(name)) {
                (Err(_), Some(offset)) => moment.offset = Some(offset),
                (zone, _) => moment.zone = Some(zone?),
            }
        }
        Ok(Some(moment))
    }

    /// Reads by a format in strptime notation.
    pub fn read_as(format: &str, cell: &str) -> Result<Self> {
        // Python's %z takes a colon and Z too, and its %Z takes UTC and GMT.
        let variants = [("%z", "%:z"), ("%z", "Z"), ("%Z", "UTC"), ("%Z", "GMT")];
        let variant = |(code, other): (&str, &str)| {
            let mut time = strtime::parse(format.replace(code, other), cell).ok()?;
            time.set_offset(time.offset().or(Some(jiff::tz::Offset::UTC)));
            Some(time)
        };
        let time = strtime::parse(format, cell)
            .or_else(|error| variants.into_iter().find_map(variant).ok_or(error))?;
        if let Some(timestamp) = time.timestamp() {
            let decimals =
                jiff::SignedDuration::from_nanos(time.subsec_nanosecond().unwrap_or(0).into());
            let utc = TimeZone::UTC.to_datetime(timestamp.checked_add(decimals)?);
            let (date, clock) = (Some(utc.date().into()), utc.time().into());
            return Ok(Self { date, clock, offset: Some(0), zone: None });
        }
        let mut clock =
            Clock::from(if time.hour().is_some() { time.to_time()? } else { minutes(&time)? });
        clock.is_leap = time.second() == Some(59) && cell.contains(":60");
        Ok(Self {
            date: Some(day(&time)?.into()),
            clock,
            offset: time.offset().map(|offset| offset.seconds().into()),
            zone: time.iana_time_zone().map(zone).transpose()?,
        })
    }

    /// What the calendar and the clock show, under the first reading.
    pub fn civil(&self) -> Option<DateTime> {
        let Clock { seconds, ticks, .. } = self.clock;
        let since = jiff::SignedDuration::new(seconds, (ticks / TICKS) as i32);
        self.date.as_ref()?.readings[0]?.at(0, 0, 0, 0).checked_add(since).ok()
    }

    /// "Never" and "always" have none.
    pub fn kind(&self) -> Option<KeyKind> {
        let is_bound =
            |date: &Written| date.readings[0].is_some_and(|date| matches!(date.year(), 1 | 9999));
        Some(match (&self.date, self.offset.is_some() || self.zone.is_some()) {
            (Some(date), _) if is_bound(date) => return None,
            (Some(_), has_zone) => KeyKind::Time { has_zone },
            (None, has_zone) => KeyKind::TimeOfDay { has_zone },
        })
    }

    pub fn keys(&self) -> Result<Readings> {
        let dates = self.date.as_ref().map_or([Some(EPOCH); 2], |date| date.readings);
        let first = dates[0].map(|date| self.key(date)).transpose()?;
        Ok([
            first,
            if dates[0] == dates[1] {
                first
            } else {
                dates[1].map(|date| self.key(date)).transpose()?
            },
        ])
    }

    fn key(&self, date: Date) -> Result<Key> {
        let Clock { seconds, is_leap, ticks } = self.clock;
        let offset = match (self.offset, &self.zone) {
            (None, Some(zone)) => {
                let local =
                    date.at(0, 0, 0, 0).checked_add(jiff::SignedDuration::from_secs(seconds))?;
                let AmbiguousOffset::Unambiguous { offset } =
                    zone.to_ambiguous_timestamp(local).offset()
                else {
                    bail!("the clocks of that zone changed then, so it needs its UTC offset");
                };
                offset.seconds().into()
            }
            (offset, _) => offset.unwrap_or(0),
        };
        let seconds = date.duration_since(EPOCH).as_secs() + seconds - offset;
        // A leap second lies between the last nanosecond before it and the first after it.
        let (nanoseconds, rest) =
            if is_leap { (SECOND - 1, TICKS + ticks) } else { (ticks / TICKS, ticks % TICKS) };
        Ok(Key(i128::from(seconds) * i128::from(SECOND) + i128::from(nanoseconds), rest as f64))
    }
}

impl From<Time> for Clock {
    fn from(time: Time) -> Self {
        let seconds = time.duration_since(Time::midnight()).as_secs();
        Self { seconds, is_leap: false, ticks: i64::from(time.subsec_nanosecond()) * TICKS }
    }
}

fn zone(name: &str) -> Result<TimeZone> {
    TimeZone::get(name).ok().with_context(|| format!("there is no time zone \"{name}\""))
}

/// What a format leaves out is the same in every row. The year is then one with a 29 February.
fn day(time: &BrokenDownTime) -> Result<Date> {
    let is_counted = time.day_of_year().is_some() || time.iso_week().is_some();
    Ok(match time.to_date() {
        Err(_) if !is_counted => Date::new(
            time.year().unwrap_or(2000),
            time.month().unwrap_or(1),
            time.day().unwrap_or(1),
        )?,
        date => date?,
    })
}

fn minutes(time: &BrokenDownTime) -> Result<Time> {
    Ok(Time::new(
        0,
        time.minute().unwrap_or(0),
        time.second().unwrap_or(0),
        time.subsec_nanosecond().unwrap_or(0),
    )?)
}

/// ISO 8601 without its separators, as in `20240131T093000Z`.
fn compact(text: &str) -> Option<Moment> {
    let (day, rest) = text.split_once(['T', 't', ' '])?;
    let (run, rest) = digits(rest);
    let parts = run.as_bytes().chunks(2).map(iso::number).collect::<Option<Vec<_>>>()?;
    let (clock, zone) = with_decimals(&parts, rest)?;
    let offset = if zone.is_empty() { None } else { Some(zone_offset(zone.trim())?) };
    let is_valid = run.len().is_multiple_of(2) && clock.seconds <= 24 * 3600;
    is_valid.then_some(Moment { date: Some(iso::date(day)?.into()), clock, offset, zone: None })
}

/// A date, a time of day and a zone, of which either of the first two is enough.
fn usual(text: &str) -> Option<Moment> {
    let hour_start = |colon: usize| {
        let digits = text[..colon].bytes().rev().take_while(u8::is_ascii_digit).count();
        let is_long_duration = digits == colon && (3..10).contains(&digits);
        (matches!(digits, 1 | 2) || is_long_duration).then(|| colon - digits)
    };
    let Some(start) = memchr::memchr_iter(b':', text.as_bytes()).find_map(hour_start) else {
        return Some(Moment { date: Some(date::read(text, "")?), ..Moment::default() });
    };
    let day = &text[..start];
    let (mut clock, rest) = clock(&text[start..])?;
    let (mut offset, mut late_year) = (None, "");
    // JavaScript ends with the zone's name in brackets.
    for word in rest.split('(').next()?.split_whitespace() {
        let is = |names: [&str; 2]| names.iter().any(|name| name.eq_ignore_ascii_case(word));
        let is_afternoon = is(["pm", "p.m."]);
        if is_afternoon || is(["am", "a.m."]) {
            const HALF_A_DAY: i64 = 12 * 3600;
            let is_twelve_hour = clock.seconds < HALF_A_DAY + 3600;
            clock.seconds = is_twelve_hour
                .then(|| clock.seconds % HALF_A_DAY + i64::from(is_afternoon) * HALF_A_DAY)?;
        } else if word.len() == 4 && word.bytes().all(|byte| byte.is_ascii_digit()) {
            late_year = word;
        } else if word.contains(['+', '-']) || offset.is_none() {
            offset = Some(zone_offset(word)?);
        } else if !word.bytes().all(|byte| byte.is_ascii_uppercase()) {
            return None;
        }
    }
    // Without a date it may be a duration, which can pass 24 hours.
    let date = match day.strip_suffix(['T', 't']).unwrap_or(day) {
        "" if late_year.is_empty() => None,
        day if clock.seconds <= 24 * 3600 => Some(date::read(day, late_year)?),
        _ => return None,
    };
    Some(Moment { date, clock, offset, zone: None })
}

/// The `H:MM` or `H:MM:SS` that a text starts with, and the rest.
fn clock(text: &str) -> Option<(Clock, &str)> {
    let (hour, rest) = digits(text);
    let (minute, rest) = digits(rest.strip_prefix(':')?);
    let (hour, minute) = (hour.parse().ok()?, minute.parse().ok()?);
    match rest.strip_prefix(':').map(digits) {
        Some((second, rest)) => with_decimals(&[hour, minute, second.parse().ok()?], rest),
        None => with_decimals(&[hour, minute], rest),
    }
}

/// The clock of an hour and perhaps a minute and a second. Decimals at the start of `rest` belong
/// to the last of those, as ISO 8601 has it: `10:30.5` is `10:30:30`.
fn with_decimals<'a>(parts: &[i64], rest: &'a str) -> Option<(Clock, &'a str)> {
    let unit = [3600, 60, 1].get(parts.len().checked_sub(1)?)?;
    let [hour, minute, second] = [0, 1, 2].map(|at| parts.get(at).copied().unwrap_or(0));
    let (decimals, rest) = rest.strip_prefix(['.', ',']).map_or(("0", rest), digits);
    let decimals = &decimals[..decimals.len().min(DECIMALS)];
    let ticks =
        decimals.parse::<i64>().ok()? * 10i64.pow((DECIMALS - decimals.len()) as u32) * unit;
    (minute < 60 && second <= 60).then(|| {
        let seconds = (hour * 60 + minute) * 60 + second.min(59) + ticks / (SECOND * TICKS);
        (Clock { seconds, is_leap: second == 60, ticks: ticks % (SECOND * TICKS) }, rest)
    })
}

fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// The seconds of `Z`, `CET`, `+01`, `-0130`, `GMT+1:30` and the like.
fn zone_offset(word: &str) -> Option<i64> {
    let (name, signed) = word.split_at(word.find(['+', '-']).unwrap_or(word.len()));
    let named = || {
        ZONES
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name))
            .map(|(_, hours)| hours * 3600)
    };
    if signed.is_empty() {
        return named();
    }
    let (hours, rest) = digits(&signed[1..]);
    let (hours, minutes) = match (hours.len(), rest) {
        (1 | 2, "") => (hours, "0"),
        (1 | 2, _) => (hours, rest.strip_prefix(':')?),
        (4, "") => hours.split_at(2),
        _ => return None,
    };
    let (hours, minutes) = (hours.parse::<u8>().ok()?, minutes.parse::<u8>().ok()?);
    let seconds = (i64::from(hours) * 60 + i64::from(minutes)) * 60;
    let is_valid = hours < 26 && minutes < 60 && (name.is_empty() || named() == Some(0));
    is_valid.then(|| if signed.starts_with('-') { -seconds } else { seconds })
}
