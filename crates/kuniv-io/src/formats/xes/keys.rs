//! The keys of the attributes that a log is read for, and whether it has them.

use std::ops::Range;

use anyhow::{Result, bail};

use super::parser::MOST_KEYS;
use super::trace::{LIFECYCLE, NAME, TIMESTAMP, Trace};
use crate::escape;
use crate::formats::log::chronology::Chronology;
use crate::formats::log::filter::Filter;
use crate::options::Options;
use crate::records::record::Origin;

/// The others are places among the names. Those that the options give come first.
pub struct WantedKeys {
    pub names: Vec<String>,
    pub letter: Range<usize>,
    pub sort: Range<usize>,
    pub conditions: Range<usize>,
    /// These are only watched, for notes.
    pub lifecycle: Option<usize>,
    pub timestamp: Option<usize>,
    /// Who has had each key that the options give.
    holders: Vec<Option<Holder>>,
    has_events: bool,
    /// Some that events have.
    others: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Holder {
    Events,
    /// No event, as yet.
    Traces,
}

impl WantedKeys {
    pub fn new(options: &Options, filter: &Filter, origin: &Origin) -> Self {
        let mut names =
            if options.column.is_empty() { vec![NAME.into()] } else { options.column.clone() };
        let letter = 0..names.len();
        names.extend_from_slice(&options.sort_by);
        let sort = letter.end..names.len();
        names.extend(filter.conditions().map(|(key, _)| key.into()));
        let conditions = sort.end..names.len();
        let mut watch = |key: &str| {
            (!names.iter().any(|name| name == key)).then(|| {
                names.push(key.into());
                names.len() - 1
            })
        };
        let lifecycle = watch(LIFECYCLE);
        let timestamp =
            (sort.is_empty() && Chronology::is_wanted(origin)).then(|| watch(TIMESTAMP)).flatten();
        let holders = vec![None; conditions.end];
        Self {
            names,
            letter,
            sort,
            conditions,
            lifecycle,
            timestamp,
            holders,
            has_events: false,
            others: Vec::new(),
        }
    }

    pub fn see(&mut self, trace: &Trace) {
        self.has_events |= !trace.lines.is_empty();
        for (key, holder) in self.holders.iter_mut().enumerate() {
            if *holder != Some(Holder::Events) && trace.events().any(|event| event.has(key)) {
                *holder = Some(Holder::Events);
            } else if holder.is_none()
                && self.conditions.contains(&key)
                && trace.own_value(key).is_some()
            {
                *holder = Some(Holder::Traces);
            }
        }
    }

    pub fn see_others(&mut self, keys: Vec<String>) {
        for key in keys {
            if self.others.len() < MOST_KEYS && !self.others.contains(&key) {
                self.others.push(key);
            }
        }
    }

    pub fn is_of_traces(&self, key: usize) -> bool {
        self.holders[key] == Some(Holder::Traces)
    }

    pub fn lacks_one(&self) -> bool {
        self.holders.contains(&None)
    }

    /// For the end of the log.
    pub fn check(&self, origin: &Origin) -> Result<()> {
        let Some(key) = self.holders.iter().position(|it| it.is_none() && self.has_events) else {
            return Ok(());
        };
        let nor_trace = if self.conditions.contains(&key) { ", nor does a trace" } else { "" };
        bail!(
            "{}: no event has the attribute \"{}\"{nor_trace}; --column, --sort-by and --where can name {}",
            origin.name,
            self.names[key],
            escape::listed(&self.others, MOST_KEYS)
        )
    }
}
