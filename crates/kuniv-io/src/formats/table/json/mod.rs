//! JSON: a row is an object, whose keys are the columns, or under `--wide` an array. The rows may
//! stand on a line each, be spread over lines, or be the items of one array.

mod keys;
mod values;

use std::borrow::Cow;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, ensure};

use self::keys::KeyPaths;
use self::values::{extent, items, members};
use super::block::{Block, Blocks, OpenedTable, Recipe};
use super::columns::listed;
use super::header::SAMPLE_SIZE;
use super::nested::push_json;
use super::rows::{Row, Rows};
use crate::bytes::lines::{LONGEST_ROW, too_long};
use crate::bytes::pieces::{Parsed, Parser, Piece, Uncut, count_lines};
use crate::formats::log::stamps::Stored;
use crate::options::Options;
use crate::records::record::{Origin, Remarks};
use crate::strings::Strings;

struct Json {
    recipe: Arc<Recipe>,
    keys: KeyPaths,
    /// What may stand between two rows, beside white space.
    punctuation: &'static [char],
}

/// The rows of one piece.
struct JsonRows<'a> {
    json: &'a Json,
    rest: &'a str,
    last: &'a str,
    line: usize,
    is_all: bool,
    seen: Seen,
}

/// What can be checked only at the end.
struct Seen {
    /// Whether any row has had each key.
    keys: Vec<bool>,
    /// How many more arrays of rows have been opened than closed.
    open_arrays: isize,
}

pub fn open(mut text: Uncut, origin: &Origin, options: &Options) -> Result<Option<OpenedTable>> {
    let Some(FirstRow { line, keys: first_keys, is_in_array }) =
        first_row(&mut text, origin, options.wide)?
    else {
        return Ok(None);
    };
    let optional = options.optional_columns.iter().map(String::as_str);
    let mut wanted = Vec::from_iter(options.stored_names().into_iter().chain(optional));
    wanted.sort_unstable();
    wanted.dedup();
    // The others may be watched, unless a wanted one lies inside them.
    let holds = |key: &str, name: &str| {
        name.strip_prefix(key).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    let others = first_keys.iter().filter(|key| !wanted.iter().any(|name| holds(key, name)));
    let names = Strings::from_iter(wanted.iter().copied().chain(others));
    let style = Arc::new(KeyPaths::new(&names, 0..wanted.len()));
    let punctuation: &[char] = match (is_in_array, options.wide) {
        (false, _) => &[],
        (true, false) => &[',', ']', '['],
        (true, true) => &[',', ']'],
    };
    let (all_names, optional) = (names.clone(), options.optional_columns.clone());
    let blocks = Box::new(move |recipe: Arc<Recipe>| {
        let (columns, file) = (&recipe.columns, recipe.origin.name.clone());
        let keys = KeyPaths::new(&all_names, columns.needed().chain(columns.watched()));
        let needed = Vec::from_iter(
            columns.needed().filter(|&at| !optional.iter().any(|it| it == all_names.get(at))),
        );
        let all = Seen { keys: vec![false; all_names.len()], open_arrays: is_in_array.into() };
        let conclude = move |all: Seen| {
            ensure!(all.open_arrays < 1, "{file}: the file is cut short: its array is not closed");
            ensure!(all.open_arrays == 0, "{file}: a \"]\" closes no array");
            needed.iter().find(|&&at| !all.keys[at]).map_or(Ok(()), |&at| {
                let (key, first_keys) = (all_names.get(at), listed(&first_keys));
                Err(anyhow!("{file}: no row has the key \"{key}\"; the first has {first_keys}"))
            })
        };
        Ok(checked(text.parse(Json { recipe, keys, punctuation }, None), all, conclude))
    });
    Ok(Some(OpenedTable { names, line, style, has_lines: !is_in_array, blocks }))
}

/// The blocks of the pieces, and then the error of `conclude` if it has one.
fn checked(
    mut pieces: impl Iterator<Item = Result<(Block, Seen)>> + Send + 'static,
    all: Seen,
    conclude: impl Fn(Seen) -> Result<()> + Send + 'static,
) -> Blocks {
    let mut all = Some(all);
    Box::new(std::iter::from_fn(move || match pieces.next() {
        Some(Ok((block, seen))) => {
            let all = all.as_mut()?;
            all.keys.iter_mut().zip(seen.keys).for_each(|(all, seen)| *all |= seen);
            all.open_arrays += seen.open_arrays;
            Some(Ok(block))
        }
        Some(Err(error)) => Some(Err(error)),
        None => conclude(all.take()?).err().map(Err),
    }))
}

struct FirstRow {
    line: usize,
    keys: Strings,
    is_in_array: bool,
}

/// Passes what stands before it.
fn first_row(text: &mut Uncut, origin: &Origin, is_wide: bool) -> Result<Option<FirstRow>> {
    let mut size = SAMPLE_SIZE;
    loop {
        let piece = text.peek(size)?;
        let (head, fault) = piece.text();
        let start = head.trim_start_matches(is_blank);
        let inner = start.strip_prefix('[').map(|inner| inner.trim_start_matches(is_blank));
        let inner =
            inner.filter(|inner| inner.starts_with(if is_wide { &['['][..] } else { &['{', ']'] }));
        let row = inner.unwrap_or(start);
        let is_all = piece.is_last || fault.is_some() || size > LONGEST_ROW;
        if extent(row, false).is_none() && !is_all {
            size *= 4;
            continue;
        }
        let is_empty = row.is_empty() || (inner.is_some() && row.trim_end() == "]");
        if is_empty && piece.is_last && fault.is_none() {
            return Ok(None);
        }
        let passed = head.len() - row.len();
        let line = piece.line_at(passed);
        text.pass(passed);
        let object = extent(row, false)
            .filter(|&len| !is_wide && len <= LONGEST_ROW)
            .map(|len| members(&row[..len]));
        let object = object.transpose().with_context(|| origin.at(line))?.unwrap_or_default();
        let keys = object.iter().map(|(key, _)| &**key).collect();
        return Ok(Some(FirstRow { line, keys, is_in_array: inner.is_some() }));
    }
}

/// Files that were joined have byte-order marks in the middle.
fn is_blank(c: char) -> bool {
    c.is_ascii_whitespace() || c == '\u{feff}'
}

impl Parser for Json {
    type Output = (Block, Seen);
    type State = ();

    fn guess_start(&self, bytes: &[u8]) -> Option<usize> {
        let (opening, closing) = if self.keys.is_empty() { (b'[', b']') } else { (b'{', b'}') };
        let follows_a_row = |&at: &usize| {
            let before = bytes[..at].trim_ascii_end();
            let before =
                if self.punctuation.is_empty() { Some(before) } else { before.strip_suffix(b",") };
            before.is_some_and(|before| before.trim_ascii_end().ends_with(&[closing]))
        };
        memchr::memrchr_iter(opening, bytes).find(follows_a_row)
    }

    fn parse(&self, piece: &Piece, _: Option<()>) -> Parsed<Self> {
        let (text, fault) = piece.text();
        let mut rows = JsonRows {
            json: self,
            rest: text,
            last: "",
            line: piece.line,
            is_all: piece.is_last && fault.is_none(),
            seen: Seen { keys: vec![false; self.recipe.columns.width], open_arrays: 0 },
        };
        let mut block = self.recipe.block(&mut rows, usize::MAX);
        let place = || self.recipe.origin.at(piece.line_at(text.len()));
        block.fault = block.fault.or(fault.map(|fault| fault.context(place())));
        Parsed { output: (block, rows.seen), used: text.len() - rows.rest.len(), state: None }
    }
}

impl JsonRows<'_> {
    fn fill(&mut self, row: &mut Row) -> Result<bool> {
        let start =
            self.rest.trim_start_matches(|c| is_blank(c) || self.json.punctuation.contains(&c));
        for between in self.rest[..self.rest.len() - start.len()].bytes() {
            self.line += usize::from(between == b'\n');
            self.seen.open_arrays += isize::from(between == b'[') - isize::from(between == b']');
        }
        self.rest = start;
        row.clear();
        row.line = self.line;
        let len = extent(start, self.is_all);
        if len.unwrap_or(start.len()) > LONGEST_ROW {
            return Err(too_long("a row"));
        }
        let Some(len @ 1..) = len else { return Ok(false) };
        (self.last, self.rest) = start.split_at(len);
        self.line += count_lines(self.last.as_bytes());
        if self.json.keys.is_empty() {
            items(self.last)?.into_iter().try_for_each(|item| push_json(row, item))?;
        } else {
            self.cells(row)?;
        }
        Ok(true)
    }

    fn cells(&mut self, row: &mut Row) -> Result<()> {
        let Json { recipe, keys, .. } = self.json;
        for (at, value) in keys.values(self.last)?.into_iter().enumerate() {
            self.seen.keys[at] |= value.is_some();
            let value = value.as_deref().unwrap_or("null");
            let pushed = if !value.starts_with(['[', '{']) {
                push_json(row, value)
            } else if recipe.columns.needed().all(|needed| needed != at) {
                push_json(row, "null")
            } else {
                push_list(row, value)
            };
            pushed.with_context(|| format!("\"{}\"", keys.name(at)))?;
        }
        Ok(())
    }
}

fn push_list(row: &mut Row, value: &str) -> Result<()> {
    if value.starts_with('{') {
        return push_json(row, value);
    }
    let items = items(value)?;
    items.iter().try_for_each(|item| push_json(&mut Row::default(), item))?;
    let strict = items.into_iter().map(|item| match item {
        "NaN" => "null".into(),
        _ if item.ends_with("Infinity") => format!("\"{item}\""),
        _ => item.into(),
    });
    row.push(&format!("[{}]", Vec::from_iter(strict).join(",")), Stored::List);
    Ok(())
}

impl Rows for JsonRows<'_> {
    fn advance(&mut self, row: &mut Row, _: &mut Remarks) -> Result<bool> {
        self.fill(row).with_context(|| self.json.recipe.origin.at(row.line))
    }

    fn original(&self, _: &Row) -> Cow<'_, str> {
        // Line ends can stand only between the parts of a value.
        if self.last.contains('\n') {
            self.last.lines().map(str::trim).collect()
        } else {
            self.last.into()
        }
    }
}
