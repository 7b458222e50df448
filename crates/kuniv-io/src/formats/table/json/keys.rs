//! Columns as the keys of an object. `a.b` is a key inside `a`, or inside each item of the list `a`.

use std::borrow::Cow;

use anyhow::{Result, ensure};
use serde_json::value::RawValue;

use super::values::{items, members};
use crate::formats::table::rows::Style;
use crate::strings::Strings;

/// The key of each column that is read. Under `--wide` there are none.
pub struct KeyPaths(Vec<Option<String>>);

type Values<'a> = Vec<Option<Cow<'a, str>>>;

impl KeyPaths {
    pub fn new(names: &Strings, columns: impl Iterator<Item = usize>) -> Self {
        let mut keys = Vec::new();
        for at in columns {
            keys.resize(keys.len().max(at + 1), None);
            keys[at] = Some(names.get(at).into());
        }
        Self(keys)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn name(&self, column: usize) -> &str {
        self.0[column].as_deref().unwrap_or_default()
    }

    /// Each column's value in an object. One that lies inside lists is one array of all its values.
    pub fn values<'a>(&self, object: &'a str) -> Result<Values<'a>> {
        let mut values = vec![None; self.0.len()];
        self.find(object, "", &mut values).map(|()| values)
    }

    /// The column that a key is, under the keys of `prefix`; and whether any lies inside it.
    fn place(&self, prefix: &str, key: &str) -> (Option<usize>, bool) {
        let rests =
            || self.0.iter().map(|name| name.as_ref()?.strip_prefix(prefix)?.strip_prefix(key));
        (
            rests().position(|rest| rest == Some("")),
            rests().flatten().any(|rest| rest.starts_with('.')),
        )
    }

    fn find<'a>(&self, object: &'a str, prefix: &str, values: &mut Values<'a>) -> Result<()> {
        for (key, value) in members(object)? {
            let inner = || format!("{prefix}{key}.");
            match self.place(prefix, &key) {
                (Some(at), _) => ensure!(
                    values[at].replace(value.into()).is_none(),
                    "the key \"{prefix}{key}\" comes twice"
                ),
                (None, true) if value.starts_with('{') => self.find(value, &inner(), values)?,
                (None, true) if value.starts_with('[') => {
                    self.find_in_each(value, &inner(), values)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// An item that lacks a key has null for it, so that the arrays of two columns stay in step.
    fn find_in_each<'a>(&self, list: &'a str, prefix: &str, values: &mut Values<'a>) -> Result<()> {
        let of_item = |item: &'a str| {
            let mut values = vec![None; self.0.len()];
            if item.starts_with('{') {
                self.find(item, prefix, &mut values)?;
            }
            Ok(values)
        };
        let items = items(list)?.into_iter().map(of_item).collect::<Result<Vec<_>>>()?;
        for at in (0..self.0.len()).filter(|&at| items.iter().any(|item| item[at].is_some())) {
            let mut all = Vec::new();
            for item in &items {
                let value = item[at].as_deref().unwrap_or("null");
                let inner = value.strip_prefix('[').map_or(value, |list| &list[..list.len() - 1]);
                all.push(if inner.trim().is_empty() { "null" } else { inner });
            }
            values[at] = Some(format!("[{}]", all.join(",")).into());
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

impl Style for KeyPaths {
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
        let original = if original.is_empty() { "{}" } else { original };
        let values = self.values(original)?;
        ensure!(
            changes.iter().all(|&(column, _)| !matches!(values[column], Some(Cow::Owned(_)))),
            "a list of events in a row cannot be written back; --json lists the edits"
        );
        let mut object = self.rewrite(original, "", changes, keeps)?;
        for &(column, text) in changes.iter().filter(|(column, _)| values[*column].is_none()) {
            let comma = if object == "{}" { "" } else { "," };
            let [key, text] = [self.name(column), text].map(serde_json::to_string);
            object.insert_str(object.len() - 1, &format!("{comma}{}:{}", key?, text?));
        }
        Ok(object)
    }
}
