//! The report that `kuniv suite` prints to a pipe. It is read as the tests in it.

use std::io::Cursor;

use anyhow::{Context, Result};

use crate::bytes::lines::{LONGEST_ROW, Lines, utf8};
use crate::bytes::source::Stream;
use crate::escape;
use crate::options::{Format, Options};

const HEADER: &str = "id\tlength\tword\tgain";

/// Whether an input is such a report, and the options do not ask for it as a text or a table.
/// Those for another table are meant for another input.
pub fn is_report(sample: &[u8], options: &Options) -> bool {
    let is_own_column = |name: &String| HEADER.split('\t').any(|own| own == name);
    sample.strip_prefix(HEADER.as_bytes()).is_some_and(|rest| rest.starts_with(b"\n"))
        && options.format != Some(Format::Text)
        && !options.column.iter().any(is_own_column)
}

/// A text with a test on each line, and the options that read it.
pub fn tests(mut lines: Lines, given: &Options) -> Result<(Stream, Options)> {
    let (mut text, mut are_lists) = (String::new(), false);
    lines.next()?;
    loop {
        let number = lines.number();
        let Some(row) = lines.next_within(LONGEST_ROW)? else { break };
        let mut add = || {
            let row = utf8(row).map_err(|(_, cause)| anyhow::anyhow!(cause))?;
            if row.is_empty() || row == HEADER {
                return Ok(());
            }
            let (word, is_list) = test(row).context("this is no row of a suite's report")?;
            are_lists |= is_list;
            text.extend([&word, "\n"]);
            anyhow::Ok(())
        };
        add().map_err(|error| lines.locate(number, error))?;
    }
    let options = Options {
        format: Some(Format::Text),
        letters: given.letters.filter(|_| !are_lists),
        split: are_lists.then(|| ",".into()),
        fold_case: given.fold_case,
        keep_case: given.keep_case,
        ..Options::default()
    };
    Ok((Box::new(Cursor::new(text)), options))
}

/// A row's word, and whether it is a JSON array of names.
fn test(row: &str) -> Option<(String, bool)> {
    let [_, length, word, _] = Vec::from_iter(row.split('\t'))[..] else { return None };
    let (length, word) = (length.parse::<usize>().ok()?, escape::from_tsv(word)?);
    let is_list = serde_json::from_str::<Vec<String>>(&word).is_ok_and(|list| list.len() == length);
    (!word.contains(['\n', '\r'])).then_some((word, is_list))
}
