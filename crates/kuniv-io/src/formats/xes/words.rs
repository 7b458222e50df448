//! The words of a log, a trace at a time.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::mem::take;
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Error, Result, ensure};

use super::keys::WantedKeys;
use super::parser::{Position, Root, Xes};
use super::trace::{Event, LIFECYCLE, NAME, TIMESTAMP, Trace};
use super::written::XesLayout;
use crate::bytes::pieces::{Pieces, Uncut};
use crate::formats::log::cases::Cases;
use crate::formats::log::chronology::Chronology;
use crate::formats::log::filter::Filter;
use crate::formats::log::joined;
use crate::formats::log::key::{Key, KeyKind};
use crate::formats::log::lifecycle::Transitions;
use crate::formats::log::order::Order;
use crate::formats::log::run::EventRun;
use crate::formats::log::time_format::TimeFormat;
use crate::notes::Topic;
use crate::options::Options;
use crate::records::events::{Original, SharedSpellings};
use crate::records::record::{Body, Origin, Record, Records};
use crate::strings::Strings;

/// Traces wait while a key that was asked for has not been met, so that a misspelt one gives an
/// error and no rows. After this many they go on, and the error comes last.
const MOST_WAITING: usize = 10_000;

struct Log {
    origin: Arc<Origin>,
    pieces: Pieces<Xes>,
    root: Arc<OnceLock<Root>>,
    /// What is left of the piece in hand.
    parsed: std::vec::IntoIter<Trace>,
    fault: Option<Error>,
    waiting: VecDeque<Trace>,
    count: usize,
    keys: WantedKeys,
    filter: Filter,
    layout: Arc<XesLayout>,
    /// The text outside traces: what no trace has taken, and what comes after those in hand.
    outside: String,
    next_outside: String,
    spellings: SharedSpellings,
    transitions: Transitions,
    chronology: Chronology,
    /// The time and the letter of each event of the trace in hand.
    times: Vec<(Key, u32)>,
}

pub fn read(text: Uncut, origin: Arc<Origin>, options: &Options) -> Result<Records> {
    let is_own_name = |group: &String| group.strip_prefix("case:") == Some(NAME);
    ensure!(
        options.group.iter().all(is_own_name) && options.split.is_none() && !options.wide,
        "{}: in XES each trace is a word, so it takes no --group, --split or --wide",
        origin.name
    );
    let (filter, root) = (Filter::new(options), Arc::default());
    let keys = WantedKeys::new(options, &filter, &origin);
    let letter = keys.names[keys.letter.clone()].to_vec();
    let xes = Xes {
        origin: origin.clone(),
        keys: keys.names.clone(),
        needed: keys.conditions.end,
        root: Arc::clone(&root),
    };
    let mut log = Log {
        origin,
        pieces: text.parse(xes, Some(Position::default())),
        root,
        parsed: Vec::new().into_iter(),
        fault: None,
        waiting: VecDeque::new(),
        count: 0,
        keys,
        layout: Arc::new(XesLayout::new(letter, options.sort_by.clone(), filter.conditions())),
        filter,
        outside: String::new(),
        next_outside: String::new(),
        spellings: SharedSpellings::default(),
        transitions: Transitions::default(),
        chronology: Chronology::default(),
        times: Vec::new(),
    };
    log.wait_for_keys()?;
    if !options.sort_by.is_empty() {
        return log.sorted(options);
    }
    let next = move || log.next_trace().map(|trace| trace.map(|trace| log.word(trace))).transpose();
    Ok(Box::new(std::iter::from_fn(next).fuse()))
}

impl Log {
    fn wait_for_keys(&mut self) -> Result<()> {
        while self.keys.lacks_one() && self.waiting.len() < MOST_WAITING {
            match self.parse()? {
                Some(trace) => self.waiting.push_back(trace),
                None => return self.keys.check(&self.origin),
            }
        }
        Ok(())
    }

    fn parse(&mut self) -> Result<Option<Trace>> {
        loop {
            if let Some(mut trace) = self.parsed.next() {
                self.count += 1;
                if trace.name.is_empty() {
                    trace.name = self.count.to_string();
                }
                self.keys.see(&trace);
                self.outside += &take(&mut trace.before);
                let prefix = self.root.get().map(|root| &*root.prefix);
                self.layout
                    .begin(&mut self.outside, prefix)
                    .with_context(|| self.origin.at(trace.line))?;
                return Ok(Some(trace));
            }
            self.outside += &take(&mut self.next_outside);
            self.fault.take().map_or(Ok(()), Err)?;
            let Some(stretch) = self.pieces.next().transpose()? else { return Ok(None) };
            if let Some(line) = stretch.loose_event {
                self.origin
                    .note(Topic::Format, line, || "events outside a trace are left out".into());
            }
            self.keys.see_others(stretch.other_keys);
            self.parsed = stretch.traces.into_iter();
            self.next_outside = stretch.outside;
            self.fault = stretch.fault;
        }
    }

    /// The next one whose own attributes pass `--where`.
    fn next_trace(&mut self) -> Result<Option<Trace>> {
        while let Some(trace) =
            self.waiting.pop_front().map_or_else(|| self.parse(), |it| Ok(Some(it)))?
        {
            let own = self
                .keys
                .conditions
                .clone()
                .enumerate()
                .filter(|&(_, key)| self.keys.is_of_traces(key));
            let fails =
                |&(at, key): &_| !self.filter.passes(at, trace.own_value(key).unwrap_or_default());
            if own.filter(fails).count() == 0 {
                return Ok(Some(trace));
            }
        }
        self.finish().map(|()| None)
    }

    /// The letter of an event, if it counts.
    #[inline]
    fn letter<'a>(&mut self, event: &Event<'a>, trace: &Trace) -> Option<Cow<'a, str>> {
        let cell = |key| {
            if event.has(key) { event.value(key) } else { trace.own_value(key).unwrap_or_default() }
        };
        if !self.filter.keeps(self.keys.conditions.clone().map(cell)) {
            return None;
        }
        let letter = joined::letter(self.keys.letter.clone().map(|key| event.value(key)));
        if letter.is_empty() || self.keys.sort.clone().any(|key| event.value(key).is_empty()) {
            self.filter.skip(event.line);
            return None;
        }
        if let Some(key) = self.keys.lifecycle {
            self.transitions.see(event.value(key));
        }
        Some(letter)
    }

    fn word(&mut self, trace: Trace) -> Record {
        let (mut letters, mut originals) =
            (Vec::with_capacity(trace.lines.len()), Strings::default());
        let mut kind = None::<KeyKind>;
        self.times.clear();
        for (at, event) in trace.events().enumerate() {
            let Some(letter) = self.letter(&event, &trace) else { continue };
            let letter = self.spellings.number(&letter);
            letters.push(letter);
            if self.origin.writes_back {
                originals.push(trace.originals.get(at));
            }
            // Only times that are plain, and like the first, are watched.
            if let Some((own, time)) =
                self.keys.timestamp.and_then(|key| event.sort_cell(key).plain())
                && own == *kind.get_or_insert(own)
            {
                self.times.push((time, letter));
            }
        }
        self.chronology.case(&trace.name, &self.times, |a, b| a.0.compare(&b.0), |event| event.1);
        let original =
            || Original { layout: self.layout.clone(), frame: trace.frame, events: originals };
        let events = self.spellings.word(letters, self.origin.writes_back.then(original));
        Record::new(&self.origin, trace.line, self.origin.id(trace.name), Body::Events(events))
    }

    /// All traces are held, since the whole log decides how its times are read.
    fn sorted(mut self, options: &Options) -> Result<Records> {
        let format = options.time_format.as_deref().map(TimeFormat::new).transpose()?;
        let layout = self.origin.writes_back.then(|| self.layout.clone() as _);
        let mut cases = Cases::new(Order::new(options.sort_by.clone(), true), layout);
        while let Some(trace) = self.next_trace()? {
            let mut run = EventRun::new(self.keys.sort.len());
            let filled = self.fill(&mut run, &trace, format.as_ref());
            let case = cases.open(&trace.name, &self.origin, trace.line, &trace.frame);
            cases.append(run, &[case], &self.origin).and(filled)?;
        }
        cases.into_records(&self.origin.name, options.threads)
    }

    fn fill(
        &mut self,
        run: &mut EventRun,
        trace: &Trace,
        format: Option<&TimeFormat>,
    ) -> Result<()> {
        for (at, event) in trace.events().enumerate() {
            let Some(letter) = self.letter(&event, trace) else { continue };
            let times = self.keys.sort.clone().map(|key| event.sort_cell(key));
            run.sort_by(times, format).with_context(|| self.origin.at(event.line))?;
            let letter = run.spellings.number(&letter);
            run.push(0, letter);
            if self.origin.writes_back {
                run.originals.push(trace.originals.get(at));
            }
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        let origin = &self.origin;
        self.keys.check(origin)?;
        self.layout.finish(take(&mut self.outside));
        let lacking = if self.keys.sort.is_empty() {
            "events without a name"
        } else {
            "events without a name or a time"
        };
        self.filter.note_skipped(origin, lacking);
        self.filter.note_unmet(&origin.name, origin);
        self.transitions.give_note(&origin.name, LIFECYCLE, origin);
        self.chronology.give_notes(&origin.name, &[TIMESTAMP.into()], origin);
        Ok(())
    }
}
