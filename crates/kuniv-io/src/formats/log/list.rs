//! `--split`: a whole word in one cell or line.

use std::io::Write;
use std::sync::Arc;

use anyhow::Result;

use crate::records::events::{Events, Layout, Original};
use crate::records::letters::Token;
use crate::records::record::{Body, Record};
use crate::strings::Strings;

/// What stands between the letters of a list.
#[derive(Clone)]
pub struct Separator(String);

impl Separator {
    pub fn new(text: &str) -> Self {
        // A tab is hard to type.
        Self(if text == r"\t" { "\t" } else { text }.into())
    }

    /// The letters of a list. A JSON array, as our own reports hold, gives its items.
    pub fn split(&self, list: &str) -> Strings {
        let letters = |items: &mut dyn Iterator<Item = &str>| {
            items.map(str::trim).filter(|item| !item.is_empty()).collect()
        };
        match json_items(list) {
            Some(items) => letters(&mut items.iter().map(String::as_str)),
            None => letters(&mut list.lines().flat_map(|line| line.split(&self.0))),
        }
    }

    /// A list that splits into these letters again, in the form of an `old` one if it can.
    pub fn join(&self, letters: &[&str], old: &str) -> String {
        let joined = letters.join(&self.0);
        if json_items(old).is_none() && self.split(&joined).iter().eq(letters.iter().copied()) {
            return joined;
        }
        serde_json::Value::from(letters).to_string()
    }

    /// Turns a line of text into the word that it lists.
    pub fn split_line(&self, mut record: Record) -> Record {
        if let Body::Text(line) = &mut record.body {
            let letters = self.split(line);
            let original = record.origin.writes_back.then(|| Original {
                layout: Arc::new(self.clone()),
                frame: std::mem::take(line),
                events: Strings::default(),
            });
            record.body = Body::Events(Events::new(letters, original));
        }
        record
    }
}

impl Layout for Separator {
    fn is_bare(&self) -> bool {
        true
    }

    fn write(
        &self,
        out: &mut dyn Write,
        original: &Original,
        tokens: &mut dyn Iterator<Item = Token<'_>>,
    ) -> Result<()> {
        let letters = Vec::from_iter(tokens.map(|token| token.text));
        Ok(writeln!(out, "{}", self.join(&letters, &original.frame))?)
    }
}

/// The items of a JSON array of strings and numbers.
fn json_items(list: &str) -> Option<Vec<String>> {
    use serde_json::value::RawValue;
    if !list.trim_start().starts_with('[') {
        return None;
    }
    let text = |item: &RawValue| match item.get() {
        "null" => Some(String::new()),
        raw if raw.starts_with(['"', '[', '{']) => serde_json::from_str(raw).ok(),
        number => Some(number.into()),
    };
    serde_json::from_str::<Vec<&RawValue>>(list).ok()?.into_iter().map(text).collect()
}
