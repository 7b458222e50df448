//! One row of CSV or TSV, cut into cells.
//!
//! This is done here, not by a crate, because people put a space before a quoted cell, and a
//! quotation that is never closed must be an error.

use memchr::{memchr, memchr2};

use super::short::{Eight, first};
use crate::strings::Strings;

/// In order of preference.
pub const SEPARATORS: [u8; 4] = [b'\t', b',', b';', b'|'];

pub enum Cut {
    /// The row has this many bytes, with its line end.
    Row(usize),
    /// The text ends inside a quoted cell.
    Open,
    /// A quotation runs over a line end, and ends in the middle of a cell.
    Stray,
}

/// Fills `cells` from the row that `text` starts with, without the white space around each.
/// Unless it `is_all` that is left, the text ends at a line end and more follows.
pub fn cut(text: &str, separator: u8, is_all: bool, cells: &mut Strings) -> Cut {
    let bytes = text.as_bytes();
    let cell_end =
        |from: usize| memchr2(separator, b'\n', &bytes[from..]).map_or(text.len(), |at| from + at);
    cells.clear();
    let mut start = 0;
    loop {
        let spaces =
            bytes[start..].iter().take_while(|&&byte| byte == b' ' && byte != separator).count();
        let opening = start + spaces;
        let mut quoted = None;
        if bytes.get(opening) == Some(&b'"') {
            let closed =
                closing_quote(bytes, opening).map(|closing| (closing, cell_end(closing + 1)));
            let parts = closed
                .map(|(closing, end)| (&text[opening + 1..closing], &text[closing + 1..end], end));
            match parts {
                Some((_, after, _)) if after.trim().is_empty() => quoted = parts,
                None if spaces == 0 || !is_all => return Cut::Open,
                // After a space, a quotation mark that encloses no cell is just a character.
                _ if spaces > 0 => {}
                Some((inside, ..)) if inside.contains('\n') => return Cut::Stray,
                _ => quoted = parts,
            }
        }
        let end = quoted.map_or_else(|| cell_end(start), |(.., end)| end);
        match quoted {
            Some((inside, "" | "\r", _)) if !inside.contains(['"', '\r']) => {
                cells.push_trimmed(inside)
            }
            Some((inside, after, _)) => {
                cells.push_trimmed(&(inside.replace("\"\"", "\"").replace("\r\n", "\n") + after))
            }
            None => cells.push_trimmed(&text[start..end]),
        }
        if bytes.get(end) != Some(&separator) {
            return Cut::Row(text.len().min(end + 1));
        }
        start = end + 1;
    }
}

/// [`cut`] for a row such as most are, with nothing to unquote or trim. Returns its size.
#[inline]
pub fn cut_plain(text: &str, separator: u8, cells: &mut Strings) -> Option<usize> {
    let (bytes, mut size) = (text.as_bytes(), 0);
    let is_row = cells.set_row(|ends| {
        let (mut at, mut start) = (0, 0);
        loop {
            let eight = Eight::at(bytes, at)?;
            let mut marks = eight.equal(separator) | eight.equal(b'"') | eight.below(b' ');
            while marks != 0 {
                let end = at + first(marks);
                let is_trim = start == end
                    || (bytes[start].is_ascii_graphic() && bytes[end - 1].is_ascii_graphic());
                ends.push(is_trim.then_some(end)?);
                if bytes[end] != separator {
                    size = end
                        + [&b"\n"[..], b"\r\n"]
                            .iter()
                            .find(|it| bytes[end..].starts_with(it))?
                            .len();
                    return text.get(..=end);
                }
                start = end + 1;
                marks &= marks - 1;
            }
            at += 8;
        }
    });
    is_row.then_some(size)
}

/// Inside a quotation, two marks in a row stand for one.
fn closing_quote(bytes: &[u8], opening: usize) -> Option<usize> {
    let mut at = opening + 1;
    loop {
        at += memchr(b'"', &bytes[at..])?;
        if bytes.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

#[test]
fn a_plain_row_is_cut_as_any_other() {
    let (mut rng, mut plain) = (fastrand::Rng::with_seed(5), 0);
    let parts =
        ["a", "bcd", "efghijklm", ",", ",", "\t", " ", "\n", "\r\n", "\r", "\"", "é", "\u{a0}"];
    let [mut one, mut other] = [(); 2].map(|()| Strings::default());
    for _ in 0..20_000 {
        let text = String::from_iter((0..12).map(|_| rng.choice(parts).unwrap()));
        let separator = rng.choice(*b",\t ").unwrap();
        if let Some(size) = cut_plain(&text, separator, &mut one) {
            assert!(
                matches!(cut(&text, separator, true, &mut other), Cut::Row(len) if len == size)
            );
            assert!(one.iter().eq(other.iter()) && one.bytes() == other.bytes(), "{text:?}");
            plain += 1;
        }
    }
    assert!(plain > 2000);
}
