//! A row that holds a list of events stands for a row for each.

use anyhow::{Result, bail, ensure};
use serde_json::value::RawValue;

use super::rows::Row;
use crate::formats::log::stamps::Stored;

/// The rows for the items of its lists. Its other cells are in each of them.
pub fn unnest(row: &Row) -> Result<Vec<Row>> {
    let list =
        |at| (row.stored(at) == Stored::List).then(|| serde_json::from_str(row.cells.get(at)));
    let lists: Vec<Option<Vec<&RawValue>>> =
        (0..row.cells.len()).map(|at| list(at).transpose()).collect::<Result<_, _>>()?;
    let lengths = || lists.iter().flatten().map(Vec::len);
    ensure!(
        lengths().min() == lengths().max(),
        "the lists in this row differ in length, so their items cannot be paired"
    );
    // An empty list leaves an event without a letter, of which a note tells.
    let count = lengths().max().unwrap_or(0).max(1);
    let item = |number: usize| {
        let mut item = Row { line: row.line, ..Row::default() };
        for (at, list) in lists.iter().enumerate() {
            match list {
                Some(list) => push_json(&mut item, list.get(number).map_or("null", |it| it.get()))?,
                None => item.push(row.cells.get(at), row.stored(at)),
            }
        }
        Ok(item)
    };
    (0..count).map(item).collect()
}

/// Adds a JSON value that is no list as a cell.
#[inline]
pub fn push_json(row: &mut Row, value: &str) -> Result<()> {
    match value.as_bytes() {
        // pandas marks a missing number by NaN.
        b"null" | b"NaN" => row.push("", Stored::Text),
        [b'"', .., b'"'] if !value.contains('\\') => {
            row.push(&value[1..value.len() - 1], Stored::Text)
        }
        [b'"', ..] => row.push(&serde_json::from_str::<String>(value)?, Stored::Text),
        [b'[', ..] => bail!("it holds a list of lists"),
        [b'{', ..] => bail!("it holds an object; name a key inside it, as in outer.inner"),
        // 7.0 is the same number as 7, and a column with gaps often has the former.
        _ => row.push(value.strip_suffix(".0").unwrap_or(value), Stored::Typed),
    }
    Ok(())
}
