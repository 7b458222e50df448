//! Calendar dates, in the usual orders.

use jiff::civil::Date;

use super::iso;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// A date as it is written.
pub struct Written {
    /// With the day first, and with the month first. They are equal where the order is plain.
    pub readings: [Option<Date>; 2],
    pub has_short_year: bool,
}

impl From<Date> for Written {
    fn from(date: Date) -> Self {
        Self { readings: [Some(date); 2], has_short_year: false }
    }
}

#[derive(Clone, Copy)]
enum Part {
    /// One or two digits.
    Small(i8),
    Year(i16),
    Month(i8),
}

/// `late_year` is one that came after the time of day, as in `Sat Nov 5 10:00:00 2011`.
pub fn read(text: &str, late_year: &str) -> Option<Written> {
    use Part::{Month, Small, Year};
    if let Some(date) = iso::date(text.trim_end()).filter(|_| late_year.is_empty()) {
        return Some(date.into());
    }
    let words = text.split([' ', '-', '/', '.', ',', ':', '\u{a0}', '\u{202f}']).chain([late_year]);
    let (mut parts, mut count) = ([Small(0); 3], 0);
    for word in
        words.filter(|word| !word.is_empty() && *word != "at" && named(word, &WEEKDAYS).is_none())
    {
        *parts.get_mut(count)? = part(word)?;
        count += 1;
    }
    let year_of = |part| match part {
        Year(year) => Some(year),
        // As in strptime.
        Small(year) => Some(i16::from(year) + if year < 69 { 2000 } else { 1900 }),
        Month(_) => None,
    };
    let date = |year, month, day| Date::new(year_of(year)?, month, day).ok();
    let readings = match parts[..count] {
        [year @ Year(_), Small(month) | Month(month), Small(day)]
        | [Small(day), Month(month), year]
        | [Month(month), Small(day), year] => [date(year, month, day); 2],
        [year @ Year(_), Small(month) | Month(month)]
        | [Small(month) | Month(month), year @ Year(_)] => [date(year, month, 1); 2],
        [Small(first), Small(second), year] => {
            [date(year, second, first), date(year, first, second)]
        }
        _ => return None,
    };
    let has_short_year = !parts[..count].iter().any(|part| matches!(part, Year(_)));
    (readings != [None; 2]).then_some(Written { readings, has_short_year })
}

fn part(word: &str) -> Option<Part> {
    let (digits, suffix) = word.split_at(word.bytes().take_while(u8::is_ascii_digit).count());
    match (digits.len(), suffix) {
        (0, _) => named(word, &MONTHS).map(|month| Part::Month(month as i8 + 1)),
        (1 | 2, "" | "st" | "nd" | "rd" | "th") => digits.parse().ok().map(Part::Small),
        (4, "") => digits.parse().ok().map(Part::Year),
        _ => None,
    }
}

/// The place of the name that `word` is, or is short for.
fn named(word: &str, names: &[&str]) -> Option<usize> {
    if word.len() < 3 || word.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    names.iter().position(|name| {
        name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
    })
}
