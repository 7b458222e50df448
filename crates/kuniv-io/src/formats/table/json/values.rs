//! JSON values as they are written, which keeps numbers exact. Python's NaN and Infinity pass.

use std::borrow::Cow;
use std::fmt;

use anyhow::{Error, Result, anyhow};
use memchr::{memchr, memchr2};
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

/// Each with a number that is just as long.
const NOT_FINITE: [(&str, &str); 2] = [("NaN", "0.0"), ("Infinity", "0.000000")];

/// The length of the object or the array that a text starts with; for anything else, of its line.
/// If it does not end there, it has none, unless the text `is_all` that is left.
pub fn extent(text: &str, is_all: bool) -> Option<usize> {
    let bytes = text.as_bytes();
    let end = if text.starts_with(['{', '[']) { closing(bytes) } else { memchr(b'\n', bytes) };
    end.or(is_all.then_some(text.len()))
}

fn closing(bytes: &[u8]) -> Option<usize> {
    let (mut at, mut depth, mut last) = (0, 0, 0);
    loop {
        let byte = *bytes.get(at)?;
        match byte {
            b'"' => match string_end(bytes, at)? {
                // A row that was cut short must not swallow the rows after it.
                end if bytes[end] == b'\n' => return Some(end),
                end => at = end,
            },
            b'{' | b'[' if depth > 0 && !b":,[".contains(&last) => return Some(at),
            b'{' | b'[' => depth += 1,
            b'}' | b']' if depth == 1 => return Some(at + 1),
            b'}' | b']' => depth -= 1,
            _ => {}
        }
        last = if byte > b' ' { byte } else { last };
        at += 1;
    }
}

/// The place of the mark that closes a string, or of the line end that it must not have.
fn string_end(bytes: &[u8], opening: usize) -> Option<usize> {
    let mut at = opening + 1;
    loop {
        at += memchr2(b'"', b'\n', bytes.get(at..)?)?;
        let escapes = bytes[..at].iter().rev().take_while(|&&byte| byte == b'\\').count();
        if bytes[at] == b'\n' || escapes % 2 == 0 {
            return Some(at);
        }
        at += 1;
    }
}

pub fn items(array: &str) -> Result<Vec<&str>> {
    fn items(array: &str) -> serde_json::Result<Vec<&RawValue>> {
        serde_json::from_str(array)
    }
    if let Ok(items) = items(array) {
        return Ok(items.into_iter().map(RawValue::get).collect());
    }
    let strict = finite(array);
    let items = items(&strict).map_err(|error| not_json("an array", error))?;
    Ok(items.into_iter().map(|item| same_part(array, &strict, item.get())).collect())
}

/// An object's keys in their order, with their values.
pub fn members(object: &str) -> Result<Vec<(Cow<'_, str>, &str)>> {
    if let Ok(Members(members)) = serde_json::from_str(object) {
        return Ok(members);
    }
    let strict = finite(object);
    let Members(members) =
        serde_json::from_str(&strict).map_err(|error| not_json("one whole object", error))?;
    let member = |(key, value): (Cow<'_, str>, &str)| {
        (key.into_owned().into(), same_part(object, &strict, value))
    };
    Ok(members.into_iter().map(member).collect())
}

/// The text with numbers in the places of NaN and Infinity.
fn finite(text: &str) -> String {
    let (mut strict, mut at) = (text.to_owned(), 0);
    while let Some(rest @ [first, ..]) = text.as_bytes().get(at..) {
        if *first == b'"' {
            at = string_end(text.as_bytes(), at).unwrap_or(text.len());
        } else if let Some((_, number)) =
            NOT_FINITE.iter().find(|(name, _)| rest.starts_with(name.as_bytes()))
        {
            strict.replace_range(at..at + number.len(), number);
        }
        at += 1;
    }
    strict
}

/// What `text` has where its `copy` has `part`.
fn same_part<'a>(text: &'a str, copy: &str, part: &str) -> &'a str {
    &text[part.as_ptr().addr() - copy.as_ptr().addr()..][..part.len()]
}

fn not_json(what: &str, error: serde_json::Error) -> Error {
    let cause = error
        .to_string()
        .replace(" at line 1 column", " at column")
        .replace(" at line", " at its line");
    anyhow!("a row of JSON must be {what}: {cause}")
}

struct Members<'a>(Vec<(Cow<'a, str>, &'a str)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(json: D) -> Result<Self, D::Error> {
        json.deserialize_map(Self(Vec::with_capacity(8)))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            let key = match key.get() {
                key if key.contains('\\') => {
                    Cow::Owned(serde_json::from_str(key).map_err(serde::de::Error::custom)?)
                }
                key => key[1..key.len() - 1].into(),
            };
            self.0.push((key, value.get()));
        }
        Ok(self)
    }
}
