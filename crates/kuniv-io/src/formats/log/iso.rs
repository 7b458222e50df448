//! The dates of ISO 8601, and a short cut for the times that nearly all logs have.

use jiff::civil::{Date, ISOWeekDate, Weekday};

use super::key::SECOND;

pub const EPOCH: Date = Date::constant(1970, 1, 1);

/// A date by its month, its week or its day of the year: `20240131`, `2024-W05-3`, `2024-031`.
pub fn date(text: &str) -> Option<Date> {
    let (year, rest) = text.as_bytes().split_at_checked(4)?;
    let year = number(year)? as i16;
    let by_week = |week: [u8; 2], day| {
        let day = Weekday::from_monday_one_offset(number(&[day])? as i8).ok()?;
        Some(ISOWeekDate::new(year, number(&week)? as i8, day).ok()?.date())
    };
    match *rest.strip_prefix(b"-").unwrap_or(rest) {
        [b'W', a, b] => by_week([a, b], b'1'),
        [b'W', a, b, day] | [b'W', a, b, b'-', day] => by_week([a, b], day),
        [a, b, c] => {
            let start = Date::new(year, 1, 1).ok()?;
            start.with().day_of_year(number(&[a, b, c])? as i16).build().ok()
        }
        [a, b, c, d] | [a, b, b'-', c, d] => {
            Date::new(year, number(&[a, b])? as i8, number(&[c, d])? as i8).ok()
        }
        _ => None,
    }
}

/// The nanoseconds since 1970 of a time such as `2024-01-31 09:30:00.5+01:00`, and whether it has a
/// zone. What this does not take, the general reader does, in five times as long.
#[inline]
pub fn usual_time(text: &str) -> Option<(i64, bool)> {
    let (start, mut rest) = text.as_bytes().split_first_chunk::<19>()?;
    if !matches!(
        [start[4], start[7], start[10], start[13], start[16]],
        [b'-', b'-', b'T' | b' ', b':', b':']
    ) {
        return None;
    }
    let pair = |at: usize| number(&start[at..at + 2]);
    let date = Date::new(number(&start[..4])? as i16, pair(5)? as i8, pair(8)? as i8).ok()?;
    let (hour, minute, second) = (pair(11)?, pair(14)?, pair(17)?);
    let mut nanoseconds = 0;
    if let [b'.', decimals @ ..] = rest {
        let count = decimals.iter().take(9).take_while(|byte| byte.is_ascii_digit()).count();
        const UNITS: [i64; 9] =
            [100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000, 100, 10, 1];
        nanoseconds = number(&decimals[..count])? * UNITS[count.checked_sub(1)?];
        rest = &decimals[count..];
    }
    let (sign, hours, minutes) = match *rest {
        [] | [b'Z'] => (b'+', 0, 0),
        [sign @ (b'+' | b'-'), a, b] => (sign, number(&[a, b])?, 0),
        [sign @ (b'+' | b'-'), a, b, c, d] | [sign @ (b'+' | b'-'), a, b, b':', c, d] => {
            (sign, number(&[a, b])?, number(&[c, d])?)
        }
        _ => return None,
    };
    if hour.max(hours) > 23 || minute.max(second).max(minutes) > 59 {
        return None;
    }
    let offset = (hours * 60 + minutes) * if sign == b'-' { -60 } else { 60 };
    let seconds = days_since_epoch(date) * 86_400 + (hour * 60 + minute) * 60 + second - offset;
    Some((seconds.checked_mul(SECOND)?.checked_add(nanoseconds)?, !rest.is_empty()))
}

/// Counts from March, so that a leap day comes last in its year.
#[inline]
fn days_since_epoch(date: Date) -> i64 {
    const EPOCH_FROM_YEAR_ZERO: i64 = 719_469;
    let [year, month, day] = [date.year(), date.month().into(), date.day().into()].map(i64::from);
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day
        - EPOCH_FROM_YEAR_ZERO
}

/// For a few digits.
#[inline]
pub fn number(digits: &[u8]) -> Option<i64> {
    let mut number = 0;
    for &digit in digits {
        number = 10 * number + i64::from(char::from(digit).to_digit(10)?);
    }
    Some(number)
}
