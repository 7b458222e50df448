//! One row of CSV or TSV, cut into cells.
//!
//! This is done here, not by a crate, because people put a space before a quoted cell, and a
//! quotation that is never closed must be an error.

use memchr::{memchr, memchr2};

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
