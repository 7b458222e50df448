//! One trace, as far as it matters: its values for the keys that were asked for.

use crate::formats::log::stamps::{SortCell, Stored};
use crate::strings::Strings;

pub const NAME: &str = "concept:name";
pub const LIFECYCLE: &str = "lifecycle:transition";
pub const TIMESTAMP: &str = "time:timestamp";

/// What stands before the key of a trace's attribute where a log is made a table.
const OF_CASE: &str = "case:";

#[derive(Default)]
pub struct Trace {
    pub line: usize,
    pub name: String,
    /// Its own attributes, each with the place of its key.
    pub own: Vec<(usize, String)>,
    /// The line that each event ends in.
    pub lines: Vec<usize>,
    /// For one event after another, where each key has its value in `text`.
    values: Vec<Span>,
    text: String,
    /// If it is to be written back: the log's text since the last trace, the trace without its
    /// events, and each of those.
    pub before: String,
    pub frame: String,
    pub originals: Strings,
}

#[derive(Clone, Copy, Default)]
struct Span {
    start: usize,
    len: u32,
    is_given: bool,
    is_typed: bool,
}

pub struct Event<'a> {
    pub line: usize,
    values: &'a [Span],
    text: &'a str,
}

/// Whether a key that was asked for means the attribute that a trace has under `own_key`.
pub fn names_own(asked: &str, own_key: &str) -> bool {
    asked.strip_prefix(OF_CASE) == Some(own_key) || (asked == own_key && own_key != NAME)
}

impl Trace {
    /// With room for one `like` an earlier trace, since growing takes longer than reading.
    pub fn new(line: usize, like: Option<&Self>) -> Self {
        let room = |size: fn(&Self) -> usize| like.map_or(0, size);
        Self {
            line,
            lines: Vec::with_capacity(room(|it| it.lines.len())),
            values: Vec::with_capacity(room(|it| it.values.len())),
            text: String::with_capacity(room(|it| it.text.len())),
            ..Self::default()
        }
    }

    #[inline]
    pub fn open_event(&mut self, keys: usize) {
        self.values.resize(self.values.len() + keys, Span::default());
    }

    /// Gives the open event its value for one of that many keys.
    #[inline]
    pub fn set(&mut self, key: usize, keys: usize, value: &str, is_typed: bool) {
        let (start, len) = (self.text.len(), value.len() as u32);
        self.text.push_str(value);
        self.values[self.lines.len() * keys + key] = Span { start, len, is_given: true, is_typed };
    }

    pub fn events(&self) -> impl Iterator<Item = Event<'_>> {
        let keys = self.values.len().checked_div(self.lines.len()).unwrap_or(1);
        let event = |(values, &line)| Event { line, values, text: &self.text };
        self.values.chunks(keys).zip(&self.lines).map(event)
    }

    pub fn own_value(&self, key: usize) -> Option<&str> {
        self.own.iter().rfind(|(known, _)| *known == key).map(|(_, value)| &**value)
    }
}

impl<'a> Event<'a> {
    #[inline]
    pub fn has(&self, key: usize) -> bool {
        self.values[key].is_given
    }

    /// Empty if it has none.
    #[inline]
    pub fn value(&self, key: usize) -> &'a str {
        let Span { start, len, .. } = self.values[key];
        &self.text[start..start + len as usize]
    }

    #[inline]
    pub fn sort_cell(&self, key: usize) -> SortCell<'a> {
        let stored = if self.values[key].is_typed { Stored::Typed } else { Stored::Text };
        SortCell { text: self.value(key), stored, line: self.line }
    }
}
