//! JSON Lines: an object on each line, whose keys are the columns. `a.b` names a key inside `a`.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::rows::{Columns, Known, Row, Rows, Style, Table};
use crate::bytes::lines::{LONGEST_ROW, Lines, utf8};
use crate::escape;
use crate::options::Options;
use crate::records::record::Origin;
use crate::strings::Strings;

struct JsonLines {
    lines: Lines,
    origin: Arc<Origin>,
    keys: Arc<Keys>,
    /// The column that may hold an array, under `--split`.
    list: Option<usize>,
    is_split: bool,
    last: String,
    /// Whether any line has had each key, and the keys of the first line.
    were_seen: Vec<bool>,
    first_keys: Option<String>,
}

/// The keys that the options name. Under `--wide` there are none, and each line is an array.
struct Keys(Vec<String>);

pub fn open(lines: Lines, origin: &Arc<Origin>, options: &Options) -> Result<Option<Table>> {
    let mut names = options.column_names();
    names.sort_unstable();
    names.dedup();
    let keys = Arc::new(Keys(names.iter().map(|&name| name.into()).collect()));
    let mut rows = JsonLines {
        lines,
        origin: origin.clone(),
        keys: keys.clone(),
        list: None,
        is_split: options.split.is_some(),
        last: String::new(),
        were_seen: vec![false; names.len()],
        first_keys: None,
    };
    if options.column.is_empty() && !options.wide {
        // The table has no use, but for the error that lists the first line's keys.
        let Some(line) = rows.next_line()? else { return Ok(None) };
        let members = members(&rows.last).with_context(|| origin.at(line))?;
        let names = members.iter().map(|(key, _)| &**key).collect();
        return Ok(Some(Table { names, line, rows: Box::new(rows), style: keys }));
    }
    Ok(Some(Table { names: Strings::from_iter(names), line: 1, rows: Box::new(rows), style: keys }))
}

impl JsonLines {
    /// Reads the next line that is not blank, and returns its number.
    fn next_line(&mut self) -> Result<Option<usize>> {
        while self.lines.peek()?.is_some() {
            let (line, mut bytes) =
                (self.lines.number(), std::mem::take(&mut self.last).into_bytes());
            bytes.clear();
            self.lines.append(&mut bytes, LONGEST_ROW, || {
                format!("a line may have {} MB at most", LONGEST_ROW >> 20)
            })?;
            bytes.truncate(bytes.trim_ascii_end().len());
            utf8(&bytes).map_err(|(_, cause)| self.lines.fault(line, cause))?;
            self.last = String::from_utf8(bytes)?;
            if !self.last.is_empty() {
                return Ok(Some(line));
            }
        }
        Ok(None)
    }

    fn fill(&mut self, row: &mut Row) -> Result<()> {
        if self.keys.0.is_empty() {
            let items: Vec<&RawValue> =
                serde_json::from_str(&self.last).map_err(|error| not_json("an array", error))?;
            return items.into_iter().try_for_each(|item| push(row, item.get(), false));
        }
        if self.first_keys.is_none() {
            self.first_keys =
                Some(escape::listed(members(&self.last)?.iter().map(|(key, _)| key), 100));
        }
        let mut values = vec![None; self.keys.0.len()];
        self.keys.find(&self.last, "", &mut values)?;
        for (at, value) in values.into_iter().enumerate() {
            self.were_seen[at] |= value.is_some();
            push(row, value.unwrap_or("null"), self.list == Some(at))
                .with_context(|| format!("\"{}\"", self.keys.0[at]))?;
        }
        Ok(())
    }
}

fn push(row: &mut Row, value: &str, may_be_list: bool) -> Result<()> {
    match value.as_bytes()[0] {
        b'n' => row.push("", false),
        b'"' => row.push(
            &serde_json::from_str::<String>(value).map_err(|error| not_json("text", error))?,
            false,
        ),
        b'[' if may_be_list => {
            serde_json::from_str::<Vec<&RawValue>>(value)?
                .iter()
                .try_for_each(|item| push(&mut Row::default(), item.get(), false))?;
            row.push(value, false);
        }
        b'[' => bail!("it holds a list, which only --column can take, with --split"),
        b'{' => bail!("it holds an object; name a key inside it, as in outer.inner"),
        // 7.0 is the same number as 7, and a column with gaps often has the former.
        _ => row.push(value.strip_suffix(".0").unwrap_or(value), true),
    }
    Ok(())
}

impl Rows for JsonLines {
    fn select(&mut self, columns: &Columns) -> Result<()> {
        self.list = self.is_split.then_some(columns.letter[0]);
        Ok(())
    }

    fn advance(&mut self, row: &mut Row) -> Result<bool> {
        let Some(line) = self.next_line()? else { return Ok(false) };
        row.clear();
        row.line = line;
        self.fill(row).with_context(|| self.origin.at(line)).map(|()| true)
    }

    fn original(&self, _: &Row) -> Cow<'_, str> {
        self.last.as_str().into()
    }

    fn finish(&self, _: Known<'_>) -> Result<()> {
        match (&self.first_keys, self.were_seen.iter().position(|seen| !seen)) {
            (Some(keys), Some(at)) => {
                bail!(
                    "{}: no line has the key \"{}\"; the first has {keys}",
                    self.origin.name,
                    self.keys.0[at]
                )
            }
            _ => Ok(()),
        }
    }
}

impl Keys {
    /// The column that a key is, under the keys of `prefix`; and whether any lies inside it.
    fn place(&self, prefix: &str, key: &str) -> (Option<usize>, bool) {
        let rests = || self.0.iter().map(|name| name.strip_prefix(prefix)?.strip_prefix(key));
        (
            rests().position(|rest| rest == Some("")),
            rests().flatten().any(|rest| rest.starts_with('.')),
        )
    }

    fn find<'a>(
        &self,
        object: &'a str,
        prefix: &str,
        values: &mut [Option<&'a str>],
    ) -> Result<()> {
        for (key, value) in members(object)? {
            match self.place(prefix, &key) {
                (Some(at), _) => ensure!(
                    values[at].replace(value).is_none(),
                    "the key \"{prefix}{key}\" comes twice"
                ),
                (None, true) if value.starts_with('{') => {
                    self.find(value, &format!("{prefix}{key}."), values)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn rewrite(
        &self,
        object: &str,
        prefix: &str,
        changes: &[(usize, &str)],
        keeps: &dyn Fn(usize) -> bool,
    ) -> Result<String> {
        let mut kept = Vec::new();
        for (key, value) in members(object)? {
            let (at, has_inner) = self.place(prefix, &key);
            let value = match changes.iter().find(|(column, _)| Some(*column) == at) {
                Some((_, text)) => in_place_of(value, text)?,
                None if at.is_none() && has_inner && value.starts_with('{') => {
                    self.rewrite(value, &format!("{prefix}{key}."), changes, keeps)?
                }
                None if keeps(at.unwrap_or(usize::MAX)) => value.into(),
                _ => continue,
            };
            kept.push(format!("{}:{value}", serde_json::to_string(&key)?));
        }
        Ok(format!("{{{}}}", kept.join(",")))
    }
}

/// A text as JSON. In place of a number or an array it is one too, if it can be.
fn in_place_of(old: &str, text: &str) -> Result<String> {
    let kind = |json: &str| {
        json.bytes()
            .next()
            .filter(|first| b"[-0123456789".contains(first))
            .map(|first| first == b'[')
    };
    let is_alike = kind(old).is_some() && kind(old) == kind(text) && !text.ends_with(".0");
    Ok(if is_alike && serde_json::from_str::<&RawValue>(text).is_ok() {
        text.into()
    } else {
        serde_json::to_string(text)?
    })
}

impl Style for Keys {
    fn header(&self) -> &str {
        ""
    }

    fn row(&self, cells: &[&str]) -> Result<String> {
        Ok(serde_json::to_string(cells)?)
    }

    fn edited(
        &self,
        original: &str,
        changes: &[(usize, &str)],
        keeps: &dyn Fn(usize) -> bool,
    ) -> Result<String> {
        let mut values = vec![None; self.0.len()];
        let original = if original.is_empty() { "{}" } else { original };
        self.find(original, "", &mut values)?;
        let mut object = self.rewrite(original, "", changes, keeps)?;
        for &(column, text) in changes.iter().filter(|(column, _)| values[*column].is_none()) {
            let comma = if object == "{}" { "" } else { "," };
            let [key, text] = [&*self.0[column], text].map(serde_json::to_string);
            object.insert_str(object.len() - 1, &format!("{comma}{}:{}", key?, text?));
        }
        Ok(object)
    }
}

/// An object's keys in their order, with their values as they are written. That keeps numbers exact.
fn members(object: &str) -> Result<Vec<(String, &str)>> {
    struct Members;

    impl<'a> Visitor<'a> for Members {
        type Value = Vec<(String, &'a str)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
            let member = |(key, value): (String, &'a RawValue)| (key, value.get());
            std::iter::from_fn(|| map.next_entry().transpose())
                .map(|entry| entry.map(member))
                .collect()
        }
    }

    let mut parser = serde_json::Deserializer::from_str(object);
    let members =
        parser.deserialize_map(Members).and_then(|members| parser.end().map(|()| members));
    members.map_err(|error| not_json("one whole object", error))
}

fn not_json(what: &str, error: serde_json::Error) -> anyhow::Error {
    let cause = error.to_string().replace(" at line 1 column", " at column");
    anyhow!("JSON Lines needs {what} here: {cause}; `jq -c '.[]'` makes such lines of a JSON array")
}
