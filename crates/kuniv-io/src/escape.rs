//! Users' text, made safe for where it goes.

use std::borrow::Cow;

use crate::bytes::all::all;

/// For terminals and pictures: spells out what would move the cursor or reorder the line.
pub fn visible(text: &str) -> Cow<'_, str> {
    escape(text, |c| {
        c.is_control()
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    })
}

/// For TSV: one line, one cell, and reversible.
pub fn tsv(text: &str) -> Cow<'_, str> {
    if all(text.as_bytes(), |byte| is_plain(byte) & (byte != b'"')) {
        return text.into();
    }
    let escaped = escape(text, |c| c.is_control() || matches!(c, '\\' | '\u{2028}' | '\u{2029}'));
    // pandas takes a quotation mark at the start to open a cell that runs on over the rows, and R
    // takes any that has no partner so.
    if text.starts_with('"') || text.bytes().filter(|&byte| byte == b'"').count() % 2 == 1 {
        return escaped.replace('"', r"\u{22}").into();
    }
    escaped
}

/// Undoes [`tsv`].
pub(crate) fn from_tsv(mut cell: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((plain, escaped)) = cell.split_once('\\') {
        let (character, rest) = match escaped.split_at_checked(1)? {
            ("t", rest) => ('\t', rest),
            ("n", rest) => ('\n', rest),
            ("r", rest) => ('\r', rest),
            ("\\", rest) => ('\\', rest),
            _ => {
                let (code, rest) = escaped.strip_prefix("u{")?.split_once('}')?;
                (char::from_u32(u32::from_str_radix(code, 16).ok()?)?, rest)
            }
        };
        text.extend(plain.chars().chain([character]));
        cell = rest;
    }
    Some(text + cell)
}

fn is_plain(byte: u8) -> bool {
    (b' '..=b'~').contains(&byte) & (byte != b'\\')
}

fn escape(text: &str, is_special: impl Fn(char) -> bool) -> Cow<'_, str> {
    if all(text.as_bytes(), is_plain) {
        return text.into();
    }
    let mut escaped = String::new();
    for c in text.chars() {
        if is_special(c) { escaped.extend(c.escape_default()) } else { escaped.push(c) }
    }
    escaped.into()
}

/// For spreadsheets: a leading apostrophe keeps a cell from running as a formula.
pub fn guarded(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("'{text}").into() } else { text.into() }
}

/// Undoes [`guarded`].
pub fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| needs_guard(text)).unwrap_or(cell)
}

/// What looks guarded needs a guard too, so that taking one off is never wrong. A sign before a
/// plain name or number, as in `-v`, `--dry-run` or `-1.5`, calls nothing.
pub(crate) fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    let mut rest = text.trim_start().chars();
    let is_plain = |c: char| c.is_alphanumeric() || "-_., ".contains(c);
    let is_number = || text.trim().parse::<f64>().is_ok();
    text.starts_with(['\t', '\r'])
        || match rest.next() {
            Some('=' | '＝') => !rest.as_str().is_empty(),
            Some('+' | '-' | '@' | '＋' | '－' | '＠') => !rest.all(is_plain) && !is_number(),
            _ => false,
        }
}

/// The rows of CSV that we have written ourselves, with their cells as they are.
pub(crate) fn from_csv(text: &str, separator: u8) -> impl Iterator<Item = Vec<String>> {
    let mut builder = ::csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(separator);
    let rows = builder.from_reader(text.as_bytes()).into_records().map_while(Result::ok);
    rows.map(|row| row.iter().map(String::from).collect())
}

/// As one CSV cell.
pub fn csv(text: &str, separator: u8) -> Cow<'_, str> {
    if text.contains([char::from(separator), '"', '\n', '\r']) {
        quoted(text).into()
    } else {
        text.into()
    }
}

pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// For messages: the first few items, in quotes.
pub fn listed(items: impl IntoIterator<Item: AsRef<str>>, most: usize) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items
        .by_ref()
        .take(most)
        .map(|item| format!("\"{}\"", shortened(item.as_ref(), 64)))
        .collect();
    shown.extend(items.next().map(|_| "…".into()));
    shown.join(", ")
}

/// For people: a text of more than `most` characters loses its middle.
pub fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    if text.chars().nth(most).is_none() {
        return text.into();
    }
    let head: String = text.chars().take(most - most / 4 - 1).collect();
    let tail = text.char_indices().nth_back(most / 4 - 1).map_or(0, |(at, _)| at);
    format!("{head}…{}", &text[tail..]).into()
}
