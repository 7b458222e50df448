//! The words of a log, a trace at a time.

use std::collections::VecDeque;
use std::sync::Arc;

use anyhow::{Result, bail, ensure};

use super::traces::{NAME, Step, Traces, Wanted};
use super::written::{LIFECYCLE, XesLayout};
use crate::bytes::source::Stream;
use crate::escape;
use crate::formats::log::cases::Cases;
use crate::formats::log::filter::Filter;
use crate::formats::log::joined;
use crate::formats::log::order::SortCell;
use crate::notes::Topic;
use crate::options::Options;
use crate::records::events::{Events, Original};
use crate::records::record::{Body, Origin, Record, Records};
use crate::strings::Strings;

/// Traces wait while a key that was asked for has not been met, so that a misspelt one gives an
/// error and no rows. After this many they go on, and the error comes last.
const MOST_WAITING: usize = 10_000;

struct LogWords {
    traces: Traces,
    origin: Arc<Origin>,
    filter: Filter,
    layout: Arc<XesLayout>,
    /// With `--sort-by` all traces are held, since the whole log decides how its times are read.
    held: Option<Cases>,
    letter_keys: usize,
    sort_keys: usize,
    count: usize,
    has_events: bool,
    /// The first two lifecycle transitions, then the spelling of "complete" if it is neither.
    transitions: Vec<String>,
}

pub fn read(stream: Stream, origin: Arc<Origin>, options: &Options) -> Result<Records> {
    let is_own_name = |group: &String| group.strip_prefix("case:") == Some(NAME);
    ensure!(
        options.group.iter().all(is_own_name) && options.split.is_none() && !options.wide,
        "{}: in XES each trace is a word, so it takes no --group, --split or --wide",
        origin.name
    );
    let filter = Filter::new(options);
    let letter = if options.column.is_empty() { vec![NAME.into()] } else { options.column.clone() };
    let layout =
        Arc::new(XesLayout::new(letter.clone(), options.sort_by.clone(), filter.conditions()));
    let named = letter.iter().chain(&options.sort_by).map(String::as_str);
    let keys = [LIFECYCLE].into_iter().chain(named).chain(filter.conditions().map(|(key, _)| key));
    let mut words = LogWords {
        traces: Traces::new(stream, keys.map(String::from), origin.writes_back),
        held: (!options.sort_by.is_empty())
            .then(|| Cases::new(options, origin.writes_back.then(|| layout.clone() as _))),
        letter_keys: letter.len(),
        sort_keys: options.sort_by.len(),
        origin,
        filter,
        layout,
        count: 0,
        has_events: false,
        transitions: Vec::new(),
    };
    let mut waiting = VecDeque::new();
    while words.held.is_some() || (words.traces.state.lacks_a_key && waiting.len() < MOST_WAITING) {
        match (words.next()?, &words.held) {
            (Some(record), None) => waiting.push_back(Ok(record)),
            (Some(_), Some(_)) => {}
            (None, _) => {
                return words.held.map_or(Ok(Box::new(waiting.into_iter())), |held| {
                    held.into_records(words.origin)
                });
            }
        }
    }
    Ok(Box::new(
        waiting.into_iter().chain(std::iter::from_fn(move || words.next().transpose()).fuse()),
    ))
}

impl LogWords {
    fn next(&mut self) -> Result<Option<Record>> {
        let trace =
            self.trace().map_err(|error| error.context(self.origin.at(self.traces.line())))?;
        if trace.is_none() {
            self.finish()?;
        }
        Ok(trace)
    }

    fn trace(&mut self) -> Result<Option<Record>> {
        let (mut line, mut letters, mut originals) = (0, Strings::default(), Strings::default());
        loop {
            match self.traces.step()? {
                Step::TraceStart => {
                    line = self.traces.line();
                    let state = &mut self.traces.state;
                    self.layout.begin(&mut state.texts.outside, state.prefix.as_deref())?;
                }
                Step::Event => self.event(&mut letters, &mut originals)?,
                Step::LooseEvent => self.origin.note(Topic::Format, self.traces.line(), || {
                    "events outside a trace belong to no word".into()
                }),
                Step::TraceEnd => break,
                Step::End => return Ok(None),
            }
        }
        self.count += 1;
        let state = &mut self.traces.state;
        let name =
            if state.trace_name.is_empty() { &self.count.to_string() } else { &state.trace_name };
        let frame = std::mem::take(&mut state.texts.trace);
        if let Some(held) = &mut self.held {
            held.open(name, line, &frame);
        }
        let original = self.origin.writes_back.then(|| Original {
            layout: self.layout.clone(),
            frame,
            events: originals,
        });
        Ok(Some(Record::new(
            &self.origin,
            line,
            self.origin.id(name),
            Body::Events(Events::new(letters, original)),
        )))
    }

    fn event(&mut self, letters: &mut Strings, originals: &mut Strings) -> Result<()> {
        self.has_events = true;
        self.note_lifecycle();
        let line = if self.held.is_some() { self.traces.line() } else { 0 };
        let state = &mut self.traces.state;
        state.lacks_a_key =
            state.lacks_a_key && state.values[1..].iter().any(|value| !value.was_seen);
        let (letter, rest) = state.values[1..].split_at(self.letter_keys);
        let (times, conditions) = rest.split_at(self.sort_keys);
        if !self.filter.keeps(conditions.iter().map(|value| &*value.text)) {
            return Ok(());
        }
        let letter = joined::letter(letter.iter().map(|value| &*value.text));
        match &mut self.held {
            _ if letter.is_empty() || times.iter().any(|value| value.text.is_empty()) => {
                self.filter.skip(self.traces.line())
            }
            Some(held) => {
                let times = times.iter().map(|Wanted { text, is_typed, .. }| SortCell {
                    text,
                    is_typed: *is_typed,
                    line,
                });
                held.add(held.len(), &letter, times, &state.texts.event, &self.origin)?;
            }
            None => {
                letters.push(&letter);
                if self.origin.writes_back {
                    originals.push(&state.texts.event);
                }
            }
        }
        Ok(())
    }

    /// An activity that starts and completes is two events, which few who ask about orderings mean.
    fn note_lifecycle(&mut self) {
        let transition = &self.traces.state.values[0].text;
        let is_complete = |name: &&String| name.eq_ignore_ascii_case("complete");
        let is_wanted =
            self.transitions.len() < 2 || (self.transitions.len() == 2 && is_complete(&transition));
        if transition.is_empty() || !is_wanted || self.transitions.contains(transition) {
            return;
        }
        self.transitions.push(transition.clone());
        let is_settled = self.traces.state.values[1..].iter().any(|value| value.key == LIFECYCLE);
        if let Some(complete) = self.transitions.iter().find(is_complete)
            && self.transitions.len() > 1
            && !is_settled
        {
            let note = format!(
                "{}: the log mixes lifecycle transitions ({}), and every event counts; --where {LIFECYCLE}={complete} keeps the completed ones",
                self.origin.name,
                escape::listed(&self.transitions, 3)
            );
            self.origin.notes.give(Topic::Lifecycle, &note);
        }
    }

    fn finish(&mut self) -> Result<()> {
        let state = &mut self.traces.state;
        if let Some(Wanted { key, .. }) =
            state.values[1..].iter().find(|value| self.has_events && !value.was_seen)
        {
            bail!(
                "{}: no event has the attribute \"{key}\"; --column, --sort-by and --where can name {}",
                self.origin.name,
                escape::listed(&state.keys, 50)
            );
        }
        self.layout.finish(std::mem::take(&mut state.texts.outside));
        let lacking = if self.held.is_some() {
            "events without a letter or a time"
        } else {
            "events without a letter"
        };
        self.filter.give_notes(&self.origin, lacking);
        Ok(())
    }
}
